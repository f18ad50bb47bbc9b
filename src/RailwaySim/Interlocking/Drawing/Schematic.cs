using RailwaySim.Collections;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Drawing;

/// <summary>
/// Lays a plan out as signallers draw it: tracks straight from left to right, not to scale, with each branch in a lane of its
/// own.
/// </summary>
internal sealed class Schematic
{
    private const int ColumnsBetweenLines = 2;

    private readonly Dictionary<Piece, PlacedPiece> pieces = [];

    public Schematic(TrackPlan plan)
    {
        foreach (Piece piece in plan.Pieces)
        {
            // Each part that hangs together goes below the one before.
            if (!pieces.ContainsKey(piece))
            {
                List<PlacedPiece> part = Orient(piece);
                LabelSections(part);
                PlaceColumns(part);
                PlaceLanes(part, top: Lanes);
                Columns = Math.Max(Columns, part.Max(placed => placed.Right));
                Lanes = part.Max(placed => placed.Lane) + 1;
            }
        }
    }

    public int Columns { get; }

    public int Lanes { get; }

    public IEnumerable<PlacedPiece> Pieces => pieces.Values;

    public PlacedPiece this[Piece piece] => pieces[piece];

    /// <summary>The lane in which a point's branch goes on.</summary>
    public int BranchLaneOf(Piece point) => pieces[point[Side.Branch].Beyond?.Piece ?? point].Lane;

    /// <summary>Sorts items so that each comes before those that must be later, as far as they form no circle.</summary>
    private static List<T> InOrder<T>(List<T> items, Func<T, IEnumerable<T>> later)
        where T : notnull
    {
        Dictionary<T, int> awaited = items.SelectMany(later).CountBy(item => item).ToDictionary();
        IEnumerable<T> FreedBy(T item)
        {
            foreach (T next in later(item))
            {
                awaited[next]--;
                if (awaited[next] == 0)
                {
                    yield return next;
                }
            }
        }

        HashSet<T> sorted = [];
        return [.. items.OrderBy(awaited.ContainsKey).SelectMany(start => Reach.From(start, FreedBy, sorted))];
    }

    /// <summary>Turns each piece so that it meets its neighbour end to end.</summary>
    private List<PlacedPiece> Orient(Piece first)
    {
        pieces[first] = new PlacedPiece(first, isFlipped: false);
        List<PlacedPiece> part = [pieces[first]];
        for (int next = 0; next < part.Count; next++)
        {
            foreach (Port port in part[next].Piece.Ports)
            {
                if (port.Beyond is { } beyond && !pieces.ContainsKey(beyond.Piece))
                {
                    pieces[beyond.Piece] = new PlacedPiece(
                        beyond.Piece,
                        isFlipped: part[next].IsOnRight(port.Side) != (beyond.Side == Side.Back)
                    );
                    part.Add(pieces[beyond.Piece]);
                }
            }
        }

        return part;
    }

    private void LabelSections(List<PlacedPiece> part)
    {
        foreach (Section section in part.Select(placed => placed.Piece.Section).Distinct())
        {
            if (!section.Pieces.Exists(piece => piece.IsPoint || piece.IsCrossing))
            {
                pieces[section.Pieces.Where(pieces.ContainsKey).MaxBy(piece => piece.Length.Nanometres)!].Label = section.Name;
            }
        }
    }

    private IEnumerable<PlacedPiece> Beside(PlacedPiece placed, bool onRight) =>
        from port in placed.Piece.Ports
        where
            placed.IsOnRight(port.Side) == onRight
            && port.Beyond is { } beyond
            && pieces[beyond.Piece].IsOnRight(beyond.Side) != onRight
        select pieces[port.Beyond!.Value.Piece];

    /// <summary>Whether two pieces meet at their left ends or at their right ends, as at the far end of a balloon loop.</summary>
    private bool TurnsBackAt(Port port) =>
        port.Beyond is { } beyond && pieces[port.Piece].IsOnRight(port.Side) == pieces[beyond.Piece].IsOnRight(beyond.Side);

    private void PlaceColumns(List<PlacedPiece> part)
    {
        List<PlacedPiece> order = InOrder(part, placed => Beside(placed, onRight: true));
        HashSet<PlacedPiece> leadIns = [];
        foreach (PlacedPiece placed in order)
        {
            placed.Left = Beside(placed, onRight: false).Select(before => before.Right).DefaultIfEmpty().Max();
            placed.Right = placed.Left + placed.LeastWidth;
            if (!placed.Piece.IsPoint && Beside(placed, onRight: false).All(leadIns.Contains))
            {
                leadIns.Add(placed);
            }
        }

        // Track that comes from nowhere on the left is drawn up to where it joins; other plain track stretches.
        foreach (PlacedPiece placed in Enumerable.Reverse(order).Where(placed => !placed.Piece.IsPoint))
        {
            placed.Right = Beside(placed, onRight: true).Select(after => after.Left).Append(placed.Right).Max();
            if (leadIns.Contains(placed))
            {
                placed.Left = placed.Right - placed.LeastWidth;
            }
        }
    }

