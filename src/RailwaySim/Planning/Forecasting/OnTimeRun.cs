using System.Runtime.CompilerServices;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Forecasting;

/// <summary>
/// How a train that does not always run flat out takes and frees track when it is on time. Paths have the durations of a train
/// that is late, and the forecast bends them to these times. Any number of threads may use one.
/// </summary>
internal sealed class OnTimeRun
{
    private readonly Itinerary itinerary;
    private readonly TrainPath usual;
    private readonly SimTime timestep;
    private readonly WorkingTimes working;
    private readonly OnTimePattern pattern;
    private readonly PathTimes onUsual;
    private readonly long ticksAfterPattern;

    public OnTimeRun(Itinerary itinerary, TrainPath usual, Clock clock, OnTimePattern.Catalogue patterns)
    {
        this.itinerary = itinerary;
        this.usual = usual;
        timestep = clock.Timestep;
        working = new WorkingTimes(itinerary, usual, new Clock(timestep));
        pattern = patterns.Of(itinerary, usual, working);
        onUsual = pattern.On(usual);
        ticksAfterPattern = OnTimePattern.DepartureOf(itinerary, clock) - pattern.Departure;
    }

    /// <summary>The train's working times, unless its itinerary or its usual way has been replaced since.</summary>
    public WorkingTimes? WorkingTimesFor(Itinerary present, TrainPath presentUsual) =>
        present == itinerary && presentUsual == usual ? working : null;

    /// <summary>How long a step takes on time.</summary>
    public SimTime DurationOf(TrainPath path, int step) =>
        TimeAt(TimesOn(path).Ended[step]) - TimeAt(TimesOn(path).Granted[step]);

    /// <summary>How long a step takes if it is granted at a time.</summary>
    /// <param name="flatOut">How long it takes a late train, with the restrictions at that time.</param>
    public SimTime DurationOf(TrainPath path, int step, PlanTime granted, SimTime flatOut)
    {
        PathTimes times = TimesOn(path);
        var onTime = new Period(TimeAt(times.Granted[step]), TimeAt(times.Ended[step]));
        return onTime.LengthFrom(granted, path.Steps[step].Duration, flatOut);
    }

    /// <summary>How long after the grant of its last step a hold is freed, if that grant is at a time.</summary>
    /// <param name="flatOut">How long that takes a late train, with the restrictions at that time.</param>
    public SimTime ClearingOf(TrainPath path, int hold, PlanTime granted, SimTime flatOut) =>
        ClearingPeriod(path, hold).LengthFrom(granted, path.Holds[hold].Clearing, flatOut);

    /// <summary>From the grant of a hold's last step until it is freed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Period ClearingPeriod(TrainPath path, int hold)
    {
        PathTimes times = TimesOn(path);
        Tick granted = times.Granted[path.Holds[hold].FreedAfter];
        return new Period(TimeAt(granted), TimeAt(Tick.Max(granted, times.Freed[hold])));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PathTimes TimesOn(TrainPath path) => path == usual ? onUsual : pattern.On(path);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PlanTime TimeAt(Tick tick) => new((tick.Number + ticksAfterPattern) * timestep.Microseconds);

    /// <summary>From a grant to something that follows from it, for a train that is on time.</summary>
    internal readonly record struct Period(PlanTime From, PlanTime To)
    {
        /// <summary>How long it lasts from another grant. It never ends earlier than on time.</summary>
        /// <param name="unrestricted">How long it lasts flat out on a clear line.</param>
        /// <param name="flatOut">The same with the restrictions at that time.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public SimTime LengthFrom(PlanTime granted, SimTime unrestricted, SimTime flatOut)
        {
            // A slower train asks nearer to a block, so it may be through sooner after the grant. That fades as it gets late.
            SimTime late = SimTime.Max(SimTime.Zero, granted - From);
            SimTime saved = SimTime.Max(SimTime.Zero, unrestricted - (To - From) - late);
            return SimTime.Max(To - granted, flatOut - saved);
        }
    }
}
