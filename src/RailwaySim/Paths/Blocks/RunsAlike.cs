using RailwaySim.Trains;

namespace RailwaySim.Paths.Blocks;

/// <summary>
/// Two trains run alike if they differ at most in their names, priorities and times of day. They then share their paths.
/// </summary>
internal sealed class RunsAlike : IEqualityComparer<Itinerary>
{
    public bool Equals(Itinerary? one, Itinerary? other)
    {
        if (
            one!.Service.Consist != other!.Service.Consist
            || one.Service.Dwell != other.Service.Dwell
            || one.Route.Nodes[0] != other.Route.Nodes[0]
            || one.Route.Legs != other.Route.Legs
            || !one.ExtraStands.AsSpan().SequenceEqual(other.ExtraStands)
        )
        {
            return false;
        }

        for (int leg = 0; leg < one.Route.Legs; leg++)
        {
            if (one.Route.Rails[leg] != other.Route.Rails[leg] || one.CallsAt(leg) != other.CallsAt(leg))
            {
                return false;
            }
        }

        return true;
    }

    public int GetHashCode(Itinerary itinerary)
    {
        int hash = itinerary.Service.Consist.GetHashCode() ^ itinerary.Service.Dwell.GetHashCode();
        for (int leg = 0; leg < itinerary.Route.Legs; leg++)
        {
            hash = (31 * hash) + (2 * itinerary.Route.Rails[leg].Index) + (itinerary.CallsAt(leg) ? 1 : 0);
        }

        return hash;
    }
}
