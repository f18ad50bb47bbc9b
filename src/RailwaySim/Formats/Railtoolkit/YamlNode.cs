using RailwaySim.Formats.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>A value in a YAML or JSON file that knows its line, so that it can be read as a <see cref="Field"/> and report its own faults.</summary>
internal sealed class YamlNode
{
    private readonly Func<Line> line;
    private string? scalar;

    private YamlNode(Func<Line> line) => this.line = line;

    public List<YamlNode>? Items { get; private init; }

    public Dictionary<string, YamlNode>? Entries { get; private init; }

    /// <summary>A list or a map reads as empty text, which no number or name accepts.</summary>
    public Field Field => new(line(), scalar ?? "", isQuoted: false);

    /// <summary>A key with no value, or with null, counts as absent.</summary>
    public YamlNode? this[string key] => Entries?.GetValueOrDefault(key) is { scalar: not ("" or "~" or "null") } value ? value : null;

    public static YamlNode Parse(SourceText source, FaultList faults)
    {
        string[] lines = source.Text.ReplaceLineEndings("\n").Split('\n');
        var builder = new Builder(new Parser(new StringReader(Tidy(string.Join('\n', lines)))), number => new Line(source.Name, number, lines[Math.Clamp(number, 1, lines.Length) - 1].AsMemory().TrimStart(), faults));
        try
        {
            return builder.Document();
        }
        catch (Exception fault) when (fault is YamlException or InvalidOperationException)
        {
            int number = (int)Math.Clamp((fault as YamlException)?.Start.Line ?? 1, 1, lines.Length);
            throw new InputException([new Diagnostic($"This is not valid YAML: {fault.Message}", source.Name, number, lines[number - 1].Trim())]);
        }
    }

    public void Fault(string message, string? hint = null) => line().Fault(message, hint);

    public YamlNode? Require(string key)
    {
        if (this[key] is null)
        {
            Fault($"The key '{key}' is missing", Suggestion.For(key, Entries?.Keys.Where(other => other != key) ?? []) is null ? null : "a key here looks like it, misspelt");
        }

        return this[key];
    }

    /// <summary>The items of a list that must have some.</summary>
    public List<YamlNode> RequireItems(string key, int least = 1)
    {
        YamlNode? list = Require(key);
        if (list is not null && !(list.Items?.Count >= least))
        {
            list.Fault($"'{key}' must be a list of at least {least}");
        }

        return list?.Items ?? [];
    }

    // What word processors and joined files leave behind, and YAML has no use for.
    private static string Tidy(string text) => text.Replace('\u00A0', ' ').Replace('“', '"').Replace('”', '"').Replace("\uFEFF", "", StringComparison.Ordinal).TrimEnd('\u001A');

    private sealed class Builder(Parser parser, Func<int, Line> lineAt)
    {
        // An alias shares its node, so a file of nested aliases stays as small as it looks.
        private readonly Dictionary<AnchorName, YamlNode> anchors = [];

        public YamlNode Document()
        {
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? Node(depth: 0) : new YamlNode(() => lineAt(1));
        }

        private YamlNode Node(int depth)
        {
            ParsingEvent next = parser.Consume<ParsingEvent>();
            Line Where() => lineAt((int)next.Start.Line);
            YamlNode node = next switch
            {
                _ when depth > Limits.Nesting => throw new YamlException(next.Start, next.End, "it is over the limit of 64 levels of nesting"),
                Scalar value => new YamlNode(Where) { scalar = value.Value.Trim() },
                AnchorAlias alias => anchors.GetValueOrDefault(alias.Value) ?? throw new YamlException(next.Start, next.End, $"the alias *{alias.Value} has no anchor"),
                SequenceStart => new YamlNode(Where) { Items = ReadItems(depth) },
                _ => new YamlNode(Where) { Entries = ReadEntries(depth) },
            };
            if (next is NodeEvent { Anchor.IsEmpty: false } anchored)
            {
                anchors[anchored.Anchor] = node;
            }

            return node;
        }

        private List<YamlNode> ReadItems(int depth)
        {
            List<YamlNode> items = [];
            while (!parser.TryConsume<SequenceEnd>(out _))
            {
                items.Add(Node(depth + 1));
            }

            return items;
        }

        private Dictionary<string, YamlNode> ReadEntries(int depth)
        {
            Dictionary<string, YamlNode> entries = new(StringComparer.OrdinalIgnoreCase);
            List<YamlNode> merged = [];
            while (!parser.TryConsume<MappingEnd>(out _))
            {
                (YamlNode key, YamlNode value) = (Node(depth + 1), Node(depth + 1));
                if (key.scalar == "<<")
                {
                    merged.AddRange(value.Items ?? [value]);
                }
                else if (!entries.TryAdd(key.scalar ?? "", value))
                {
                    key.Fault($"The key '{key.scalar}' is given twice");
                }
            }

            // No map that we read has many keys; the bound keeps a chain of merges from growing without end.
            foreach ((string key, YamlNode value) in merged.SelectMany(map => map.Entries ?? []).Take(Limits.Nesting))
            {
                entries.TryAdd(key, value);
            }

            return entries;
        }
    }
}
