using RailwaySim.Interlocking.Drawing;
using RailwaySim.TrackPlans;

namespace RailwaySim.Viewer.Traffic.Plans;

/// <summary>
/// Turns a plan's schematic into lines that meet end to end, so that a train can be drawn along them. A switch is a single place,
/// and the plain track beside it reaches up to there.
/// </summary>
internal sealed class SchematicLines
{
    // At these sizes the page starts to show signals and names at the same zoom as on a real map.
    private const double ColumnKm = 0.004;
    private const double LaneKm = 0.028;

    private const double ColumnsToChangeLane = 6;
    private const double ColumnsToTurn = 2;
    private const double LanesBesideASwitch = 0.3;

    private readonly Schematic schematic;
    private readonly HashSet<Port> joined = [];
    private int spareLane;

    private SchematicLines(TrackPlan plan)
    {
        schematic = new Schematic(plan);
        spareLane = schematic.Lanes;
    }

    /// <summary>The line of each piece but the switches, from its back to its front.</summary>
    public static Dictionary<Piece, Polyline> Of(TrackPlan plan)
    {
        var lines = new SchematicLines(plan);

        // Of two pieces that do not meet, the longer draws the link, as trains take longer over it.
        return plan.Pieces
            .Where(piece => !piece.IsPoint)
            .OrderByDescending(piece => piece.Length.Nanometres)
            .ToDictionary(piece => piece, lines.LineOf);
    }

    private static MapPoint At(double column, double lane) => new(column * ColumnKm, lane * LaneKm);

    private Polyline LineOf(Piece piece) => new([.. Enumerable.Reverse(WayOut(piece[Side.Back])), .. WayOut(piece[Side.Front])]);

    private double ColumnOf(Port port) =>
        port.Piece.IsPoint ? schematic[port.Piece].Middle : schematic[port.Piece].ColumnOf(port.Side);

    private int DirectionOf(Port port) => schematic[port.Piece].IsOnRight(port.Side) ? 1 : -1;

    /// <summary>The corners from within a plain piece to whatever lies beyond one of its ends.</summary>
    private List<MapPoint> WayOut(Port port)
    {
        PlacedPiece placed = schematic[port.Piece];
        double column = ColumnOf(port);
        if (port.Beyond is not { } beyond || joined.Contains(beyond))
        {
            return [At(column, placed.Lane)];
        }

        joined.Add(port);
        int direction = DirectionOf(port);
        double endColumn = ColumnOf(beyond);
        int endLane = schematic[beyond.Piece].Lane;
        MapPoint end = At(endColumn, endLane);
        if (DirectionOf(beyond) == -direction && (endColumn - column) * direction >= 0)
        {
            double room = Math.Abs(endColumn - ((placed.Left + placed.Right) / 2.0));
            double slant = Math.Min(room, ColumnsToChangeLane * Math.Abs(endLane - placed.Lane));
            return [At(endColumn - (direction * slant), placed.Lane), end];
        }

        double turn = column + (direction * ColumnsToTurn);
        double endTurn = endColumn + (DirectionOf(beyond) * ColumnsToTurn);
        if (DirectionOf(beyond) == direction && endLane != placed.Lane && !beyond.Piece.IsPoint)
        {
            // This is the far end of a balloon loop.
            double outermost = direction > 0 ? Math.Max(turn, endTurn) : Math.Min(turn, endTurn);
            return [At(outermost, placed.Lane), At(outermost, endLane), end];
        }

        // A ring cannot run from left to right all the way, so it comes back in a lane of its own below the rest.
        int lane = spareLane;
        spareLane++;
        double lastLane = beyond.Side == Side.Branch ? endLane + LanesBesideASwitch : endLane;
        return [At(turn, placed.Lane), At(turn, lane), At(endTurn, lane), At(endTurn, lastLane), end];
    }
}
