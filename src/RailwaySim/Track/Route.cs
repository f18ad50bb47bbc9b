using RailwaySim.Units;

namespace RailwaySim.Track;

/// <summary>
/// A way through the network. Leg i runs over <c>Rails[i]</c> from <c>Nodes[i]</c> to <c>Nodes[i + 1]</c>.
/// A position on a route is in nanometres from its start.
/// </summary>
internal sealed class Route
{
    /// <summary>Keeps every position, with a braking distance added, inside 64 bits.</summary>
    public const double MaxKilometres = 1_000_000;

    private readonly bool[]? reversals;
    private int[]? visits;

    public Route(Node origin, Rail[] rails)
    {
        Rails = rails;
        Nodes = new Node[rails.Length + 1];
        Offsets = new long[rails.Length + 1];
        Nodes[0] = origin;
        for (int leg = 0; leg < rails.Length; leg++)
        {
            Nodes[leg + 1] = rails[leg].OtherEnd(Nodes[leg]);
            Offsets[leg + 1] = Offsets[leg] + rails[leg].Length.Nanometres;
        }
    }

    private Route(Route overview, long[] offsets, bool[]? reversals)
    {
        Rails = overview.Rails;
        Nodes = overview.Nodes;
        Offsets = offsets;
        this.reversals = reversals;
    }

    public Rail[] Rails { get; }

    public Node[] Nodes { get; }

    /// <summary>The position of each node. On a track plan they follow the train's own path, not the rails.</summary>
    public long[] Offsets { get; }

    public bool IsOnPlan => reversals is not null;

    /// <summary>The number of legs, which is also the index of the last node.</summary>
    public int Legs => Rails.Length;

    public Length Length => new(Offsets[^1]);

    public bool TakesOnlyAllowedTurns =>
        Enumerable.Range(1, Math.Max(0, Legs - 1)).All(node => Nodes[node].AllowsTurn(Rails[node - 1], Rails[node]));

    public double KilometreOf(int node) => new Length(Offsets[node]).Kilometres;

    public bool RunsFromA(int leg) => Rails[leg].A == Nodes[leg];

    public Gradient GradientOf(int leg) => RunsFromA(leg) ? Rails[leg].Gradient : Rails[leg].Gradient.Reversed;

    public bool ReversesAt(int node) => reversals?[node] ?? (node > 0 && node < Legs && Rails[node] == Rails[node - 1]);

    /// <summary>The same nodes, as a train on a track plan passes them.</summary>
    /// <param name="reversals">For each node, whether it reverses there.</param>
    public Route OnPlan(long[] offsets, bool[] reversals) => new(this, offsets, reversals);

    /// <summary>The same route on a track plan by other tracks.</summary>
    public Route WithOffsets(long[] offsets) => new(this, offsets, reversals);

    /// <summary>The same on another edition of the network.</summary>
    public Route On(Func<Node, Node> node, Func<Rail, Rail> rail)
    {
        var moved = new Route(node(Nodes[0]), [.. Rails.Select(rail)]);
        return reversals is null ? moved : moved.OnPlan(Offsets, reversals);
    }

    public Length LengthOf(int leg) => new(Offsets[leg + 1] - Offsets[leg]);

    /// <summary>How far along the rail of a leg a position is. On a track plan the leg is scaled to the rail's length.</summary>
    public long AlongRail(int leg, long position)
    {
        long along = position - Offsets[leg];
        long whole = LengthOf(leg).Nanometres;
        return !IsOnPlan || whole == 0 ? along : (long)((Int128)along * Rails[leg].Length.Nanometres / whole);
    }

    /// <summary>How far a position is from the start, measured along the rails. A map of the rails shows it there.</summary>
    public Length AlongRails(long position)
    {
        int leg = LegAt(position);
        return new Length(IsOnPlan ? Rails.Take(leg).Sum(rail => rail.Length.Nanometres) + AlongRail(leg, position) : position);
    }

    /// <summary>How often the route has been at the same node before.</summary>
    public int VisitsBefore(int node) => (visits ??= CountVisits())[node];

    /// <summary>The leg that holds a position. A node belongs to the leg that leaves it.</summary>
    public int LegAt(long position)
    {
        int found = Array.BinarySearch(Offsets, position);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, Legs - 1);
    }

    private int[] CountVisits()
    {
        Dictionary<Node, int> soFar = [];
        int[] before = new int[Nodes.Length];
        for (int index = 0; index < Nodes.Length; index++)
        {
            before[index] = soFar.GetValueOrDefault(Nodes[index]);
            soFar[Nodes[index]] = before[index] + 1;
        }

        return before;
    }
}
