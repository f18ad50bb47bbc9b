using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Files;

/// <summary>A block or a point as its file has it. Names are in lower case, and NA is null.</summary>
internal abstract record Element(string Id, Line? Line)
{
    public abstract string?[] Neighbours { get; }

    public abstract string Title { get; }
}

internal sealed record Block(string Id, string? Down, string? Up, Lie Track, string? DownSignal, string? UpSignal, Line? Line = null) : Element(Id, Line)
{
    public override string?[] Neighbours => [Down, Up];

    public override string Title => $"Block {Id}";
}

internal sealed record Turnout(string Id, string First, string Second, string Third, Lie Rest = Lie.Plus, Line? Line = null) : Element(Id, Line)
{
    public override string?[] Neighbours => [First, Second, Third];

    public override string Title => $"Point {Id}";
}

/// <summary>A block-and-point file that keeps every rule.</summary>
internal sealed partial class BlockFile
{
    public const double BlockMetres = 500;
    public const double PointMetres = 50;

    private const string BlockForm = "Block ID DOWN_NEIGHBOUR UP_NEIGHBOUR plus|minus DOWN_SIGNAL UP_SIGNAL";
    private const string PointForm = "Point ID N1 N2 N3 [plus|minus]";
    private const string Neighbour = "a neighbour must be like b1 or p1";

    private BlockFile(string name, List<Element> elements) => (Name, Elements) = (name, elements);

    public string Name { get; }

    public List<Element> Elements { get; }

    [GeneratedRegex("^[bps][0-9]+$")]
    private static partial Regex IdForm { get; }

    /// <exception cref="InputException">With each element at fault, and the rule that it breaks.</exception>
    public static BlockFile Read(SourceText source)
    {
        var faults = new FaultList();
        List<Element> elements = [.. Records(source, faults).Select(words => words[0].Is("Block") ? (Element?)ReadBlock(words) : ReadPoint(words)).OfType<Element>()];
        faults.ThrowIfAny();
        BlockRules.Check(elements.Count > 0 ? elements : throw new InputException("The file has no blocks", source.Name, BlockForm));
        faults.ThrowIfAny();
        return new BlockFile(source.Name, elements);
    }

    public static string Write(IEnumerable<Element> elements) => string.Concat(elements.OrderBy(element => element.Id, TrackPlan.ByNumber).Select(element => element switch
    {
        Block block => $"Block {block.Id} {block.Down ?? "NA"} {block.Up ?? "NA"} {Word(block.Track)} {block.DownSignal ?? "NA"} {block.UpSignal ?? "NA"}\n",
        _ => $"Point {element.Id} {string.Join(' ', element.Neighbours)} {Word(((Turnout)element).Rest)}\n",
    }));

    public TrackPlan ToPlan()
    {
        Dictionary<string, Block> blocks = Elements.OfType<Block>().ToDictionary(block => block.Id);
        Dictionary<string, Turnout> points = Elements.OfType<Turnout>().ToDictionary(point => point.Id);
        Dictionary<string, Piece> pieces = Elements.ToDictionary(element => element.Id, element => element is Turnout point
            ? new Piece(point.Id, isPoint: true, Length.FromMetres(PointMetres)) { Rest = point.Rest, BranchesRight = FacesUp(point) }
            : new Piece(element.Id, isPoint: false, Length.FromMetres(BlockMetres)));
        foreach (Piece piece in pieces.Values)
        {
            _ = new Section(piece.Name, [piece]);
        }

        foreach (Block block in blocks.Values)
        {
            Connect(block, Side.Back, block.Down, block.DownSignal);
            Connect(block, Side.Front, block.Up, block.UpSignal);
        }

        return new TrackPlan(Name, [.. pieces.Values.OrderBy(piece => piece.Name, TrackPlan.ByNumber)])
        {
            IsBlockAndPoint = true,
            Notes = [.. blocks.Values.Where(block => block is { Down: null, Up: null }).Select(block => $"{block.Title} has no neighbours, so no route can use it")],
        };

        bool FacesUp(Turnout point) => blocks[point.Second].Down == point.Id;

        void Connect(Block block, Side side, string? neighbour, string? signal)
        {
            Port port = pieces[block.Id][side];
            _ = signal is null ? null : new Signal(signal, port);
            if (neighbour is not null)
            {
                port.Join(pieces[neighbour][!points.TryGetValue(neighbour, out Turnout? point) ? (side == Side.Back ? Side.Front : Side.Back)
                    : FacesUp(point) == (side == Side.Front) ? Side.Back : block.Track == Lie.Plus ? Side.Front : Side.Branch]);
            }
        }
    }

