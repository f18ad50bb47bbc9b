using RailwaySim.Track;

namespace RailwaySim.Live.Reloading;

/// <summary>
/// How a saved network file differs from the one before, in terms of the live network. A node or rail that is built differently
/// is retired and laid anew, so that history keeps the track that it ran on; a limit or a position just changes.
/// </summary>
internal sealed class NetworkDifference
{
    private readonly Network live;
    private readonly Node[] nodes;
    private readonly Rail[] rails;
    private readonly Network saved;
    private readonly List<(Rail Live, Rail Saved)> relimited = [];
    private readonly List<Node> newNodes = [];
    private readonly List<Rail> newRails = [];

    public NetworkDifference(Network live, Network before, Network saved)
    {
        this.live = live;
        this.saved = saved;
        nodes =
        [
            .. saved.Nodes.Select(node => live.FindNode(node.Name) is { } same && IsBuiltAlike(same, node) ? same : Lay(node)),
        ];
        rails = new Rail[saved.Rails.Count];
        foreach (Rail rail in saved.Rails)
        {
            Node a = Of(rail.A);
            Node b = Of(rail.B);
            Rail? same = Math.Max(a.Index, b.Index) < live.Nodes.Count ? live.FindRail(a, b) : null;
            rails[rail.Index] = same is not null && same.A == a && IsBuiltAlike(same, rail) ? same : Lay(rail, a, b);

            // The limit is compared with that of the file before, so that one set by a command stays until its line is edited.
            if (
                rails[rail.Index] == same
                && before.FindRail(before.FindNode(a.Name)!, before.FindNode(b.Name)!)!.Limit != rail.Limit
            )
            {
                relimited.Add((same, rail));
            }
        }

        RetiredNodes = [.. live.Nodes.Where(node => !node.IsRetired).Except(nodes)];
        RetiredRails = [.. live.Rails.Where(rail => !rail.IsRetired).Except(rails)];
    }

    public HashSet<Node> RetiredNodes { get; }

    public HashSet<Rail> RetiredRails { get; }

    /// <summary>The live node that a node of the saved file is, or will be.</summary>
    public Node Of(Node node) => nodes[node.Index];

    public Rail Of(Rail rail) => rails[rail.Index];

    public void Apply(ReloadSummary summary)
    {
        relimited.ForEach(pair => pair.Live.Limit = pair.Saved.Limit);
        foreach (Node node in saved.Nodes)
        {
            Of(node).Location = node.Location;
        }

        RetiredNodes.ToList().ForEach(node => node.IsRetired = true);
        RetiredRails.ToList().ForEach(rail => rail.IsRetired = true);
        live.Alter(newNodes, newRails);

        int changedNodes = newNodes.IntersectBy(RetiredNodes.Select(node => node.Name), node => node.Name).Count();
        int changedRails = newRails.IntersectBy(RetiredRails.Select(rail => rail.ToString()), rail => rail.ToString()).Count();
        summary.Add("node", newNodes.Count - changedNodes, changedNodes, RetiredNodes.Count - changedNodes);
        summary.Add("rail", newRails.Count - changedRails, changedRails, RetiredRails.Count - changedRails);
        summary.Add("limit", changed: relimited.Count);
    }

    private static bool IsBuiltAlike(Node one, Node other) =>
        (one.IsJunction, one.Stem, one.Platforms, one.PlatformLength)
        == (other.IsJunction, other.Stem, other.Platforms, other.PlatformLength);

    private static bool IsBuiltAlike(Rail one, Rail other) =>
        (one.Length, one.Tracks, one.Blocks, one.Gradient, one.HasPassingTrack)
        == (other.Length, other.Tracks, other.Blocks, other.Gradient, other.HasPassingTrack);

    private Node Lay(Node node)
    {
        newNodes.Add(
            new Node(live.Nodes.Count + newNodes.Count, node.Name)
            {
                IsJunction = node.IsJunction,
                Stem = node.Stem,
                Platforms = node.Platforms,
                PlatformLength = node.PlatformLength,
            }
        );
        return newNodes[^1];
    }

    private Rail Lay(Rail rail, Node a, Node b)
    {
        newRails.Add(
            new Rail(live.Rails.Count + newRails.Count, a, b, rail.Length, rail.Limit)
            {
                Tracks = rail.Tracks,
                Blocks = rail.Blocks,
                Gradient = rail.Gradient,
                HasPassingTrack = rail.HasPassingTrack,
            }
        );
        return newRails[^1];
    }
}
