using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Files.BlocksAndPoints;

/// <summary>A block-and-point file that keeps every rule.</summary>
internal sealed class BlockFile
{
    public const double BlockMetres = 500;
    public const double PointMetres = 50;

    private readonly Dictionary<string, Element> byId;

    private BlockFile(string name, List<Element> elements)
    {
        Name = name;
        Elements = elements;
        byId = elements.ToDictionary(element => element.Id);
    }

    public string Name { get; }

    public List<Element> Elements { get; }

    /// <exception cref="InputException">With each element at fault, and the rule that it breaks.</exception>
    public static BlockFile Read(SourceText source)
    {
        var faults = new FaultList();
        List<Element> elements = ElementReader.ReadAll(source, faults);
        BlockRules.Check(elements);
        faults.ThrowIfAny();
        return new BlockFile(source.Name, elements);
    }

    public static string Write(IEnumerable<Element> elements) =>
        string.Concat(elements.OrderBy(element => element.Id, TrackPlan.ByNumber).Select(element => element.Text + "\n"));

    public TrackPlan ToPlan()
    {
        Dictionary<string, Piece> pieces = Elements.ToDictionary(element => element.Id, PieceOf);
        foreach (Block block in Elements.OfType<Block>())
        {
            ReadOnlySpan<(bool, string?)> ends = [(false, block.DownSignal), (true, block.UpSignal)];
            foreach ((bool isUp, string? signal) in ends)
            {
                Port port = pieces[block.Id][isUp ? Side.Front : Side.Back];
                if (signal is not null)
                {
                    Signal.Put(signal, port);
                }

                if (block.Beyond(isUp) is { } neighbour)
                {
                    port.Join(pieces[neighbour][SideMet(byId[neighbour], block, isUp)]);
                }
            }
        }

        IEnumerable<Block> lone = Elements.OfType<Block>().Where(block => block is { Down: null, Up: null });
        return new TrackPlan(Name, [.. pieces.Values.OrderBy(piece => piece.Name, TrackPlan.ByNumber)])
        {
            IsBlockAndPoint = true,
            Notes = [.. lone.Select(block => $"{block.Title} has no neighbours, so no route can use it")],
        };
    }

    /// <summary>A block is a track by itself, which runs up.</summary>
    private static Piece BlockOf(string id)
    {
        var track = new PlanTrack(id, Length.FromMetres(BlockMetres));
        var piece = new Piece(id, isPoint: false, track.Length) { Span = new TrackSpan(track, default, track.Length) };
        track.Pieces.Add(piece);
        return piece;
    }

    private bool FacesUp(TurnoutElement point) => ((Block)byId[point.Second]).Down == point.Id;

    /// <summary>Each block and each point is a section by itself.</summary>
    private Piece PieceOf(Element element)
    {
        Piece piece = element is TurnoutElement point
            ? new Piece(point.Id, isPoint: true, Length.FromMetres(PointMetres))
            {
                Rest = point.Rest,
                BranchesRight = FacesUp(point),
            }
            : BlockOf(element.Id);
        Section.Form(piece.Name, [piece]);
        return piece;
    }

    /// <summary>The side at which a train from a block comes into its neighbour.</summary>
    private Side SideMet(Element neighbour, Block from, bool isUp) =>
        neighbour switch
        {
            TurnoutElement point when FacesUp(point) == isUp => Side.Back,
            TurnoutElement => from.Track == Lie.Plus ? Side.Front : Side.Branch,
            _ => isUp ? Side.Back : Side.Front,
        };
}
