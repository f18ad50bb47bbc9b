using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>Cuts a layout's text into statements, and deals with what is raw text: titles, descriptions and prefabs.</summary>
internal sealed partial class Script(Site site, Action<Statement> obey)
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
        using IEnumerator<CodeLine> lines = site.Source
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
        if (inUse.Contains(name) || inUse.Count == Limits.Nesting)
        {
            throw statement.Fault(
                inUse.Contains(name)
                    ? $"The prefab '{name}' uses itself"
                    : $"Prefabs are nested deeper than the limit of {Limits.Nesting} levels"
            );
        }

        while ((statement.Take(TokenKind.Word) ?? statement.Take(TokenKind.Quoted)) is { } key)
        {
            body = Fill(body, $"[{key}]", ValueOf(key, statement), statement.Line);
        }

        inUse.Push(name);
        foreach (CodeLine line in body)
        {
            // A placeholder that is left over loses its brackets.
            site.Spend(line.Code.Length + 1, statement.Line);
            Run(
                line with
                {
                    Code = line.Code.Replace("[", "", StringComparison.Ordinal).Replace("]", "", StringComparison.Ordinal),
                }
            );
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
            site.Spend(line.Code.Length + 1 + ((long)line.Code.AsSpan().Count(placeholder) * value.Length), usedAt);
            return line with { Code = line.Code.Replace(placeholder, value, StringComparison.Ordinal) };
        });

    /// <param name="lines">At the head, and left at the line on which the prefab ends.</param>
    private void Define(Match head, IEnumerator<CodeLine> lines)
    {
        string name = head.Groups["name"].Value;
        int first = lines.Current.Number;
        List<CodeLine> body = [];
        if (!head.Groups["brace"].Success)
        {
            throw site.Fault(first, "A prefab needs its '{' on the same line");
        }

        if (!prefabs.TryAdd(name, body))
        {
            throw site.Fault(first, $"The prefab '{name}' is defined twice");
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

        throw site.Fault(first, $"The prefab '{name}' has no closing '}}'");
    }

    private void Run(CodeLine line)
    {
        for (int start = 0, end; start < line.Code.Length; start = end + 1)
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

            end = line.Code.IndexOf(';', start) is >= 0 and int semicolon ? semicolon : line.Code.Length;
            site.Spend(end - start + EffortOfAStatement, line.Number);
            for (var statement = new Statement(line.Code.AsSpan(start..end), site, line.Number); !statement.IsOver;)
            {
                obey(statement);
            }
        }
    }

    private void TakeProse(string text, bool isTitle, int line)
    {
        if (!isTitle)
        {
            site.Layout.Description.Add(text);
        }
        else
        {
            site.Layout.Title = site.Layout.Title is null ? text : throw site.Fault(line, "The layout has a title already");
        }
    }

    /// <summary>A line without its comment.</summary>
    private readonly record struct CodeLine(int Number, string Code)
    {
        public static CodeLine Of(int number, ReadOnlySpan<char> text) =>
            new(number, (text.IndexOf('#') is >= 0 and int comment ? text[..comment] : text).ToString());
    }
}
