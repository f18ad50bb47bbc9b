namespace RailwaySim.Track;

/// <summary>
/// The track graph. Running never changes it, so any number of simulations may share one. A live run has its own, and may
/// <see cref="Alter"/> it between ticks; what is taken out keeps its index, for the history of the trains that used it.
/// </summary>
internal class Network
{
    private readonly List<Node> nodes = [];
    private readonly List<Rail> rails = [];
    private Dictionary<string, Node> nodesByName = [];
    private Rail[] railsByNode = [];
    private int[] firstRailOfNode = [];

    public Network(IEnumerable<Node> nodes, IEnumerable<Rail> rails) => Alter(nodes, rails);

    public SignallingSystem Signalling { get; init; } = SignallingSystem.Default;

    /// <summary>By index, the retired ones included.</summary>
    public IReadOnlyList<Node> Nodes => nodes;

    /// <inheritdoc cref="Nodes"/>
    public IReadOnlyList<Rail> Rails => rails;

    /// <summary>Adds nodes and rails, and takes those that have been marked as retired out of the graph.</summary>
    public void Alter(IEnumerable<Node> newNodes, IEnumerable<Rail> newRails)
    {
        nodes.AddRange(newNodes);
        rails.AddRange(newRails);
        nodesByName = nodes.Where(node => !node.IsRetired).ToDictionary(node => node.Name, StringComparer.Ordinal);
        List<Rail> inUse = rails.FindAll(rail => !rail.IsRetired);
        firstRailOfNode = new int[nodes.Count + 1];
        foreach (Rail rail in inUse)
        {
            firstRailOfNode[rail.A.Index + 1]++;
            firstRailOfNode[rail.B.Index + 1]++;
        }

        for (int node = 0; node < nodes.Count; node++)
        {
            firstRailOfNode[node + 1] += firstRailOfNode[node];
        }

        railsByNode = new Rail[2 * inUse.Count];
        int[] next = (int[])firstRailOfNode.Clone();
        foreach (Rail rail in inUse)
        {
            railsByNode[next[rail.A.Index]++] = rail;
            railsByNode[next[rail.B.Index]++] = rail;
        }
    }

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
