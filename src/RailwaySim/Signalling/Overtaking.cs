using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Signalling;

/// <summary>When one train should get by another: on a track of its own, or while the other stands at a station.</summary>
internal sealed class Overtaking(Network network, Occupancy occupancy, Clock clock)
{
    /// <summary>A train stands no longer than this to be overtaken, whatever happens to the one behind.</summary>
    public static readonly SimTime LongestWait = SimTime.FromMinutes(10);

    private const double CloseBehindSeconds = 300;

    // A smaller difference in speed is not worth a stop.
    private const double WorthwhileRatio = 1.05;

    // The best of any train that has asked to enter. A train that matches both is overtaken by none.
    private int highestPriority = int.MinValue;
    private double highestSpeed;

    public void Expect(Authority train)
    {
        highestPriority = Math.Max(highestPriority, train.Itinerary.Service.Priority);
        highestSpeed = Math.Max(highestSpeed, train.Itinerary.Service.Consist.TopSpeed.MetresPerSecond);
    }

    /// <summary>Whether a track carries a train that would hold up one about to enter it.</summary>
    public bool HasSlowerTrain(Authority train, int leg, int track)
    {
        Rail rail = train.Route.Rails[leg];
        foreach (Occupant other in occupancy.On(rail, track))
        {
            if (other.RunsFromA == train.Route.RunsFromA(leg) && IsFaster(train, other.Train, rail))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The train that a standing one should let by before it takes its next rail.</summary>
    public Authority? CloseBehind(Authority train)
    {
        Service service = train.Itinerary.Service;
        if (service.Priority >= highestPriority && service.Consist.TopSpeed.MetresPerSecond >= highestSpeed)
        {
            return null;
        }

        Node station = train.Route.Nodes[train.NodeAhead];
        Rail next = train.Route.Rails[train.NodeAhead];
        if (next.HasPassingTrack || next.Tracks > 2 || station.IsJunction || station.Platforms == 1)
        {
            return null;
        }

        foreach (Occupant other in occupancy.In(station))
        {
            if (other.Index == other.Train.NodeAhead && ShouldPass(other.Train, train, next))
            {
                return other.Train;
            }
        }

        foreach (Rail rail in network.RailsAt(station))
        {
            for (int track = 0; rail != next && track < rail.Tracks + (rail.HasPassingTrack ? 1 : 0); track++)
            {
                // Only the first train on a track can come in next.
                if (
                    occupancy.On(rail, track) is [var first, ..]
                    && first.Index == first.Train.Leg
                    && first.Train.Route.Nodes[first.Train.NodeAhead] == station
                    && ShouldPass(first.Train, train, next)
                )
                {
                    return first.Train;
                }
            }
        }

        return null;
    }

    private static Speed SpeedOn(Rail rail, Authority train) => Speed.Min(rail.Limit, train.Itinerary.Service.Consist.TopSpeed);

    private static bool IsFaster(Authority one, Authority other, Rail rail) =>
        SpeedOn(rail, one).MetresPerSecond > WorthwhileRatio * SpeedOn(rail, other).MetresPerSecond;

    private bool ShouldPass(Authority behind, Authority standing, Rail next)
    {
        int precedence = behind.Itinerary.Service.Priority.CompareTo(standing.Itinerary.Service.Priority);
        return behind.NodeAhead < behind.Route.Legs
            && behind.Route.Rails[behind.NodeAhead] == next
            && (precedence > 0 || (precedence == 0 && IsFaster(behind, standing, next)))
            && SecondsUntilItLeaves(behind) <= CloseBehindSeconds;
    }

    private double SecondsUntilItLeaves(Authority train)
    {
        Itinerary itinerary = train.Itinerary;
        double standing = (clock.TimeAt(train.Whereabouts.ReadyAt) - clock.Time).Seconds;
        var toGo = new Length(train.Route.Offsets[train.NodeAhead] - train.Whereabouts.Position);
        if (toGo.Nanometres == 0)
        {
            return standing;
        }

        SimTime arrival =
            clock.Time
            + SimTime.FromSeconds(Math.Max(0, standing) + SpeedOn(train.Route.Rails[train.Leg], train).SecondsFor(toGo));
        return (itinerary.LeavesAt(train.NodeAhead, arrival + itinerary.DwellAt(train.NodeAhead)) - clock.Time).Seconds;
    }
}
