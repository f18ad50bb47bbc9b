using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning.Linking;
using RailwaySim.PlanTraffic;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Blocking;

/// <summary>A part of a train's path. A platform or junction of a network file has no length.</summary>
internal readonly record struct PathExtent(Position From, Position To);

/// <summary>The time for which one hold of one train keeps a resource from all others.</summary>
/// <param name="Number">The number of the hold on the train's path.</param>
internal readonly record struct BlockingTime(BlockingTrain Train, int Number)
{
    public ref readonly Hold Hold => ref Train.Path.Holds[Number];

    public Tick Granted => Train.Periods[Number].Granted;

    /// <summary>The first tick at which another train can be granted the resource without a wait.</summary>
    public Tick FreeAgain => Train.Periods[Number].Freed + Train.Day.Separation;

    public SimTime Begin => Exactly(Granted, Train.Path.Profile.Signals?.WarningPointFor(Train.Path.StartOf(Hold.Step))) - Lead;

    public SimTime End =>
        Exactly(Train.Periods[Number].Freed, Train.Path.FreedInPassing(in Hold)) + Clock.DurationOf(Train.Day.Separation) - Lead;

    /// <summary>
    /// Who holds the resource: the id of a turnaround, whose trains share it, or else a negative number of the train's own.
    /// </summary>
    public int Party => Berths.TurnaroundOf(in Train.Day.FirstPlan.Plan[Train.Index], Train.Path, in Hold)?.Id ?? ~Train.Index;

    /// <summary>Where on the train's path the resource lies. A lock of a track plan lies along the step that takes it.</summary>
    public PathExtent Extent
    {
        get
        {
            TrainPath path = Train.Path;
            var step = new PathExtent(path.StartOf(Hold.Step), path.Steps[Hold.Step].End);
            return Hold.Kind switch
            {
                HoldKind.Section when ((PlanPath)path).Sections[Number] is var section => new PathExtent(
                    section.Start,
                    section.End
                ),
                HoldKind.Platform => step with { From = step.To },
                _ when Hold.Kind == HoldKind.Block || path is PlanPath => step,
                _ => step with { To = step.From },
            };
        }
    }

    private Clock Clock => Train.Day.Logbook.Clock;

    private SimTime Lead => Train.Path.Signalling.Lead;

    /// <summary>
    /// The engine acts on the first tick after the head has passed a place. A headway is the difference of two such times, so the
    /// moment between the ticks is taken, if passing that place was the cause.
    /// </summary>
    private SimTime Exactly(Tick tick, Position? cause)
    {
        SimTime onTheTick = Clock.TimeAt(tick);
        SimTime? passed = cause is { Nanometres: > 0 and long place } ? Train.Log.TimeReaching(place) : null;
        return passed <= onTheTick && passed > onTheTick - Clock.Timestep ? passed.Value : onTheTick;
    }
}
