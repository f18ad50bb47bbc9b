namespace RailwaySim.Formats.Text.Lines;

/// <summary>
/// The form of a kind of line as the manual writes it, such as <c>Rail A B [tracks=N]</c>. Optional parts are in brackets.
/// </summary>
internal sealed class LineForm
{
    private readonly string text;

    public LineForm(string text)
    {
        this.text = text;
        List<string> fields = [];
        List<string> options = [];
        foreach (string part in text.Split(' '))
        {
            if (part.IndexOf('=') is > 0 and int equals)
            {
                options.Add(part[..equals].TrimStart('['));
            }
            else if (part != "|")
            {
                fields.Add(part);
                Least += part[0] == '[' ? 0 : 1;
            }
        }

        Fields = [.. fields];
        Options = [.. options];
    }

    public string Keyword => Fields[0];

    public string[] Fields { get; }

    public string[] Options { get; }

    public int Least { get; }

    public string Hint => $"the form is: {text}";

    public bool HasOption(string key)
    {
        foreach (string option in Options)
        {
            if (option.Equals(key, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    public override string ToString() => text;
}