    private void PlaceLanes(List<PlacedPiece> part, int top)
    {
        List<ThroughLine> lines = LinesOf(part);
        Dictionary<PlacedPiece, ThroughLine> lineOf =
            lines.SelectMany(line => line.Pieces, (line, placed) => (placed, line)).ToDictionary();

        // Short branches come first, so that they lie nearest to their line.
        List<(ThroughLine Upper, ThroughLine Lower)> neighbours =
        [
            .. from point in part
            where point.Piece[Side.Branch].Beyond is not null
            let branch = lineOf[pieces[point.Piece[Side.Branch].Beyond!.Value.Piece]]
            where branch != lineOf[point]
            orderby branch.Right - branch.Left
            select point.Piece.BranchesRight != point.IsFlipped ? (lineOf[point], branch) : (branch, lineOf[point]),
        ];
        neighbours.AddRange(Nestings(part, lineOf));
        ILookup<ThroughLine, ThroughLine> below = neighbours.ToLookup(pair => pair.Upper, pair => pair.Lower);
        ILookup<ThroughLine, ThroughLine> above = neighbours.ToLookup(pair => pair.Lower, pair => pair.Upper);
        HashSet<(int Lane, int Column)> taken = [];
        foreach (ThroughLine line in InOrder(lines, line => below[line]))
        {
            IEnumerable<int> columns = Enumerable.Range(
                line.Left - ColumnsBetweenLines,
                line.Right - line.Left + 1 + (2 * ColumnsBetweenLines)
            );
            int lane = above[line].Select(upper => upper.Pieces[0].Lane + 1).Append(top).Max();
            while (columns.Any(column => taken.Contains((lane, column))))
            {
                lane++;
            }

            taken.UnionWith(columns.Select(column => (lane, column)));
            line.Pieces.ForEach(placed => placed.Lane = lane);
        }
    }

    /// <summary>
    /// Of two branches on one side of a line, the one that leaves within the length of the other must lie nearer, or it
    /// would cross that other, as in a fan of sidings.
    /// </summary>
    private IEnumerable<(ThroughLine Upper, ThroughLine Lower)> Nestings(
        List<PlacedPiece> part,
        Dictionary<PlacedPiece, ThroughLine> lineOf
    )
    {
        var sides =
            from point in part
            where point.Piece[Side.Branch].Beyond is not null
            let branch = lineOf[pieces[point.Piece[Side.Branch].Beyond!.Value.Piece]]
            where branch != lineOf[point]
            group (Point: point, Line: branch) by (Line: lineOf[point], IsBelow: point.Piece.BranchesRight != point.IsFlipped);
        return from side in sides
               from inner in side
               from outer in side
               where outer.Line.Spans(inner.Point) && !inner.Line.Spans(outer.Point) && inner.Line != outer.Line
               select side.Key.IsBelow ? (inner.Line, outer.Line) : (outer.Line, inner.Line);
    }

    private List<ThroughLine> LinesOf(List<PlacedPiece> part)
    {
        IEnumerable<PlacedPiece> StraightOn(PlacedPiece placed) =>
            placed
                .Piece.Ports[..2]
                .Where(port => !TurnsBackAt(port))
                .Select(port => port.Beyond)
                .OfType<Port>()
                .Where(beyond => beyond.Side != Side.Branch)
                .Select(beyond => pieces[beyond.Piece]);

        HashSet<PlacedPiece> met = [];
        return
        [
            .. part.Select(first => Reach.From(first, StraightOn, met))
                .Where(line => line.Count > 0)
                .Select(line => new ThroughLine(line)),
        ];
    }

    /// <summary>What a train covers with every point at plus.</summary>
    private sealed class ThroughLine(List<PlacedPiece> pieces)
    {
        public List<PlacedPiece> Pieces { get; } = pieces;

        public int Left { get; } = pieces.Min(placed => placed.Left);

        public int Right { get; } = pieces.Max(placed => placed.Right);

        public bool Spans(PlacedPiece point) => Left < point.Middle && point.Middle < Right;
    }
}
