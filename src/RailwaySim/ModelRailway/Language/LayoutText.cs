using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>Cuts a layout's text into statements, and deals with what is raw text: titles, descriptions and prefabs.</summary>
internal sealed partial class LayoutText(LayoutDraft draft, Action<Statement> execute)
{
    private const int EffortOfAStatement = 30;

    private readonly Dictionary<string, List<CodeLine>> prefabs = [];
    private readonly Stack<string> inUse = [];

    [GeneratedRegex(
        @"^\W*prefab(?:rication)?\s+(?<name>\w+)\s*(?<brace>\{)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PrefabHead { get; }

    [GeneratedRegex(@"\G\s*(?:(?<title>title)|description)\b(?!\s*:)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Prose { get; }

    public void Run()
    {
        using IEnumerator<CodeLine> lines = draft.Source
            .RawLines()
            .Select(line => CodeLine.Of(line.Number, line.Text.Span))
            .GetEnumerator();
        while (lines.MoveNext())
        {
            if (PrefabHead.Match(lines.Current.Code) is { Success: true } head)
            {
                Define(head, lines);
            }
            else
            {
                Run(lines.Current);
            }
        }
    }

    /// <summary><c>use NAME [KEY VALUE]...</c></summary>
    public void Use(Statement statement)
    {
        string name = statement.Word("a prefab's name after 'use'");
        List<CodeLine> body = prefabs.GetValueOrDefault(name)
            ?? throw statement.Fault(
                $"Unknown prefab '{name}'",
                Suggestion.For(name, prefabs.Keys) ?? "define it before it is used"
            );
        if (inUse.Contains(name))
        {
            throw statement.Fault($"The prefab '{name}' uses itself");
        }

        if (inUse.Count == Limits.Nesting)
        {
            throw statement.Fault($"Prefabs are nested deeper than the limit of {Limits.Nesting} levels");
        }

        while ((statement.Take(TokenKind.Word) ?? statement.Take(TokenKind.Quoted)) is { } key)
        {
            body = Fill(body, $"[{key}]", ValueOf(key, statement), statement.Line);
        }

        inUse.Push(name);
        foreach (CodeLine line in body)
        {
            draft.Spend(line.Code.Length + 1, statement.Line);

            // A placeholder that is left over loses its brackets.
            string code = line.Code.Replace("[", "", StringComparison.Ordinal).Replace("]", "", StringComparison.Ordinal);
            Run(line with { Code = code });
        }

        inUse.Pop();
    }

    private static string ValueOf(string key, Statement statement) =>
        statement.Take() is { Kind: TokenKind.Word or TokenKind.Number or TokenKind.Quoted or TokenKind.Range } value
            ? value.Text
            : throw statement.Fault($"The key '{key}' has no value", "quote a reference or a phrase");

    private List<CodeLine> Fill(List<CodeLine> body, string placeholder, string value, int usedAt) =>
        body.ConvertAll(line =>
        {
            draft.Spend(line.Code.Length + 1 + ((long)line.Code.AsSpan().Count(placeholder) * value.Length), usedAt);
            return line with { Code = line.Code.Replace(placeholder, value, StringComparison.Ordinal) };
        });

    /// <param name="lines">They stand at the prefab's first line, and are left at its last.</param>
    private void Define(Match head, IEnumerator<CodeLine> lines)
    {
        string name = head.Groups["name"].Value;
        int first = lines.Current.Number;
        List<CodeLine> body = [];
        if (!head.Groups["brace"].Success)
        {
            throw draft.Fault(first, "A prefab needs its '{' on the same line");
        }

        if (!prefabs.TryAdd(name, body))
        {
            throw draft.Fault(first, $"The prefab '{name}' is defined twice");
        }

        do
        {
            string[] parts = lines.Current.Code[(body.Count == 0 ? head.Length : 0)..].Split('}', 2);
            body.Add(lines.Current with { Code = parts[0] });
            if (parts.Length > 1)
            {
                return;
            }
        } while (lines.MoveNext());

        throw draft.Fault(first, $"The prefab '{name}' has no closing '}}'");
    }

    private void Run(CodeLine line)
    {
        int start = 0;
        while (start < line.Code.Length)
        {
            if (Prose.Match(line.Code, start) is { Success: true } prose)
            {
                // It runs to the end of the line, as people put semicolons in prose.
                TakeProse(
                    line.Code[(start + prose.Length)..].Trim().TrimEnd('│').Trim(),
                    prose.Groups["title"].Success,
                    line.Number
                );
                return;
            }

            int end = line.Code.IndexOf(';', start) is >= 0 and int semicolon ? semicolon : line.Code.Length;
            draft.Spend(end - start + EffortOfAStatement, line.Number);
            var statement = new Statement(line.Code.AsSpan(start..end), draft, line.Number);
            while (!statement.IsOver)
            {
                execute(statement);
            }

            start = end + 1;
        }
    }

    private void TakeProse(string text, bool isTitle, int line)
    {
        if (!isTitle)
        {
            draft.Layout.Description.Add(text);
        }
        else if (draft.Layout.Title is null)
        {
            draft.Layout.Title = text;
        }
        else
        {
            throw draft.Fault(line, "The layout has a title already");
        }
    }

    /// <summary>A line without its comment.</summary>
    private readonly record struct CodeLine(int Number, string Code)
    {
        public static CodeLine Of(int number, ReadOnlySpan<char> text) =>
            new(number, (text.IndexOf('#') is >= 0 and int comment ? text[..comment] : text).ToString());
    }
}
