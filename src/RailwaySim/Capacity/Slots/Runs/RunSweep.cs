using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots.Runs;

/// <summary>How a run begins: from which stand, with which option, and when.</summary>
internal sealed record RunStart(RunJoint From, int Option, Tick Leaves);

/// <summary>
/// For each option of one non-stop run, all the ticks at which the train can be granted it without meeting another.
/// </summary>
internal sealed class RunSweep(NonStopRun run, SlotContext context, bool keepsUsualWay)
{
    private readonly Dictionary<int, TickSet> grants = [];

    // For each option, the ticks at which the train can be ready for it, by the option before. That is -1 at the origin.
    private readonly Dictionary<int, List<EarlierOption>> earlierOptions = [];

    public NonStopRun Run => run;

    /// <summary>The options with which the run can end.</summary>
    public List<int> Ends { get; } = [];

    /// <summary>How near to its end the train can get.</summary>
    public Length LeastDistanceLeft { get; private set; } = run.Length;

    /// <summary>When the train is ready to go on, or has arrived, if it ends with an option.</summary>
    public TickSet ReadyAfter(int option) => grants[option].Later(run.TicksOf(option));

    /// <param name="departures">When the train can set off from a stand.</param>
    /// <param name="latestAt">For a node, the last tick at which it is of any use to get there.</param>
    public void Sweep(Func<RunJoint, TickSet> departures, Func<int, Tick> latestAt)
    {
        if (run.From.Node == 0)
        {
            Offer(-1, departures(RunJoint.OffTheNetwork));
        }

        for (int option = 0; option < run.Ways.Count; option++)
        {
            if (run.EndsAt(option, run.From))
            {
                Offer(option, Keep(run.KeptAt(option), departures(run.JointAt(option))));
            }
            else if (earlierOptions.TryGetValue(option, out List<EarlierOption>? ways))
            {
                TickSet ready = ways.Aggregate(TickSet.Empty, (all, way) => all.With(way.Ready));
                Take(option, ready.UpTo(latestAt(run.NodeOf(option))));
            }
        }
    }

    /// <summary>Follows the run back from a tick of <see cref="ReadyAfter"/>. The usual way wins a tie.</summary>
    public RunStart Retrace(int option, Tick ready)
    {
        while (true)
        {
            ready -= run.TicksOf(option);
            Tick granted = ready;
            int before = earlierOptions[option]
                .Where(way => way.Ready.Contains(granted))
                .MinBy(way => !IsUsual(way.Before))!.Before;
            if (before < 0 || run.EndsAt(before, run.From))
            {
                return new RunStart(before < 0 ? RunJoint.OffTheNetwork : run.JointAt(before), option, granted);
            }

            option = before;
        }
    }

    public bool IsUsual(int option) => option < 0 || run.Ways[option].Path == run.Ways.Usual;

    private void Take(int option, TickSet ready)
    {
        StepOption step = run.Ways[option];
        TickSet granted = Keep(run.NeedsOf(option), context.Works.OpenFor(step.Path, step.Step, ready));
        if (granted.IsEmpty)
        {
            return;
        }

        grants[option] = granted;
        LeastDistanceLeft = run.DistanceLeft(option) < LeastDistanceLeft ? run.DistanceLeft(option) : LeastDistanceLeft;
        if (run.EndsAt(option, run.To))
        {
            Ends.Add(option);
        }
        else
        {
            Offer(option, ReadyAfter(option));
        }
    }

    private TickSet Keep(IEnumerable<Need> needs, TickSet ticks)
    {
        if (ticks.IsEmpty)
        {
            return ticks;
        }

        foreach (Need need in needs)
        {
            ticks = context.Taken.FreeFor(need.Hold, need.Ticks, ticks);
        }

        return ticks;
    }

    /// <summary>A passing track and the other direction's are not for a timetable to count on.</summary>
    private void Offer(int before, TickSet ready)
    {
        for (int choice = 0; !ready.IsEmpty && choice < run.Ways.CountAfter(before); choice++)
        {
            int next = run.Ways.After(before, choice);
            if (run.Ways[next] is { Passes: null, InsteadOf: null } && (!keepsUsualWay || IsUsual(next)))
            {
                earlierOptions.TryAdd(next, []);
                earlierOptions[next].Add(new EarlierOption(before, ready));
            }
        }
    }

    private sealed record EarlierOption(int Before, TickSet Ready);
}
