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

    public Rail[] Rails { get; }

    public Node[] Nodes { get; }

    /// <summary>The position of each node.</summary>
    public long[] Offsets { get; }

    /// <summary>The number of legs, which is also the index of the last node.</summary>
    public int Legs => Rails.Length;

    public Length Length => new(Offsets[^1]);

    public double KilometreOf(int node) => new Length(Offsets[node]).Kilometres;

    public bool RunsFromA(int leg) => Rails[leg].A == Nodes[leg];

    public Gradient GradientOf(int leg) => RunsFromA(leg) ? Rails[leg].Gradient : Rails[leg].Gradient.Reversed;

    public bool ReversesAt(int node) => node > 0 && node < Legs && Rails[node] == Rails[node - 1];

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
        Dictionary<Node, int> latest = [];
        return Array.ConvertAll(Nodes, node => latest[node] = latest.GetValueOrDefault(node, -1) + 1);
    }
}
