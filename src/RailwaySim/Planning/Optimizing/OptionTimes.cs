using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>
/// The times of one option of a train, as the fixed numbers that the solver needs. Real durations depend on the time of the
/// grant, through restrictions and the timetable's pace. These are the durations at about the time that is planned now.
/// </summary>
internal sealed class OptionTimes
{
    /// <param name="around">The planned time of the grant or, off the planned way, an estimate of it.</param>
    public OptionTimes(Forecast forecast, int train, StepOption option, PlanTime around, bool isPlanned)
    {
        ref readonly PlannedTrain planned = ref forecast.Plan[train];
        Restrictions restrictions = forecast.Restrictions;
        Path = option.Path;
        Step = option.Step;
        IsPlanned = isPlanned;
        PlanTime granted = isPlanned ? around : restrictions.Opening(Path, Step, around);
        Ready = forecast.ReadyButForLinks(in planned, Path, Step, granted);
        Duration = SimTime.Min(restrictions.DurationOf(Path, Step, granted), Ready - granted);
        EarliestOfNext = forecast.ReadyButForLinks(in planned, Path, Step, PlanTime.Past);

        // A train that is planned to come after a closure stays after it.
        Earliest = restrictions.LastReopening(Path.Steps[Step].Zone, granted);
    }

    public TrainPath Path { get; }

    public int Step { get; }

    /// <summary>Whether the option is on the planned way. The path is then the train's own.</summary>
    public bool IsPlanned { get; }

    public PlanTime Earliest { get; }

    public SimTime Duration { get; }

    /// <summary>About when the train asks for the next step.</summary>
    public PlanTime Ready { get; }

    /// <summary>What the timetable demands of the next step, however early this one is.</summary>
    public PlanTime EarliestOfNext { get; }
}
