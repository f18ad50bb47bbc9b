using RailwaySim.Control;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim.Cli.Live;

/// <summary>The words that could finish what has been typed.</summary>
internal sealed class Completion
{
    private Func<List<string>, IEnumerable<string>> vocabulary = _ => [];

    public void Learn(CommandProcessor processor) => vocabulary = processor.Vocabulary();

    public (int Start, List<string> Words) For(string typed)
    {
        bool isInQuotes = typed.Count(letter => letter == '"') % 2 == 1;
        int start = isInQuotes ? typed.LastIndexOf('"') : typed.AsSpan().LastIndexOfAny(" =,") + 1;
        List<string> before = Tokenizer.Split(typed.AsSpan(0, start)) ?? [];
        IEnumerable<string> words = before is ["save_state" or "load_state"] ? FilesHere() : vocabulary(before);
        string begun = typed[start..].TrimStart('"');
        return (
            start,
            [
                .. words
                    .Where(word => word.StartsWith(begun, StringComparison.OrdinalIgnoreCase))
                    .Order(StringComparer.Ordinal)
                    .Select(Tokenizer.Quote),
            ]
        );
    }

    private static IEnumerable<string> FilesHere() =>
        Directory
            .EnumerateFiles(".", "*", new EnumerationOptions())
            .Select(file => Path.GetFileName(file))
            .Where(name => !name.Any(char.IsControl));
}
