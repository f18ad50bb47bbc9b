using RailwaySim.Formats.Text;
using RailwaySim.Track;

namespace RailwaySim.Dispatch;

/// <summary>
/// First come, first served: each train is held, for whole minutes and one more, until it meets none that was planned to
/// leave before it.
/// </summary>
internal sealed class Dispatcher(bool holdsAtOrigin)
{
    private const int MostHolds = 10_000_000;

    private readonly Dictionary<Rail, StayList> rails = [];
    private readonly Dictionary<Node, StayList> stations = [];
    private readonly List<FreightHold> holds = [];

    public FreightSchedule Dispatch(IEnumerable<Freight> trains)
    {
        List<Timing> timings = [.. trains.OrderBy(train => train.Departure).Select(train => new Timing(train))];
        timings.ForEach(ResolveAndBook);
        return new FreightSchedule(timings, holds);
    }

    /// <summary>
    /// Makes a plan of timings that have their waits already, and few conflicts. The trains without a conflict are booked
    /// first. Otherwise one held train would take the path of another, and so on through a whole tight plan.
    /// </summary>
    public FreightSchedule Repair(List<Timing> timings)
    {
        List<Timing> inConflict = [];
        foreach (Timing timing in timings)
        {
            if (HasConflict(timing))
            {
                inConflict.Add(timing);
            }
            else
            {
                Book(timing);
            }
        }

        inConflict.ForEach(ResolveAndBook);
        return new FreightSchedule(timings, holds);
    }

    private static bool IsLimited(Node node) => node.IsStation && !node.HasUnlimitedPlatforms;

    /// <summary>Two trains cannot trade single tracks at a junction, although neither is on the other's for any time.</summary>
    private static bool TradeTracks(Route route, int node, Stay other) =>
        node < route.Legs
        && route.Nodes[node].IsJunction
        && route.Rails[node].Tracks == 1
        && other.Index > 0
        && other.Train.Route.Nodes[other.Index] == route.Nodes[node]
        && other.Train.Route.Rails[other.Index - 1].Tracks == 1;

    private static StayList StaysAt<T>(Dictionary<T, StayList> lists, T place)
        where T : notnull
    {
        if (!lists.TryGetValue(place, out StayList? list))
        {
            list = new StayList();
            lists.Add(place, list);
        }

        return list;
    }

    private bool HasConflict(Timing timing)
    {
        timing.Reach(0);
        int legs = timing.Train.Route.Legs;
        for (int node = 0; node <= legs; node++)
        {
            if (FullStation(timing, node, 0) is not null || (node < legs && OnTheRail(timing, node) is not null))
            {
                return true;
            }
        }

        return false;
    }

    private void ResolveAndBook(Timing timing)
    {
        timing.Reach(0);
        int node = 0;
        while (node <= timing.Train.Route.Legs)
        {
            if (FullStation(timing, node, 0) is { } standing)
            {
                node = Hold(timing, standing, Math.Max(0, node - 1), timing.AtPlatform(node).From, isForPlatform: true);
            }
            else if (node < timing.Train.Route.Legs && OnTheRail(timing, node) is { } other)
            {
                node = Hold(timing, other, node, timing.Enters(node), isForPlatform: false);
            }
            else
            {
                node++;
            }
        }

        Book(timing);
    }

    /// <returns>The node at which the train now waits, from which it must be checked again.</returns>
    private int Hold(Timing timing, Stay other, int leg, double comes, bool isForPlatform)
    {
        double seconds = 60 * (Math.Ceiling((other.To - comes - Freight.Instant) / 60) + 1);
        int node = holdsAtOrigin ? 0 : leg;
        while (
            !timing.Train.WaitsClearOf(node) && (!timing.Train.MayWaitAt(node) || FullStation(timing, node, seconds) is not null)
        )
        {
            node--;
        }

        if (holds.Count == MostHolds)
        {
            throw new InputException(
                "The trains have more than the limit of 10,000,000 conflicts",
                hint: "the track cannot carry so many"
            );
        }

        holds.Add(new FreightHold(other.Train, timing.Train, leg, node, seconds, timing.Enters(leg) + seconds, isForPlatform));
        timing.Waits[node] += seconds;
        return node;
    }

    /// <param name="longer">Seconds that the train would stay beyond its present wait.</param>
    private Stay? FullStation(Timing timing, int index, double longer)
    {
        Node node = timing.Train.Route.Nodes[index];
        (double from, double to) = timing.AtPlatform(index);
        return IsLimited(node) ? StaysAt(stations, node).FirstToLeaveWhenFull(from, to + longer, node.Platforms) : null;
    }

    private Stay? OnTheRail(Timing timing, int leg)
    {
        Route route = timing.Train.Route;
        timing.Reach(leg + 1);
        double enters = timing.Enters(leg);
        double leaves = timing.Arrivals[leg + 1];
        if (route.Rails[leg].Tracks > 1)
        {
            return null;
        }

        foreach (Stay other in StaysAt(rails, route.Rails[leg]).Around(enters, leaves))
        {
            if (
                other.To > enters + Freight.Instant
                && other.From < leaves + (TradeTracks(route, leg + 1, other) ? Freight.Instant : -Freight.Instant)
            )
            {
                return other;
            }
        }

        return null;
    }

    private void Book(Timing timing)
    {
        Route route = timing.Train.Route;
        for (int index = 0; index <= route.Legs; index++)
        {
            if (index < route.Legs && route.Rails[index].Tracks == 1)
            {
                StaysAt(rails, route.Rails[index])
                    .Add(new Stay(timing.Enters(index), timing.Arrivals[index + 1], timing.Train, index));
            }

            if (IsLimited(route.Nodes[index]))
            {
                (double from, double to) = timing.AtPlatform(index);
                StaysAt(stations, route.Nodes[index]).Add(new Stay(from, to, timing.Train, index));
            }
        }
    }
}
