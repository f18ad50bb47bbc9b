using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>
/// Finds the cheapest way to each place at which the next stop may be, from all the places at which the last one may have been.
/// It is one search by Dijkstra's method, in which each start has the cost of the trip so far.
/// </summary>
internal sealed class HopSearch
{
    private const double SecondsToReverse = 240;

    /// <summary>A place that costs this much more than the best is not worth finding, whatever comes after it.</summary>
    private const double MostSecondsWorse = 900;

    private const double WrongLineFactor = 1.5;
    private const double SidingFactor = 1.5;
    private const double YardFactor = 3;

    private readonly int index;
    private readonly ILookup<EditableTrack, StopPlace> targets;
    private readonly double longestMetres;
    private readonly PriorityQueue<RunToEnd, double> frontier = new();
    private readonly Dictionary<(StopPlace, EditableEnd), (RunToEnd Step, double Cost)> reached = [];
    private double bestCost = double.PositiveInfinity;

    private HopSearch(int index, List<StopPlace> places, double longestMetres)
    {
        this.index = index;
        this.longestMetres = longestMetres;
        targets = places.ToLookup(place => place.Track);
    }

    /// <param name="index">The number of the next call in its trip.</param>
    /// <returns>Empty if there is no way that is short enough.</returns>
    public static List<LaidCall> Run(List<LaidCall> from, int index, List<StopPlace> places, double longestMetres)
    {
        var search = new HopSearch(index, places, longestMetres);
        foreach (LaidCall start in from)
        {
            search.Enter(new RunToEnd(start, null, start.Towards, start.Place.At, 0), start.Cost);
            if (start.Before is not null && start.Towards.Other.IsAllowed)
            {
                search.Enter(new RunToEnd(start, null, start.Towards.Other, start.Place.At, 0), start.Cost + SecondsToReverse);
            }
        }

        return search.Finish();
    }

    private static double SecondsAMetre(EditableEnd towards)
    {
        EditableTrack track = towards.Track;
        double seconds = track.Limits.Sum(limit => (limit.To - limit.From) * 3.6 / (towards.IsUp ? limit.UpKmh : limit.DownKmh));
        double factor = track.Use switch
        {
            TrackUse.Yard => YardFactor,
            TrackUse.Siding => SidingFactor,
            _ => towards.IsWrongLine ? WrongLineFactor : 1,
        };
        return factor * seconds / track.Metres;
    }

    private static List<TrackRun> WayOf(RunToEnd last, double at)
    {
        List<TrackRun> way = [new(last.Towards.Track, last.From, at)];
        for (RunToEnd? step = last.Before; step is not null; step = step.Before)
        {
            way.Add(new TrackRun(step.Towards.Track, step.From, step.Towards.PositionBefore(0)));
        }

        way.Reverse();
        return way;
    }

    private List<LaidCall> Finish()
    {
        HashSet<EditableEnd> passed = [];
        while (frontier.TryDequeue(out RunToEnd? step, out double cost) && cost <= bestCost + MostSecondsWorse)
        {
            double metres = step.MetresBefore + step.Towards.DistanceTo(step.From);
            if (metres <= longestMetres && passed.Add(step.Towards))
            {
                foreach (EditableEnd next in step.Towards.Onward)
                {
                    Enter(new RunToEnd(step.Start, step, next, next.Other.PositionBefore(0), metres), cost);
                }
            }
        }

        return
        [
            .. from each in reached
            let place = each.Key.Item1
            let step = each.Value.Step
            select new LaidCall(index, place, step.Towards, each.Value.Cost) { Before = step.Start, Way = WayOf(step, place.At) },
        ];
    }

    private void Enter(RunToEnd step, double cost)
    {
        EditableEnd towards = step.Towards;
        double rate = SecondsAMetre(towards);
        foreach (StopPlace place in targets[towards.Track])
        {
            double metres = towards.DistanceTo(step.From) - towards.DistanceTo(place.At);
            double total = cost + (metres * rate) + place.Penalty;
            bool isAhead = metres > 0 || (metres == 0 && step.Before is not null);
            bool isBetter = !reached.TryGetValue((place, towards), out (RunToEnd, double Cost) known) || total < known.Cost;
            if (isAhead && isBetter && step.MetresBefore + metres <= longestMetres)
            {
                reached[(place, towards)] = (step, total);
                bestCost = Math.Min(bestCost, total);
            }
        }

        frontier.Enqueue(step, cost + (towards.DistanceTo(step.From) * rate));
    }

    /// <summary>Running along a track from a position to its end.</summary>
    private sealed record RunToEnd(LaidCall Start, RunToEnd? Before, EditableEnd Towards, double From, double MetresBefore);
}
