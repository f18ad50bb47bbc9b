using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>
/// A value in a YAML or JSON file that knows its line, so that it can be read as a <see cref="Field"/> and report its own
/// faults.
/// </summary>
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
    public YamlNode? this[string key] =>
        Entries?.GetValueOrDefault(key) is { scalar: not ("" or "~" or "null") } value ? value : null;

    public static YamlNode Parse(SourceText source, FaultList faults)
    {
        Dictionary<long, ReadOnlyMemory<char>> lines = source
            .RawLines()
            .ToDictionary(line => (long)line.Number, line => line.Text);
        Line LineAt(long number) => new(source.Name, (int)number, lines.GetValueOrDefault(number), faults);
        if (lines.Count == 0)
        {
            throw new InputException("The file is empty", source.Name);
        }

        try
        {
            return new Builder(new Parser(new StringReader(Tidy(source.Text))), LineAt).Document();
        }
        catch (Exception fault) when (fault is YamlException or InvalidOperationException)
        {
            long number = Math.Clamp((fault as YamlException)?.Start.Line ?? 1, 1, lines.Keys.Max());
            throw new InputException([
                new Diagnostic(
                    $"This is not valid YAML: {fault.Message}",
                    source.Name,
                    (int)number,
                    $"{lines.GetValueOrDefault(number)}"
                ),
            ]);
        }
    }

    public void Fault(string message, string? hint = null) => line().Fault(message, hint);

    public YamlNode? Require(string key)
    {
        if (this[key] is null)
        {
            Fault(
                $"The key '{key}' is missing",
                Suggestion.For(key, Entries?.Keys.Where(other => other != key) ?? []) is null
                    ? null
                    : "a key here looks like it, misspelt"
            );
        }

        return this[key];
    }

    /// <summary>
    /// Files may have keys that we do not read. But one much like an absent key of ours would silently give its default.
    /// </summary>
    public void RefuseMisspelt(params string[] keys)
    {
        foreach ((string key, YamlNode value) in Entries ?? [])
        {
            if (
                !keys.Contains(key, StringComparer.OrdinalIgnoreCase)
                && Suggestion.For(key, keys.Where(known => !Entries!.ContainsKey(known))) is { } hint
            )
            {
                value.Fault($"Unknown key '{key}'", hint);
            }
        }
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
    private static string Tidy(string text) =>
        text.Replace('\u00A0', ' ')
            .Replace('“', '"')
            .Replace('”', '"')
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .TrimEnd('\u001A');

    private sealed class Builder(Parser parser, Func<long, Line> lineAt)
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
            Line Where() => lineAt(next.Start.Line);
            YamlNode node = next switch
            {
                _ when depth > Limits.Nesting => throw new YamlException(
                    next.Start,
                    next.End,
                    "it is over the limit of 64 levels of nesting"
                ),
                Scalar value => new YamlNode(Where) { scalar = value.Value.Trim() },
                AnchorAlias alias => anchors.GetValueOrDefault(alias.Value)
                    ?? throw new YamlException(next.Start, next.End, $"the alias *{alias.Value} has no anchor"),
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
                YamlNode key = Node(depth + 1);
                YamlNode value = Node(depth + 1);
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
