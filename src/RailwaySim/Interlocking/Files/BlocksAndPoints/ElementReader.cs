using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files.BlocksAndPoints;

/// <summary>Reads one block or point from its words, which run from its keyword up to the next, on however many lines.</summary>
internal sealed partial class ElementReader(List<Field> words)
{
    private const int MostWords = 100;
    private const string BlockForm = "Block ID DOWN_NEIGHBOUR UP_NEIGHBOUR plus|minus DOWN_SIGNAL UP_SIGNAL";
    private const string PointForm = "Point ID N1 N2 N3 [plus|minus]";

    [GeneratedRegex("^[bps][0-9]+$")]
    private static partial Regex IdForm { get; }

    private bool IsBlock => words[0].Is("Block");

    private string Keyword => IsBlock ? "Block" : "Point";

    private string Title => words.Count > 1 ? $"{Keyword} {words[1].Text}" : $"A {Keyword}";

    /// <exception cref="InputException">An element is not written as it must be, or the file has none.</exception>
    public static List<Element> ReadAll(SourceText source, FaultList faults)
    {
        source.RefuseTooMany("blocks and points", line => line.Is("Block") || line.Is("Point"));
        List<Element> elements = [.. Records(source, faults).Select(words => new ElementReader(words).Read()).OfType<Element>()];
        faults.ThrowIfAny();
        return elements.Count > 0
            ? elements
            : throw new InputException("The file is empty: it has no blocks", source.Name, BlockForm);
    }

    private static IEnumerable<List<Field>> Records(SourceText source, FaultList faults)
    {
        List<Field> record = [];
        IEnumerable<Line> afterVersion = source
            .Lines(faults)
            .SkipWhile(line => line is { Count: 2 } && line.Is("Format") && line[1].Is("1"));
        foreach (Line line in afterVersion)
        {
            foreach (Field word in Enumerable.Range(0, line.Count).Select(index => line[index]))
            {
                bool isKeyword = word.Is("Block") || word.Is("Point");
                if (!isKeyword && record.Count == 0)
                {
                    line.Fault(
                        $"Expected Block or Point, got '{word.Text}'",
                        "interlock reads block-and-point files, track plans (with Track lines), railML 2 and its own GraphML"
                    );
                    yield break;
                }

                if (isKeyword && record.Count > 0)
                {
                    yield return record;
                    record = [];
                }

                record.Add(word);
                if (record.Count > MostWords)
                {
                    record[0].Line.Fault($"{new ElementReader(record).Title} has more than {MostWords} fields", BlockForm);
                    yield break;
                }
            }
        }

        if (record.Count > 0)
        {
            yield return record;
        }
    }

    private static bool IsId(Field word, string letters) =>
        word.Text.ToLowerInvariant() is var id && IdForm.IsMatch(id) && letters.Contains(id[0]);

    private static bool IsLie(Field word) => word.Is("plus") || word.Is("minus");

    private Element? Read() => IsBlock ? ReadBlock() : ReadPoint();

    private Block? ReadBlock()
    {
        if (words.Count != 7)
        {
            bool hasThirdNeighbour = words.Count > 7 && IsId(words[4], "bp");
            string fault = hasThirdNeighbour
                ? $"{Title}: a block has at most two neighbours"
                : $"{Title} has {words.Count - 1} fields, and needs 6";
            words[0].Line.Fault(fault, $"{BlockForm}; NA stands for none");
            return null;
        }

        string? Neighbour(Field word) =>
            word.Is(Element.None) ? null : Id(word, "bp", "a neighbour must be like b1 or p1, or NA");
        string? Signal(Field word) => word.Is(Element.None) ? null : Id(word, "s", "a signal must be like s1, or NA");
        string id = Id(words[1], "b", "its id must be like b1");
        return new Block(
            id,
            Neighbour(words[2]),
            Neighbour(words[3]),
            LieOf(words[4], "its track"),
            Signal(words[5]),
            Signal(words[6]),
            words[1].Line
        );
    }

    private TurnoutElement? ReadPoint()
    {
        // A last word that is neither a position nor a neighbour is a faulty position.
        int neighbours = words.Skip(2).Count(word => !IsLie(word) && !word.Is(Element.None));
        bool hasThree = words.Count is 5 or 6 && (neighbours == 3 || (neighbours == 4 && !IsId(words[5], "bp")));
        if (!hasThree)
        {
            words[0].Line
                .Fault(
                    $"{Title} has {neighbours} neighbours: a point has exactly three, and cannot end the network",
                    PointForm
                );
            return null;
        }

        string[] blocks = [.. words[2..5].Select(word => Id(word, "b", "its neighbours must be blocks like b1, never points"))];
        string id = Id(words[1], "p", "its id must be like p1");
        return new TurnoutElement(
            id,
            blocks[0],
            blocks[1],
            blocks[2],
            words.Count == 6 ? LieOf(words[5], "its position") : Lie.Plus,
            words[1].Line
        );
    }

    private string Id(Field word, string letters, string rule)
    {
        if (!IsId(word, letters))
        {
            word.Line.Fault($"{Title}: {rule}, not '{word.Text}'");
        }

        return word.Text.ToLowerInvariant();
    }

    private Lie LieOf(Field word, string what)
    {
        if (!IsLie(word))
        {
            word.Line.Fault($"{Title}: {what} must be plus or minus, not '{word.Text}'");
        }

        return word.Is("minus") ? Lie.Minus : Lie.Plus;
    }
}
