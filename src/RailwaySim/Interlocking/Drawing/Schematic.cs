using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Drawing;

/// <summary>Where a piece is drawn. Columns are as wide as a letter, and lanes count downwards.</summary>
internal sealed class Slot(Piece piece, bool isFlipped)
{
    public Piece Piece { get; } = piece;

    /// <summary>Whether its back is on the right.</summary>
    public bool IsFlipped { get; } = isFlipped;

    public int Left { get; set; }

    public int Right { get; set; }

    public int Lane { get; set; }

    public int Middle => (Left + Right) / 2;

    /// <summary>The section's name, on its longest piece unless its points name it. A crossing is marked on both its tracks.</summary>
    public string Label { get; set; } = piece.IsCrossing ? $"╳ {piece.Name}" : "";

    public bool IsOnRight(Side side) => (side == Side.Back) == IsFlipped;

    public int ColumnOf(Side side) => IsOnRight(side) ? Right : Left;
}

/// <summary>Lays a plan out as signallers draw it: tracks straight from left to right, not to scale, with each branch in a lane of its own.</summary>
internal sealed class Schematic
{
    private readonly Dictionary<Piece, Slot> slots = [];

    public Schematic(TrackPlan plan)
    {
        foreach (Piece piece in plan.Pieces.Where(piece => !slots.ContainsKey(piece)))
        {
            List<Slot> part = Orient(piece);
            PlaceColumns(part);
            PlaceLanes(part, Lanes);
            (Columns, Lanes) = (Math.Max(Columns, part.Max(slot => slot.Right)), part.Max(slot => slot.Lane) + 1);
        }
    }

    public int Columns { get; }

    public int Lanes { get; }

    public IEnumerable<Slot> Slots => slots.Values;

    public Slot this[Piece piece] => slots[piece];

    /// <summary>The lane in which a point's branch goes on.</summary>
    public int BranchLaneOf(Piece point) => slots[point[Side.Branch].Beyond?.Piece ?? point].Lane;

    /// <summary>So that every edge runs forward, as far as there are no circles.</summary>
    private static List<T> InOrder<T>(List<T> items, Func<T, IEnumerable<T>> later)
        where T : notnull
    {
        Dictionary<T, int> awaited = items.SelectMany(later).CountBy(item => item).ToDictionary();
        (List<T> order, HashSet<T> placed) = ([], []);
        foreach (T start in items.OrderBy(awaited.ContainsKey).Where(placed.Add))
        {
            order.Add(start);
            for (int next = order.Count - 1; next < order.Count; next++)
            {
                order.AddRange([.. later(order[next]).Where(item => --awaited[item] == 0 && placed.Add(item))]);
            }
        }

        return order;
    }

    private static int WidthOf(Slot slot) => slot.Piece.IsPoint ? slot.Piece.Name.Length + 4
        : Math.Max(slot.Label.Length + (slot.Piece.Signals.Any(signal => signal?.IsTrackEnd == false) ? 8 : 2), slot.Piece.Signals.OfType<Signal>().Sum(signal => signal.Name.Length + 3) + 2);

    private List<Slot> Orient(Piece first)
    {
        List<Slot> part = [slots[first] = new Slot(first, isFlipped: false)];
        for (int next = 0; next < part.Count; next++)
        {
            foreach (Port port in part[next].Piece.Ports)
            {
                if (port.Beyond is { } beyond && !slots.ContainsKey(beyond.Piece))
                {
                    part.Add(slots[beyond.Piece] = new Slot(beyond.Piece, isFlipped: part[next].IsOnRight(port.Side) != (beyond.Side == Side.Back)));
                }
            }
        }

        foreach (Section section in part.Select(slot => slot.Piece.Section).Distinct().Where(section => !section.Pieces.Exists(piece => piece.IsPoint || piece.IsCrossing)))
        {
            slots[section.Pieces.Where(slots.ContainsKey).MaxBy(piece => piece.Length.Nanometres)!].Label = section.Name;
        }

        return part;
    }

    private IEnumerable<Slot> Beside(Slot slot, bool onRight) =>
        from port in slot.Piece.Ports
        where slot.IsOnRight(port.Side) == onRight && port.Beyond is { } beyond && slots[beyond.Piece].IsOnRight(beyond.Side) != onRight
        select slots[port.Beyond!.Value.Piece];

    private void PlaceColumns(List<Slot> part)
    {
        List<Slot> order = InOrder(part, slot => Beside(slot, onRight: true));
        foreach (Slot slot in order)
        {
            slot.Left = Beside(slot, onRight: false).Select(before => before.Right).DefaultIfEmpty().Max();
            slot.Right = slot.Left + WidthOf(slot);
        }

        // Track that comes from nowhere on the left is drawn up to where it joins; other plain track stretches.
        HashSet<Slot> leadIns = [];
        order.ForEach(slot => leadIns.UnionWith(!slot.Piece.IsPoint && Beside(slot, onRight: false).All(leadIns.Contains) ? [slot] : []));
        foreach (Slot slot in Enumerable.Reverse(order).Where(slot => !slot.Piece.IsPoint))
        {
            slot.Right = Beside(slot, onRight: true).Select(after => after.Left).Append(slot.Right).Max();
            slot.Left = leadIns.Contains(slot) ? slot.Right - WidthOf(slot) : slot.Left;
        }
    }

    private void PlaceLanes(List<Slot> part, int top)
    {
        // A line is what a train covers with every point at plus.
        (Dictionary<Slot, List<Slot>> lineOf, List<List<Slot>> lines) = ([], []);
        foreach (Slot first in part.Where(slot => !lineOf.ContainsKey(slot)))
        {
            List<Slot> line = lineOf[first] = [first];
            lines.Add(line);
            for (int next = 0; next < line.Count; next++)
            {
                line.AddRange([.. line[next].Piece.Ports[..2].Select(port => port.Beyond).OfType<Port>().Where(beyond => beyond.Side != Side.Branch).Select(beyond => slots[beyond.Piece]).Where(slot => lineOf.TryAdd(slot, line))]);
            }
        }

        List<(List<Slot> Upper, List<Slot> Lower)> beside =
        [
            .. from point in part
               where point.Piece[Side.Branch].Beyond is not null
               let branch = lineOf[slots[point.Piece[Side.Branch].Beyond!.Value.Piece]]
               where branch != lineOf[point]
               orderby branch.Max(slot => slot.Right) - branch.Min(slot => slot.Left)
               select point.Piece.BranchesRight != point.IsFlipped ? (lineOf[point], branch) : (branch, lineOf[point]),
        ];
        (ILookup<List<Slot>, List<Slot>> below, ILookup<List<Slot>, List<Slot>> above) = (beside.ToLookup(pair => pair.Upper, pair => pair.Lower), beside.ToLookup(pair => pair.Lower, pair => pair.Upper));
        HashSet<(int Lane, int Column)> taken = [];
        foreach (List<Slot> line in InOrder(lines, line => below[line]))
        {
            int[] columns = [.. Enumerable.Range(line.Min(slot => slot.Left) - 2, line.Max(slot => slot.Right) - line.Min(slot => slot.Left) + 5)];
            int lane = above[line].Select(upper => upper[0].Lane + 1).Append(top).Max();
            while (columns.Any(column => taken.Contains((lane, column))))
            {
                lane++;
            }

            taken.UnionWith(columns.Select(column => (lane, column)));
            line.ForEach(slot => slot.Lane = lane);
        }
    }
}
