using RailwaySim.Units;

namespace RailwaySim.Formats.Text.Lines;

/// <summary>
/// One line of input: plain fields, then <c>key=value</c> options. A faulty field is reported and read as a stand-in,
/// so that the rest of the line is still checked; a reader asks <see cref="IsFaulty"/> before it builds anything.
/// </summary>
internal sealed class Line(string? file, int? number, ReadOnlyMemory<char> content, FaultList faults)
{
    private List<string>? fields;
    private List<string>? options;

    public int? Number { get; } = number;

    public ReadOnlySpan<char> Content => content.Span;

    public bool IsFaulty { get; private set; }

    public int Count => Fields.Count;

    private List<string> Fields => fields ??= Cut();

    public Field this[int index] => new(this, Fields[index]);

    /// <summary>Whether the first word is this keyword, in any case. It does not cut the line into fields.</summary>
    public bool Is(string keyword) =>
        content.Span.StartsWith(keyword, StringComparison.OrdinalIgnoreCase)
        && (
            content.Length == keyword.Length
            || Tokenizer.IsBlank(content.Span[keyword.Length])
            || content.Span[keyword.Length] == '#'
        );

    /// <summary>What the word <c>now</c> stands for, in a command to a live run.</summary>
    public SimTime? Now { get; init; }

    /// <summary>The same line, light enough to keep for a later check.</summary>
    public Line WithoutFields() => new(file, Number, content, faults);

    /// <summary>Passes over a remark in round brackets at the end of the line.</summary>
    public void DropRemark()
    {
        int first = Fields.FindIndex(word => word.StartsWith('('));
        if (first > 0 && Fields[^1].EndsWith(')'))
        {
            Fields.RemoveRange(first, Count - first);
        }
    }

    public void Fault(string message, string? hint = null)
    {
        IsFaulty = true;
        faults.Add(new Diagnostic(message, file, Number, content.Span.TrimEnd().ToString(), hint));
    }

    /// <summary>Checks the number of fields and the keys of the options against the line's form.</summary>
    /// <returns>Whether the fields can be read.</returns>
    public bool HasForm(LineForm form)
    {
        if (Count < form.Least && !IsFaulty)
        {
            string[] missing = form.Fields[Count..form.Least];
            Fault(
                $"Too few fields: {string.Join(", ", missing)} {(missing.Length == 1 ? "is" : "are")} missing",
                content.Span.Contains('#') ? $"# starts a comment, unless it is in \"double quotes\"; {form.Hint}" : form.Hint
            );
        }
        else if (Count > form.Fields.Length && !IsFaulty)
        {
            Fault(
                $"Too many fields: '{this[form.Fields.Length].Text}' was not expected",
                $"{form.Hint}; a name with blanks needs \"double quotes\""
            );
        }

        bool canBeRead = !IsFaulty;
        for (int index = 0; canBeRead && index < (options?.Count ?? 0); index++)
        {
            CheckOption(index, form);
        }

        return canBeRead;
    }

    public Field? Option(string key)
    {
        int index = IndexOfOption(key);
        return index < 0 ? null : new Field(this, options![index][(key.Length + 1)..]);
    }

    private static int KeyLength(string word)
    {
        int length = 0;
        while (length < word.Length && (char.IsAsciiLetter(word[length]) || word[length] == '_'))
        {
            length++;
        }

        return length < word.Length && word[length] == '=' ? length : 0;
    }

    private void CheckOption(int index, LineForm form)
    {
        string key = options![index][..KeyLength(options[index])];
        if (!form.HasOption(key))
        {
            Fault($"Unknown option '{key}'", Suggestion.For(key, form.Options) ?? form.Hint);
        }
        else if (IndexOfOption(key) != index)
        {
            Fault($"Option '{key}' is given twice");
        }
    }

    private int IndexOfOption(string key)
    {
        // Asking for the count cuts the line, which is what finds its options.
        int count = Count > 0 ? options?.Count ?? 0 : 0;
        for (int index = 0; index < count; index++)
        {
            if (
                options![index].Length > key.Length
                && options[index][key.Length] == '='
                && options[index].StartsWith(key, StringComparison.OrdinalIgnoreCase)
            )
            {
                return index;
            }
        }

        return -1;
    }

    private List<string> Cut()
    {
        if (Tokenizer.Split(content.Span) is not { } words)
        {
            Fault("A quote is opened and never closed");
            return [];
        }

        // The first word is a keyword or a train's name, whatever it looks like.
        int kept = Math.Min(1, words.Count);
        for (int index = 1; index < words.Count; index++)
        {
            if (KeyLength(words[index]) > 0)
            {
                options ??= [];
                options.Add(words[index]);
            }
            else
            {
                words[kept] = words[index];
                kept++;
            }
        }

        words.RemoveRange(kept, words.Count - kept);
        return words;
    }
}
