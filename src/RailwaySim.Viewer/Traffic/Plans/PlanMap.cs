using RailwaySim.Formats.Text;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.Viewer.Traffic.Answers;

namespace RailwaySim.Viewer.Traffic.Plans;

/// <summary>Where each part of a track plan is drawn, and the numbers by which the page names the parts.</summary>
internal sealed class PlanMap
{
    /// <summary>Enough to get out of a slip, whose inner pieces have no length.</summary>
    private const int MostPiecesLookedAlong = 8;

    private readonly Dictionary<Piece, Polyline> lines;
    private readonly Dictionary<Piece, int> pieceNumbers;
    private readonly Dictionary<Signal, int> signalNumbers;
    private readonly bool isSchematic;

    public PlanMap(SignalledPlan signalled)
    {
        Signalled = signalled;
        TrackPlan plan = signalled.Plan;
        isSchematic = !ShapeLines.CanDraw(plan);
        lines = isSchematic ? SchematicLines.Of(plan) : ShapeLines.Of(plan);
        Pieces = plan.Pieces.FindAll(piece => !piece.IsPoint);
        Switches = [.. plan.Points];
        Signals = plan.Signals.FindAll(signal => signal.Kind != SignalKind.OpenEnd);
        pieceNumbers = Pieces.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        signalNumbers = Signals.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }

    public SignalledPlan Signalled { get; }

    public List<Piece> Pieces { get; }

    public List<Piece> Switches { get; }

    public List<Signal> Signals { get; }

    public static string NameOf(Piece piece) => piece.Span?.Track.Id ?? piece.Name;

    /// <summary>Null for a switch, and for a piece of a plan that a reload has replaced.</summary>
    public int? NumberOf(Piece piece) => pieceNumbers.TryGetValue(piece, out int number) ? number : null;

    public int? NumberOf(Signal signal) => signalNumbers.TryGetValue(signal, out int number) ? number : null;

    public List<int> NumbersOf(IEnumerable<Piece> pieces) => [.. pieces.Select(NumberOf).OfType<int>().Distinct()];

    public List<int> NumbersOf(IEnumerable<TrackEdge> edges) => NumbersOf(edges.Select(edge => edge.Piece));

    public PlanInfo Describe(Network network, SourceText file)
    {
        Dictionary<string, int> stations = network.Nodes
            .Where(node => !node.IsRetired)
            .ToDictionary(node => node.Name, node => node.Index);
        return new PlanInfo(
            isSchematic,
            file.RawLines().Any(line => CreditsOpenStreetMap(line.Text.Span)),
            Signalled.Signalling.Kind is SignallingKind.ThreeAspect or SignallingKind.FourAspect,
            Pieces.ConvertAll(DescribePiece),
            Switches.ConvertAll(DescribeSwitch),
            Signals.ConvertAll(signal =>
                new SignalInfo(signal.Name, signal.Kind == SignalKind.BufferStop, LineUpTo(signal).Coordinates())
            ),
            Signalled.Plan.Platforms.ConvertAll(platform =>
                new PlatformInfo(stations[platform.Station], platform.Id, LineOf(platform).Coordinates())
            ),
            [.. network.Rails.Select(rail => NumbersOf(Signalled.Overview.TrackOf(rail)?.Between ?? []))]
        );
    }

    private static bool CreditsOpenStreetMap(ReadOnlySpan<char> line) =>
        line.IndexOf('#') is >= 0 and int comment
        && line[comment..].Contains("OpenStreetMap", StringComparison.OrdinalIgnoreCase);

    private PieceInfo DescribePiece(Piece piece) =>
        new(NameOf(piece), piece.Length.Metres, piece.IsCrossing, lines[piece].Coordinates());

    private SwitchInfo DescribeSwitch(Piece point) =>
        new(point.Name, LineBeyond(point[Side.Front]).Coordinates(), LineBeyond(point[Side.Branch]).Coordinates());

    private Polyline LineBeyond(Port exit) => LineFrom(exit.Beyond ?? exit);

    /// <summary>The line that leads on from a port into its piece, and further if that piece has no extent on the map.</summary>
    private Polyline LineFrom(Port entry)
    {
        List<Polyline> parts = [];
        Port? next = entry;
        for (int count = 0; count < MostPiecesLookedAlong && next is { } port && !parts.Exists(part => part.Length > 0); count++)
        {
            if (lines.TryGetValue(port.Piece, out Polyline? line))
            {
                parts.Add(port.Side == Side.Back ? line : line.Reversed());
            }

            next = port.Passages[0].Out.Beyond;
        }

        return parts.Count > 0 ? Polyline.Joining(parts) : new Polyline([default, default]);
    }

    /// <summary>The page needs only the last metre or so, which gives the signal its direction.</summary>
    private Polyline LineUpTo(Signal signal)
    {
        const double WantedKm = 0.002;
        Polyline behind = LineFrom(signal.At);
        return behind.Part(0, WantedKm / Math.Max(WantedKm, behind.Length)).Reversed();
    }

    private Polyline LineOf(Platform platform) =>
        Polyline.Joining(
            from piece in platform.Track.Pieces
            let span = piece.Span!.Value
            let start = Math.Max(platform.From.Metres, span.From.Metres) - span.From.Metres
            let end = Math.Min(platform.To.Metres, span.To.Metres) - span.From.Metres
            where start < end
            select lines[piece].Part(start / span.Length.Metres, end / span.Length.Metres)
        );
}
