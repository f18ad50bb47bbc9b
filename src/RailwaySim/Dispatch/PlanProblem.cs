using RailwaySim.Collections;
using RailwaySim.Solving;
using RailwaySim.Track;

namespace RailwaySim.Dispatch;

/// <summary>
/// Freight as a DISPLIB problem, and the way back. The model lets a train stand anywhere, which the plan does not; such a
/// wait is moved back to the last safe place, and the dispatcher checks the result. So the model's best is a bound on any
/// plan that keeps its release times.
/// </summary>
internal sealed class PlanProblem
{
    public const double ReleaseSeconds = 60;

    private const double PlatformReleaseSeconds = 1;

    private readonly List<Freight> trains;
    private readonly Numbering<string> resources = new();
    private readonly Dictionary<Node, int> callers;

    // For each train and operation, the leg that it runs, if any.
    private readonly List<List<int?>> legs = [];

    public PlanProblem(IEnumerable<Freight> all)
    {
        trains = [.. all.OrderBy(train => train.Departure)];
        callers = trains.SelectMany(train => train.Route.Nodes.Distinct()).CountBy(node => node).ToDictionary();
        IEnumerable<double> times = trains.SelectMany(train =>
            Enumerable.Range(0, train.Route.Legs).Select(train.SecondsOn).Append(train.Departure)
        );
        Unit = times.All(seconds => Math.Abs(seconds - Math.Round(seconds)) < Freight.Instant) ? 1 : 0.001;
        Problem = new Problem([.. trains.Select(Compile)], [.. resources.Items]);
    }

    /// <summary>The problem's unit of time in seconds: one, or a thousandth if some time is not a whole second.</summary>
    public double Unit { get; }

    public Problem Problem { get; }

    public FreightSchedule ToPlan(List<Start> events, bool holdsAtOrigin)
    {
        ILookup<int, Start> starts = events.ToLookup(start => start.Train);
        FreightSchedule plan = new Dispatcher(holdsAtOrigin).Repair(
            [.. trains.Select((_, index) => TimingOf(index, [.. starts[index]], holdsAtOrigin))]
        );
        return plan with { Holds = [.. new WaitReasons(plan).All(), .. plan.Holds] };
    }

    private long Units(double seconds) => (long)Math.Ceiling((seconds - Freight.Instant) / Unit);

    private Use Resource(string name, double release) => new(resources.Of(name), Units(release));

    private Operation[] Compile(Freight train)
    {
        List<OperationChoice> choices = ChoicesOf(train);
        List<Operation> operations = [];
        foreach ((int index, OperationChoice choice) in choices.Index())
        {
            int nextCount = choices.ElementAtOrDefault(index + 1)?.Alternatives.Length ?? 0;
            int[] next = [.. Enumerable.Range(operations.Count + choice.Alternatives.Length, nextCount)];
            operations.AddRange(
                choice.Alternatives.Select(uses => new Operation(next, choice.Duration, uses)
                {
                    Earliest = index == 0 ? Units(train.Departure) : 0,
                })
            );
        }

        legs.Add([.. choices.SelectMany(choice => choice.Alternatives.Select(_ => choice.Leg))]);
        long unhindered = Units(train.Departure) + choices.Sum(choice => choice.Duration);
        operations[^1].Costs.Add(new CostTerm(unhindered, train.Weight, 0));
        return [.. operations];
    }

    private List<OperationChoice> ChoicesOf(Freight train)
    {
        Use[] nothing = [];
        var clearOfAll = new OperationChoice([nothing]);
        List<OperationChoice> choices = [clearOfAll];
        Use[] rail = [];
        foreach ((int index, Node node) in train.Route.Nodes.Index())
        {
            // A train that may not wait in a node keeps the rail behind it.
            bool isLast = index == train.Route.Legs;
            Use[] kept = isLast || train.MayWaitAt(index) ? [] : rail;
            if (node.IsStation && node.Platforms < callers[node])
            {
                Use[] At(int platform) => [Resource($"{node.Name} platform {platform}", PlatformReleaseSeconds), .. kept];
                choices.Add(new OperationChoice([.. Enumerable.Range(1, node.Platforms).Select(At)]));
            }
            else if (!isLast && rail.Length > 0 && train.MayWaitAt(index))
            {
                choices.Add(clearOfAll);
            }

            rail =
                !isLast && train.Route.Rails[index] is { Tracks: 1 } single
                    ? [Resource($"{single} (rail {single.Index + 1})", ReleaseSeconds)]
                    : [];
            choices.Add(isLast ? clearOfAll : new OperationChoice([rail], index, Units(train.SecondsOn(index))));
        }

        return choices;
    }

    private Timing TimingOf(int index, List<Start> starts, bool holdsAtOrigin)
    {
        Freight train = trains[index];
        Operation[] operations = Problem.Trains[index];
        var timing = new Timing(train);
        foreach ((Start start, Start next) in starts.Zip(starts.Skip(1)))
        {
            // Time lost on a single track is lost before it; on double track or in a node, at the next leg's start if the
            // train may wait there.
            int node = legs[index][start.Operation] is { } leg
                ? leg + (train.Route.Rails[leg].Tracks > 1 ? 1 : 0)
                : legs[index].Take(start.Operation).Count(before => before is not null);
            int safe = holdsAtOrigin ? 0 : Enumerable.Range(0, Math.Min(node + 1, train.Route.Legs)).Last(train.MayWaitAt);
            timing.Waits[safe] += (next.Time - start.Time - operations[start.Operation].Duration) * Unit;
        }

        return timing;
    }

    /// <summary>A choice of operations, each of which leads to all those of the next choice.</summary>
    private sealed record OperationChoice(Use[][] Alternatives, int? Leg = null, long Duration = 0);
}
