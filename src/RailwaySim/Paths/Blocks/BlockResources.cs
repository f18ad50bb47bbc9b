using RailwaySim.Motion;
using RailwaySim.Track;

namespace RailwaySim.Paths.Blocks;

/// <summary>Numbers the blocks, platforms and junctions of a network file as resources, and its tracks as zones.</summary>
internal sealed class BlockResources
{
    /// <summary>A train chooses among no more tracks of a rail than this, besides a passing track.</summary>
    public const int MostTracks = 64;

    private readonly Network network;
    private readonly int[] firstOfRail;
    private readonly int[] firstZoneOfRail;
    private readonly int[] firstOfNode;
    private readonly JunctionLanes[] lanes;

    public BlockResources(Network network)
    {
        this.network = network;
        firstOfRail = new int[network.Rails.Count];
        firstZoneOfRail = new int[network.Rails.Count];
        firstOfNode = new int[network.Nodes.Count];
        lanes = new JunctionLanes[network.Nodes.Count];
        foreach (Rail rail in network.Rails)
        {
            firstOfRail[rail.Index] = Take(rail.AllTracks * rail.Blocks);
            firstZoneOfRail[rail.Index] = ZoneCount;
            ZoneCount += rail.AllTracks;
        }

        foreach (Node node in network.Nodes)
        {
            if (node.IsJunction)
            {
                lanes[node.Index] = LanesAt(node);
            }

            int platforms = node.HasUnlimitedPlatforms ? 0 : node.Platforms;
            firstOfNode[node.Index] = Take(node.IsJunction ? lanes[node.Index].ResourceCount : platforms);
        }
    }

    public int Count { get; private set; }

    public int ZoneCount { get; }

    /// <summary>How many tracks of a rail a train may choose among.</summary>
    public static int ChoicesOn(Rail rail) => UsualChoicesOn(rail) + (rail is { IsReversible: true, Tracks: > 1 } ? 1 : 0);

    /// <summary>Whether a choice is the other direction's track.</summary>
    public static bool IsWrongLine(Rail rail, int choice) => choice == UsualChoicesOn(rail);

    /// <summary>
    /// A direction's own track is its first choice. Then come the further tracks, the passing track and the wrong line.
    /// </summary>
    public static int TrackOf(Rail rail, bool fromA, int choice) =>
        choice == 0 ? rail.OwnTrack(fromA)
        : IsWrongLine(rail, choice) ? rail.OwnTrack(!fromA)
        : rail.HasPassingTrack && choice == UsualChoicesOn(rail) - 1 ? rail.Tracks
        : choice + 1;

    public ZoneId Zone(Rail rail, int track) => new(firstZoneOfRail[rail.Index] + track);

    /// <param name="block">Counted from 0 in the direction of travel.</param>
    public ResourceId Block(Rail rail, bool fromA, int track, int block) =>
        new(firstOfRail[rail.Index] + (track * rail.Blocks) + (fromA ? block : rail.Blocks - 1 - block));

    public Claim ClaimOf(ResourceId block, Route route, int leg)
    {
        Rail rail = route.Rails[leg];
        (int track, int fromA) = Math.DivRem(block.Index - firstOfRail[rail.Index], rail.Blocks);
        return new Claim(ClaimKind.Block, leg, (short)track, (short)(route.RunsFromA(leg) ? fromA : rail.Blocks - 1 - fromA));
    }

    public ResourceId FirstPlatform(Node station) =>
        station.HasUnlimitedPlatforms ? ResourceId.None : new ResourceId(firstOfNode[station.Index]);

    /// <summary>What a train takes in a junction of its route, if it leaves by that choice of track.</summary>
    public IEnumerable<ResourceId> Junction(Route route, int node, int choice)
    {
        Node junction = route.Nodes[node];
        ReadOnlySpan<Rail> rails = network.RailsAt(junction);
        long from = node == 0 ? -1 : IndexOf(route.Rails[node - 1], rails);
        long to = IndexOf(route.Rails[node], rails);
        long high = Math.Max(from, to);
        choice = IsWrongLine(route.Rails[node], choice) ? 0 : choice;
        IEnumerable<int> taken =
            from < 0 || to < 0
                ? lanes[junction.Index].All
                : lanes[junction.Index].Of((high * (high - 1) / 2) + Math.Min(from, to), (2 * choice) + (from < to ? 0 : 1));
        return taken.Select(new ResourceId(firstOfNode[junction.Index]).Unit);
    }

    private static int UsualChoicesOn(Rail rail) => Math.Clamp(rail.Tracks - 1, 1, MostTracks) + (rail.HasPassingTrack ? 1 : 0);

    /// <summary>The rails at a node are in the order of their numbers. A retired one is not among them.</summary>
    private static int IndexOf(Rail rail, ReadOnlySpan<Rail> rails) =>
        Math.Max(-1, rails.BinarySearch(rail, Comparer<Rail>.Create((one, other) => one.Index - other.Index)));

    /// <summary>A lane is a direction and a choice of track. Where all rails are plain single track, there is one.</summary>
    private JunctionLanes LanesAt(Node junction)
    {
        ReadOnlySpan<Rail> rails = network.RailsAt(junction);
        int most = 1;
        foreach (Rail rail in rails)
        {
            most = rail.Tracks > 1 || rail.HasPassingTrack ? Math.Max(most, 2 * UsualChoicesOn(rail)) : most;
        }

        return new JunctionLanes((long)rails.Length * (rails.Length - 1) / 2, most);
    }

    private int Take(int resources)
    {
        int first = Count;
        Count = first + resources >= first ? first + resources : throw new InsufficientMemoryException();
        return first;
    }
}