    private static string Word(Lie lie) => lie == Lie.Plus ? "plus" : "minus";

    /// <summary>The words from each keyword up to the next, on however many lines.</summary>
    private static IEnumerable<List<Field>> Records(SourceText source, FaultList faults)
    {
        List<Field> record = [];
        foreach (Line line in source.Lines(faults))
        {
            bool namesVersion = record.Count == 0 && line is { Count: 2 } && line.Is("Format") && line[1].Is("1");
            for (int index = 0; index < line.Count && !namesVersion; index++)
            {
                if (line[index].Is("Block") || line[index].Is("Point"))
                {
                    if (record.Count > 0)
                    {
                        yield return record;
                    }

                    record = [];
                }
                else if (record.Count == 0)
                {
                    line.Fault($"Expected Block or Point, got '{line[index].Text}'", "interlock reads block-and-point files and railML 2");
                    yield break;
                }

                record.Add(line[index]);
            }
        }

        if (record.Count > 0)
        {
            yield return record;
        }
    }

    private static Block? ReadBlock(List<Field> words)
    {
        string title = TitleOf("Block", words);
        if (words.Count != 7)
        {
            bool hasThirdNeighbour = words.Count > 7 && IsId(words[4], "bp");
            words[0].Line.Fault(hasThirdNeighbour ? $"{title}: a block has at most two neighbours" : $"{title} has {words.Count - 1} fields, and needs 6", $"{BlockForm}; NA stands for none");
            return null;
        }

        return new Block(
            Id(words[1], title, "b", "its id must be like b1"), Optional(words[2], "bp", Neighbour), Optional(words[3], "bp", Neighbour), LieOf(words[4], title, "its track"),
            Optional(words[5], "s", "a signal must be like s1"), Optional(words[6], "s", "a signal must be like s1"), words[1].Line);

        string? Optional(Field word, string letters, string rule) => word.Is("NA") ? null : Id(word, title, letters, $"{rule}, or NA");
    }

    private static Turnout? ReadPoint(List<Field> words)
    {
        string title = TitleOf("Point", words);
        int neighbours = words.Skip(2).Count(word => !word.Is("plus") && !word.Is("minus") && !word.Is("NA"));
        if (words.Count is < 5 or > 6 || (neighbours != 3 && (words.Count == 5 || IsId(words[5], "bp") || neighbours < 3)))
        {
            words[0].Line.Fault($"{title} has {neighbours} neighbours: a point has exactly three, and cannot end the network", PointForm);
            return null;
        }

        string[] blocks = [.. words[2..5].Select(word => Id(word, title, "b", "its neighbours must be blocks like b1, never points"))];
        return new Turnout(Id(words[1], title, "p", "its id must be like p1"), blocks[0], blocks[1], blocks[2], words.Count == 6 ? LieOf(words[5], title, "its position") : Lie.Plus, words[1].Line);
    }

    private static string TitleOf(string kind, List<Field> words) => words.Count > 1 ? $"{kind} {words[1].Text}" : $"A {kind}";

    private static bool IsId(Field word, string letters) => word.Text.ToLowerInvariant() is var id && IdForm.IsMatch(id) && letters.Contains(id[0]);

    private static string Id(Field word, string title, string letters, string rule)
    {
        if (!IsId(word, letters))
        {
            word.Line.Fault($"{title}: {rule}, not '{word.Text}'");
        }

        return word.Text.ToLowerInvariant();
    }

    private static Lie LieOf(Field word, string title, string what)
    {
        if (!word.Is("plus") && !word.Is("minus"))
        {
            word.Line.Fault($"{title}: {what} must be plus or minus, not '{word.Text}'");
        }

        return word.Is("minus") ? Lie.Minus : Lie.Plus;
    }
}
