using RailwaySim.Motion;
using RailwaySim.Motion.Pacing;
using RailwaySim.Units;

namespace RailwaySim.Paths.Times;

/// <param name="Profile">The fingerprint of the profile for which the pace was chosen.</param>
internal readonly record struct ChosenPace(Pace Pace, long Profile);

/// <summary>
/// Keeps one train to its working times. It chooses a pace at each start and passing point, and again when it is told that the
/// old one no longer holds. In between, the driver's closed forms apply.
/// </summary>
internal sealed class Pacer(WorkingTimes times, LineConditions line, Clock clock)
{
    private PaceFinder? finder;
    private TrainPath? pathOfFinder;

    /// <summary>For the node at which a run ends, the share by which it takes longer than the fastest, if any does.</summary>
    public Func<int, double>? SlowRunning { get; init; }

    /// <summary>Null when a new one is to be chosen at the next decision.</summary>
    public ChosenPace? Chosen { get; set; }

    /// <summary>Sets the driver's cruising speed for this tick.</summary>
    /// <param name="path">The way that the train expects to take.</param>
    public void Steer(IDriver driver, TrainPath path, Position position, TickSpeed speed)
    {
        if (Chosen is not { } chosen || position >= chosen.Pace.EndsAt)
        {
            chosen = new ChosenPace(Choose(path, new RunningState(position, speed, driver.State)), path.Profile.Fingerprint);
            Chosen = chosen;
        }

        driver.Cruise = chosen.Pace.CruiseAt(position);
    }

    /// <inheritdoc cref="Pace.Cut"/>
    public Movement Cut(in Movement movement) => Chosen!.Value.Pace.Cut(in movement);

    /// <summary>Whether any of some zones lies between the tail of the train and its next stand.</summary>
    public bool DependsOn(Predicate<ZoneId> zones, TrainPath path, Position position)
    {
        SpeedProfile profile = path.Profile;
        Position stand = times.GoalAt(path.Route.LegAt(position.Nanometres) + 1, path).NextStand;
        Position tail = position - path.Consist.Length;
        for (int segment = profile.CountBefore(stand) - 1; segment >= 0 && profile.StartOf(segment + 1) >= tail; segment--)
        {
            if (zones(profile[segment].Zone))
            {
                return true;
            }
        }

        return false;
    }

    private Pace Choose(TrainPath path, RunningState from)
    {
        int node = times.PointAfter(path.Route.LegAt(from.Position.Nanometres));
        Goal goal = times.GoalAt(node, path);
        Pace pace = Pace.FlatOut;
        if (SlowedGoalAt(node, path, from) is { } due)
        {
            TimedGoal? beyond = goal.IsStand ? null : TimedGoalAt(times.PointAfter(node), path);
            pace = beyond is null ? FinderOn(path).Find(from, due) : FinderOn(path).Find(from, due, beyond.Value);
        }

        return goal.IsStand ? pace : pace with { EndsAt = goal.Position };
    }

    private PaceFinder FinderOn(TrainPath path)
    {
        if (finder is null || pathOfFinder != path)
        {
            finder = new PaceFinder(path.Consist, path.Profile, line, clock);
            pathOfFinder = path;
        }

        return finder;
    }

    /// <summary>The working time at a node, or a later one if the train runs too slowly today to keep that.</summary>
    private TimedGoal? SlowedGoalAt(int node, TrainPath path, RunningState from)
    {
        TimedGoal? due = TimedGoalAt(node, path);
        if (SlowRunning?.Invoke(node) is not (> 0 and double share))
        {
            return due;
        }

        Goal goal = times.GoalAt(node, path);
        double fastest = FinderOn(path).FastestTicks(from, goal);
        double slowed = Math.Round(fastest * (1 + share));
        bool isSlowed = double.IsFinite(fastest) && slowed > fastest && !(due?.Ticks >= slowed);
        return isSlowed ? new TimedGoal(goal, slowed) : due;
    }

    private TimedGoal? TimedGoalAt(int node, TrainPath path) =>
        times.At(node) is { } tick ? new TimedGoal(times.GoalAt(node, path), tick - clock.Now.Number) : null;
}
