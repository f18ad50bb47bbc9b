namespace RailwaySim.Formats.Text;

/// <summary>The decoded text of an input, and the name by which errors refer to it.</summary>
internal sealed record SourceText(string Name, string Text)
{
    public static SourceText Load(string path) => Decode(path, InputFile.Read(path));

    public static SourceText Decode(string name, ReadOnlySpan<byte> bytes)
    {
        string text = TextDecoding.Decode(bytes);
        return text.Contains('\0')
            ? throw new InputException("This is not a text file", name, "save it as plain text, in UTF-8")
            : new SourceText(name, text);
    }

    /// <summary>The lines that are neither empty nor comments. A pass over them ends early once it has found enough faults.</summary>
    public IEnumerable<Line> Lines(FaultList faults)
    {
        int enough = faults.Count + FaultList.MostPerFile;
        for ((int start, int number) = (0, 1); start < Text.Length && faults.Count < enough; number++)
        {
            int length = Text.AsSpan(start).IndexOfAny('\n', '\r') is >= 0 and int found ? found : Text.Length - start;
            if (length > Limits.LineLength)
            {
                throw new InputException([new Diagnostic("The line is longer than the limit of 1 MiB", Name, number, $"{Text.AsSpan(start, 80)}…")]);
            }

            int indent = Tokenizer.SkipBlanks(Text.AsSpan(start, length), 0);
            if (indent < length && Text[start + indent] != '#')
            {
                yield return new Line(Name, number, Text.AsMemory(start + indent, length - indent), faults);
            }

            start += length + (Text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }
    }
}
