using RailwaySim.Dispatch.Displib;
using RailwaySim.Track;

namespace RailwaySim.Dispatch;

/// <summary>
/// Freight as a DISPLIB problem, and the way back. The model lets a train stand anywhere, which the plan does not; such a wait is moved back to the last safe place,
/// and the dispatcher checks the result. So the model's best is a bound on any plan that keeps its release times.
/// </summary>
internal sealed class PlanProblem
{
    private const double ReleaseSeconds = 60;

    private readonly List<Freight> trains;
    private readonly Dictionary<string, int> resources = [];
    private readonly Dictionary<Node, int> callers;

    // For each train and operation, the leg that it runs, if any.
    private readonly List<List<int?>> legs = [];

    public PlanProblem(IEnumerable<Freight> all)
    {
        trains = [.. all.OrderBy(train => train.Departure)];
        callers = trains.SelectMany(train => train.Route.Nodes.Distinct()).CountBy(node => node).ToDictionary();
        Unit = trains.SelectMany(train => Enumerable.Range(0, train.Route.Legs).Select(train.SecondsOn).Append(train.Departure)).All(seconds => Math.Abs(seconds - Math.Round(seconds)) < Freight.Instant) ? 1 : 0.001;
        Problem = new Problem([.. trains.Select(Compile)], [.. resources.Keys]);
    }

    /// <summary>In seconds: one, unless some time is not a whole second.</summary>
    public double Unit { get; }

    public Problem Problem { get; }

    public Plan ToPlan(List<Start> events, bool holdsAtOrigin)
    {
        ILookup<int, Start> starts = events.ToLookup(start => start.Train);
        Plan plan = new Dispatcher(holdsAtOrigin).Dispatch(trains.Select((train, index) => TimingOf(index, [.. starts[index]], holdsAtOrigin)));
        ILookup<Rail, (Timing Timing, int Leg)> users = plan.Timings.SelectMany(timing => timing.Train.Route.Rails.Select((rail, leg) => (rail, timing, leg))).ToLookup(use => use.rail, use => (use.timing, use.leg));
        ILookup<(Freight, int), Hold> repairs = plan.Holds.ToLookup(hold => (hold.Second, hold.Node));
        return plan with
        {
            Holds =
            [
                .. from timing in plan.Timings
                   from node in Enumerable.Range(0, timing.Train.Route.Legs)
                   let seconds = timing.Waits[node] - repairs[(timing.Train, node)].Sum(hold => hold.Seconds)
                   where seconds > Freight.Instant
                   from hold in Explain(timing, node, seconds, users)
                   select hold,
                .. plan.Holds,
            ],
        };
    }

    /// <summary>A wait is for the train that it then follows most closely onto a single track or, failing that, to a platform. Those that use that track before it get their shares.</summary>
    private static IEnumerable<Hold> Explain(Timing timing, int node, double seconds, ILookup<Rail, (Timing Timing, int Leg)> users)
    {
        Route route = timing.Train.Route;
        var ahead = (from leg in Enumerable.Range(node, route.Legs - node)
                     from use in users[route.Rails[leg]]
                     let gap = timing.Enters(leg) - use.Timing.Arrivals[use.Leg + 1]
                     where use.Timing != timing
                     let isBinding = route.Rails[leg].Tracks == 1 && gap is > -Freight.Instant and < ReleaseSeconds + 1
                     orderby isBinding descending, isBinding ? leg : Math.Abs(gap)
                     select new { leg, use.Timing.Train, isBinding }).FirstOrDefault();
        int contested = ahead?.leg ?? node;
        (double from, double to) = (timing.Enters(contested) - seconds, timing.Enters(contested));
        foreach ((Freight first, double clear) in users[route.Rails[contested]].Where(use => ahead?.isBinding == true && use.Timing != timing)
            .Select(use => (use.Timing.Train, Clear: use.Timing.Arrivals[use.Leg + 1] + ReleaseSeconds)).Where(use => use.Clear > from + 1 && use.Clear < to - 1).OrderBy(use => use.Clear))
        {
            yield return new Hold(first, timing.Train, contested, node, clear - from, from = clear);
        }

        yield return new Hold(ahead?.Train ?? timing.Train, timing.Train, contested, node, to - from, to, IsForPlatform: ahead?.isBinding != true);
    }

    private long Units(double seconds) => (long)Math.Ceiling((seconds - Freight.Instant) / Unit);

    private Use Resource(string name, double release) => new(resources.TryAdd(name, resources.Count) ? resources.Count - 1 : resources[name], Units(release));

    private Operation[] Compile(Freight train)
    {
        // Each stage is a choice of operations, and leads to all of the next.
        List<(int? Leg, long Duration, Use[][] Choices)> stages = [(null, 0, [[]])];
        Use[] rail = [];
        foreach ((int index, Node node) in train.Route.Nodes.Index())
        {
            Use[] kept = index == train.Route.Legs || train.MayWaitAt(index) ? [] : rail;
            if (node.IsStation && node.Platforms < callers[node])
            {
                stages.Add((null, 0, [.. Enumerable.Range(1, node.Platforms).Select(platform => (Use[])[Resource($"{node.Name} platform {platform}", 1), .. kept])]));
            }
            else if (index > 0 && index < train.Route.Legs && rail.Length > 0 && train.MayWaitAt(index))
            {
                stages.Add((null, 0, [[]]));
            }

            rail = index < train.Route.Legs && train.Route.Rails[index] is { Tracks: 1 } single ? [Resource($"{single} (rail {single.Index + 1})", ReleaseSeconds)] : [];
            stages.Add(index < train.Route.Legs ? (index, Units(train.SecondsOn(index)), [rail]) : (null, 0, [[]]));
        }

        List<Operation> operations = [];
        foreach ((int index, (_, long duration, Use[][] choices)) in stages.Index())
        {
            int[] next = [.. Enumerable.Range(operations.Count + choices.Length, stages.ElementAtOrDefault(index + 1).Choices?.Length ?? 0)];
            operations.AddRange(choices.Select(uses => new Operation(next, duration, uses) { Earliest = index == 0 ? Units(train.Departure) : 0 }));
        }

        legs.Add([.. stages.SelectMany(stage => stage.Choices.Select(_ => stage.Leg))]);
        operations[^1].Costs.Add(new CostTerm(Units(train.Departure) + stages.Sum(stage => stage.Duration), train.Weight, 0));
        return [.. operations];
    }

    private Timing TimingOf(int index, List<Start> starts, bool holdsAtOrigin)
    {
        (Freight train, Operation[] operations) = (trains[index], Problem.Trains[index]);
        var timing = new Timing(train);
        foreach ((Start start, Start next) in starts.Zip(starts.Skip(1)))
        {
            // Time lost on a single track is lost before it; on double track or in a node, at the next leg's start if the train may wait there.
            int? leg = legs[index][start.Operation];
            int node = leg is { } on ? on + (train.Route.Rails[on].Tracks > 1 ? 1 : 0) : legs[index].Take(start.Operation).Count(before => before is not null);
            int safe = Enumerable.Range(0, Math.Min(node + 1, train.Route.Legs)).Last(place => place == 0 || (!holdsAtOrigin && train.MayWaitAt(place)));
            timing.Waits[safe] += (next.Time - start.Time - operations[start.Operation].Duration) * Unit;
        }

        return timing;
    }
}
