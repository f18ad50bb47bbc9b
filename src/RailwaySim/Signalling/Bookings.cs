using RailwaySim.Collections;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// The refuge booked for each train at a station with few platforms. A station's bookings always leave one platform over.
/// </summary>
internal sealed class Bookings(Network network)
{
    private Table<int> atStation = new(network.Nodes.Count);

    public static Node? StationOf(Authority train) => train.Refuge < 0 ? null : train.Route.Nodes[train.Refuge];

    public static bool IsParked(Authority train) => train.HasPlatform && train.Refuge == train.NodeAhead;

    public int At(Node station) => atStation[station.Index];

    /// <param name="refuge">A node of the train's route, or -1 for none.</param>
    public void Set(Authority train, int refuge)
    {
        Count(train, -1);
        train.Refuge = refuge;
        Count(train, 1);
    }

    public void Count(Authority train, int change)
    {
        if (StationOf(train) is { } station)
        {
            atStation[station.Index] += change;
        }
    }
}
