using RailwaySim.Track;

namespace RailwaySim.Dispatch;

/// <summary>The solver gives waits without reasons. This finds, for each, the trains that it is for.</summary>
internal sealed class WaitReasons(FreightSchedule plan)
{
    private readonly ILookup<Rail, RailPassage> passages = plan.Timings
        .SelectMany(timing =>
            timing.Train.Route.Rails.Select(
                (rail, leg) => (Rail: rail, Passage: new RailPassage(timing.Train, timing.Arrivals[leg + 1]))
            )
        )
        .ToLookup(use => use.Rail, use => use.Passage);

    /// <summary>The holds for the part of each wait that the plan's own holds do not explain.</summary>
    public IEnumerable<FreightHold> All()
    {
        ILookup<(Freight, int), FreightHold> explained = plan.Holds.ToLookup(hold => (hold.Second, hold.Node));
        return from timing in plan.Timings
               from node in Enumerable.Range(0, timing.Train.Route.Legs)
               let seconds = timing.Waits[node] - explained[(timing.Train, node)].Sum(hold => hold.Seconds)
               where seconds > Freight.Instant
               from hold in Explain(timing, node, seconds)
               select hold;
    }

    private IEnumerable<RailPassage> OthersOn(Timing timing, int leg) =>
        passages[timing.Train.Route.Rails[leg]].Where(other => other.Train != timing.Train);

    /// <summary>
    /// Trains that use the contested track during the wait get their shares of it, and the one that is followed gets the
    /// rest.
    /// </summary>
    private IEnumerable<FreightHold> Explain(Timing timing, int node, double seconds)
    {
        (Freight followed, int leg, bool isForTrack) = Followed(timing, node);
        double from = timing.Enters(leg) - seconds;
        double to = timing.Enters(leg);
        IEnumerable<RailPassage> before = isForTrack
            ? OthersOn(timing, leg).Where(other => other.Frees > from + 1 && other.Frees < to - 1)
            : [];
        foreach (RailPassage other in before.OrderBy(other => other.Frees))
        {
            yield return new FreightHold(other.Train, timing.Train, leg, node, other.Frees - from, other.Frees);
            from = other.Frees;
        }

        yield return new FreightHold(followed, timing.Train, leg, node, to - from, to, IsForPlatform: !isForTrack);
    }

    /// <summary>
    /// The train that a waiting one follows closely onto a single track. If there is none, the wait was for a platform, and the
    /// train that is nearest in time is taken to have had it.
    /// </summary>
    private (Freight Train, int Leg, bool IsForTrack) Followed(Timing timing, int node)
    {
        Route route = timing.Train.Route;
        IEnumerable<(Freight, int, bool)> candidates =
            from leg in Enumerable.Range(node, route.Legs - node)
            from other in OthersOn(timing, leg)
            let gap = timing.Enters(leg) - other.Leaves
            let isForTrack = route.Rails[leg].Tracks == 1 && gap is > -Freight.Instant and < PlanProblem.ReleaseSeconds + 1
            orderby isForTrack descending, isForTrack ? leg : Math.Abs(gap)
            select (other.Train, leg, isForTrack);
        return candidates.FirstOrDefault((timing.Train, node, false));
    }

    private readonly record struct RailPassage(Freight Train, double Leaves)
    {
        public double Frees => Leaves + PlanProblem.ReleaseSeconds;
    }
}
