using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Language;

/// <summary>Cuts a layout's text into statements, and deals with what is raw text: titles, descriptions and prefabs.</summary>
internal sealed partial class Script(SourceText source, Layout layout)
{
    private const int MostWork = 20_000_000;

    private readonly string[] lines = source.Text.ReplaceLineEndings("\n").Split('\n');
    private readonly Dictionary<string, List<(int Line, string Text)>> prefabs = [];
    private readonly List<string> inUse = [];
    private long work;

    [GeneratedRegex(@"^\W*prefab(?:rication)?\s+(\w+)\s*(\{?)", RegexOptions.IgnoreCase)]
    private static partial Regex PrefabHead { get; }

    [GeneratedRegex(@"\G\s*(title|description)\b(?!\s*:)", RegexOptions.IgnoreCase)]
    private static partial Regex Prose { get; }

    public Statement At(int line, string text = "") => new(text, source.Name, line, lines[line - 1].Length > 200 ? lines[line - 1][..200] : lines[line - 1]);

    public void Run(Action<Statement> obey)
    {
        for (int index = 0; index < lines.Length; index++)
        {
            if (PrefabHead.Match(Code(index)) is { Success: true } head)
            {
                index = Define(head, index);
            }
            else
            {
                RunLine(index + 1, Code(index), obey);
            }
        }
    }

    public void Use(Statement statement, Action<Statement> obey)
    {
        string name = statement.Word("a prefab's name after 'use'");
        List<(int Line, string Text)> body = prefabs.GetValueOrDefault(name) ?? throw statement.Fault($"Unknown prefab '{name}'", Suggestion.For(name, prefabs.Keys) ?? "define it before it is used");
        if (inUse.Contains(name) || inUse.Count == Limits.Nesting)
        {
            throw statement.Fault(inUse.Contains(name) ? $"The prefab '{name}' uses itself" : $"Prefabs are nested deeper than the limit of {Limits.Nesting}");
        }

        while ((statement.Take(TokenKind.Word) ?? statement.Take(TokenKind.Text)) is { } key)
        {
            string value = statement.Take() is { Kind: TokenKind.Word or TokenKind.Number or TokenKind.Text or TokenKind.Range } token ? token.Text : throw statement.Fault($"The key '{key}' has no value", "quote a reference or a phrase");
            body.ForEach(line => Spend(line.Text.Length + ((long)line.Text.AsSpan().Count($"[{key}]") * value.Length), statement.Line));
            body = body.ConvertAll(line => line with { Text = line.Text.Replace($"[{key}]", value, StringComparison.Ordinal) });
        }

        inUse.Add(name);
        body.ForEach(line => RunLine(line.Line, line.Text.Replace("[", "", StringComparison.Ordinal).Replace("]", "", StringComparison.Ordinal), obey));
        inUse.RemoveAt(inUse.Count - 1);
    }

    /// <summary>Counts characters read and pieces walked or moved, so that no short text can take for ever.</summary>
    public void Spend(long amount, int line) => _ = (work += amount) <= MostWork ? 0 : throw At(line).Fault("The layout expands to more than the limit of 20,000,000 characters");

    private string Code(int index) => lines[index].Length <= Limits.LineLength ? lines[index].Split('#', 2)[0] : throw At(index + 1).Fault("The line is longer than the limit of 1 MiB");

    private int Define(Match head, int first)
    {
        List<(int Line, string Text)> body = [];
        if (head.Groups[2].Length == 0 || !prefabs.TryAdd(head.Groups[1].Value, body))
        {
            throw At(first + 1).Fault(head.Groups[2].Length == 0 ? "A prefab needs its '{' on the same line" : $"The prefab '{head.Groups[1].Value}' is defined twice");
        }

        for (int index = first; index < lines.Length; index++)
        {
            string[] parts = Code(index)[(index == first ? head.Length : 0)..].Split('}', 2);
            body.Add((index + 1, parts[0]));
            if (parts.Length > 1)
            {
                return index;
            }
        }

        throw At(first + 1).Fault($"The prefab '{head.Groups[1].Value}' has no closing '}}'");
    }

    private void RunLine(int line, string code, Action<Statement> obey)
    {
        for (int start = 0, end; start < code.Length; start = end + 1)
        {
            if (Prose.Match(code, start) is { Success: true } prose)
            {
                bool isTitle = prose.Groups[1].Length == "title".Length;
                string text = code[(start + prose.Length)..].Trim().TrimEnd('│').Trim();
                layout.Title = !isTitle ? layout.Title : layout.Title is null ? text : throw At(line).Fault("The layout has a title already");
                layout.Description.AddRange(isTitle ? [] : [text]);
                return;
            }

            end = code.IndexOf(';', start) is >= 0 and int semicolon ? semicolon : code.Length;
            Spend(end - start + 30, line);
            for (Statement statement = At(line, code[start..end]); !statement.IsOver;)
            {
                obey(statement);
            }
        }
    }
}
