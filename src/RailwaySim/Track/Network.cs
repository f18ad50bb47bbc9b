namespace RailwaySim.Track;

/// <summary>The track graph. It never changes, so any number of simulations may share one.</summary>
internal sealed class Network
{
    private readonly Dictionary<string, Node> nodesByName;
    private readonly Rail[] railsByNode;
    private readonly int[] firstRailOfNode;

    public Network(IReadOnlyList<Node> nodes, IReadOnlyList<Rail> rails)
    {
        Nodes = nodes;
        Rails = rails;
        nodesByName = nodes.ToDictionary(node => node.Name, StringComparer.Ordinal);
        firstRailOfNode = new int[nodes.Count + 1];
        foreach (Rail rail in rails)
        {
            firstRailOfNode[rail.A.Index + 1]++;
            firstRailOfNode[rail.B.Index + 1]++;
        }

        for (int node = 0; node < nodes.Count; node++)
        {
            firstRailOfNode[node + 1] += firstRailOfNode[node];
        }

        railsByNode = new Rail[2 * rails.Count];
        int[] next = (int[])firstRailOfNode.Clone();
        foreach (Rail rail in rails)
        {
            railsByNode[next[rail.A.Index]++] = rail;
            railsByNode[next[rail.B.Index]++] = rail;
        }
    }

    public IReadOnlyList<Node> Nodes { get; }

    public IReadOnlyList<Rail> Rails { get; }

    public Node? FindNode(string name) => nodesByName.GetValueOrDefault(name);

    public ReadOnlySpan<Rail> RailsAt(Node node) =>
        new(railsByNode, firstRailOfNode[node.Index], firstRailOfNode[node.Index + 1] - firstRailOfNode[node.Index]);

    public Rail? FindRail(Node one, Node other)
    {
        // A hub may have very many rails, so look from the other end.
        (Node near, Node far) = RailsAt(one).Length <= RailsAt(other).Length ? (one, other) : (other, one);
        foreach (Rail rail in RailsAt(near))
        {
            if (rail.OtherEnd(near) == far)
            {
                return rail;
            }
        }

        return null;
    }
}
