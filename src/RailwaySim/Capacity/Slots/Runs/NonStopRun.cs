using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Planning.Forecasting;
using RailwaySim.PlanTraffic;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots.Runs;

/// <summary>A hold, and for how many ticks a train keeps it.</summary>
internal readonly record struct Need(Hold Hold, long Ticks);

/// <summary>A train between two runs. They can be joined in a stand only if they agree on what it holds there.</summary>
internal sealed record RunJoint(RunEnd End, string Resources = "")
{
    public static RunJoint OffTheNetwork { get; } = new(new RunEnd(0, Stands: true));
}

/// <summary>
/// The ways of a new train from one stand or passing point to the next, timed by the driver of the simulation. The train does
/// not wait in between, so each time is fixed by the time at which it sets off.
/// </summary>
internal sealed class NonStopRun
{
    private readonly Itinerary itinerary;
    private readonly Clock clock;
    private readonly WorkingTimes working;
    private readonly List<Restriction> slow;
    private readonly Dictionary<TrainPath, PathTimes> times = [];
    private readonly int firstNode;

    // By how many ticks the stand at the end is longer than the train's dwell.
    private readonly long longerStand;

    /// <param name="firstNode">Where on the train's whole route the itinerary begins.</param>
    public NonStopRun(
        Itinerary itinerary,
        int firstNode,
        RunEnd from,
        RunEnd to,
        SlotContext context,
        WantedTrain train,
        SimTime around
    )
    {
        this.itinerary = itinerary;
        this.firstNode = firstNode;
        clock = context.Clock;
        From = from;
        To = to;
        Ways = context.Model.WaysOf(itinerary, context.Model.UsualPath(itinerary));
        working = new WorkingTimes(itinerary, Ways.Usual, clock);
        slow = [.. context.Works.SlowAt(around)];
        longerStand = clock.TicksIn(train.LongerStandAt(to.Node));
    }

    public RunEnd From { get; }

    public RunEnd To { get; }

    public StepGraph Ways { get; }

    public Length Length => new(itinerary.Route.Offsets[To.Node - firstNode] - itinerary.Route.Offsets[From.Node - firstNode]);

    /// <summary>The node of the whole route at which an option ends, or else the next one.</summary>
    public int NodeOf(int option) => firstNode + StepOf(option).Node;

    /// <summary>Whether an option ends at one of the run's two ends.</summary>
    public bool EndsAt(int option, RunEnd end) => NodeOf(option) == end.Node && StepOf(option).EndsAtNode;

    /// <summary>How far the end of an option is from the end of the run.</summary>
    public Length DistanceLeft(int option) =>
        new Position(Ways[option].Path.Route.Offsets[To.Node - firstNode]) - StepOf(option).End;

    /// <summary>From the grant of an option until the train is ready for the next.</summary>
    public long TicksOf(int option)
    {
        StepOption taken = Ways[option];
        PathTimes timed = TimesOn(taken.Path);
        return timed.Ended[taken.Step] - timed.Granted[taken.Step] + (EndsAt(option, To) ? longerStand : 0);
    }

    /// <summary>
    /// What an option takes, and for how long. What the train keeps at its next stand counts until it is ready there.
    /// </summary>
    public IEnumerable<Need> NeedsOf(int option)
    {
        (TrainPath path, int step, _) = Ways[option];
        PathTimes timed = TimesOn(path);
        int stand = StandOn(path);
        for (int hold = path.HoldsBefore(step); hold < path.HoldsBefore(step + 1); hold++)
        {
            Tick freed = path.Holds[hold].FreedAfter > stand ? timed.Ended[stand] + longerStand : timed.Freed[hold];
            yield return new Need(path.Holds[hold], Math.Max(0, freed - timed.Granted[step]));
        }
    }

    /// <summary>What the train holds in the stand at the end of an option, and for how long after it has set off again.</summary>
    public List<Need> KeptAt(int option)
    {
        (TrainPath path, int step, _) = Ways[option];
        PathTimes timed = TimesOn(path);
        int next = EndsAt(option, From) ? StandOn(path) : step;
        List<Need> kept = [];
        for (int hold = path.Steps[step].OldestHold; path.Steps[step].Stands && hold < path.HoldsBefore(step + 1); hold++)
        {
            if (path.Holds[hold] is { Resource.Exists: true } held && held.FreedAfter > step)
            {
                Tick freed = held.FreedAfter > next ? timed.Ended[next] + longerStand : timed.Freed[hold];
                kept.Add(new Need(held, Math.Max(0, freed - timed.Granted[step + 1])));
            }
        }

        return kept;
    }

    public RunJoint JointAt(int option) =>
        new(
            EndsAt(option, From) ? From : To,
            string.Join(' ', KeptAt(option).Select(need => need.Hold.Resource.Index).Distinct().Order())
        );

    /// <summary>On a track plan, the platform at which an option ends.</summary>
    public string? PlatformAfter(int option) =>
        (Ways[option].Path as PlanPath)?.StepAt(Ways[option].Step).Visit?.Mark.Platform?.Id;

    /// <summary>The same for the platform from which the train starts with its first option.</summary>
    public string? PlatformBefore(int option) => (Ways[option].Path as PlanPath)?.FirstStand.Platform.Id;

    /// <summary>
    /// The step that ends in the run's last stand. A run that ends at speed has none before the end of its path.
    /// </summary>
    private int StandOn(TrainPath path) => To.Stands ? path.StepTo(To.Node - firstNode) : path.LastStep;

    private ref readonly Step StepOf(int option) => ref Ways[option].Path.Steps[Ways[option].Step];

    /// <summary>Where restrictions meet, the lowest is set last.</summary>
    private void SlowDown(LineConditions line)
    {
        foreach (Restriction works in slow.OrderByDescending(works => works.SpeedFactor))
        {
            Array.ForEach(works.Zones, zone => line.Set(zone, works.SpeedFactor, extraFriction: 0));
        }
    }

    private PathTimes TimesOn(TrainPath path)
    {
        if (!times.TryGetValue(path, out PathTimes? timed))
        {
            timed = PathTimer.OnTime(path, itinerary, working, clock.Timestep, SlowDown);
            times.Add(path, timed);
        }

        return timed;
    }
}
