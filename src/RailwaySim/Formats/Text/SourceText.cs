using RailwaySim.Formats.Text.Decoding;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Formats.Text;

/// <summary>The decoded text of an input, and the name by which errors refer to it.</summary>
internal sealed record SourceText(string Name, string Text)
{
    public static SourceText Load(string path) => Decode(path, InputFile.Read(path));

    public static SourceText Decode(string name, ReadOnlySpan<byte> bytes) => new(name, TextDecoding.Decode(bytes, name));

    /// <summary>
    /// The lines that are neither empty nor comments. A pass over them ends early once it has found enough faults.
    /// </summary>
    public IEnumerable<Line> Lines(FaultList faults)
    {
        int enough = faults.Count + FaultList.MostPerFile;
        foreach ((int number, ReadOnlyMemory<char> text) in RawLines())
        {
            if (faults.Count >= enough)
            {
                yield break;
            }

            if (text.Span[0] != '#')
            {
                yield return new Line(Name, number, text, faults);
            }
        }
    }

    /// <summary>A quick count, before anything is built from the lines.</summary>
    /// <exception cref="InputException">There are more of a kind than the limit.</exception>
    public void RefuseTooMany(string things, Func<Line, bool> isOne)
    {
        var faults = new FaultList();
        if (Text.Length > Limits.Items && Lines(faults).Where(isOne).ElementAtOrDefault(Limits.Items) is { } line)
        {
            line.Fault($"The file is over the limit of 1,000,000 {things}");
            faults.ThrowIfAny();
        }
    }

    /// <summary>Each line that has something on it, without its indent, numbered from 1.</summary>
    /// <exception cref="InputException">One is over the limit.</exception>
    public IEnumerable<(int Number, ReadOnlyMemory<char> Text)> RawLines()
    {
        int start = 0;
        for (int number = 1; start < Text.Length; number++)
        {
            int length = Text.AsSpan(start).IndexOfAny('\n', '\r') is >= 0 and int found ? found : Text.Length - start;
            if (length > Limits.LineLength)
            {
                throw new InputException([
                    new Diagnostic("The line is longer than the limit of 1 MiB", Name, number, $"{Text.AsSpan(start, 80)}…"),
                ]);
            }

            int indent = Tokenizer.SkipBlanks(Text.AsSpan(start, length), 0);
            if (indent < length)
            {
                yield return (number, Text.AsMemory(start + indent, length - indent));
            }

            start += length + (Text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
        }
    }
}
