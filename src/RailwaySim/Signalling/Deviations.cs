using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;

namespace RailwaySim.Signalling;

[Flags]
internal enum Deviation : byte
{
    None = 0,

    /// <summary>The train is earlier or later than the forecast has it.</summary>
    Timing = 1,

    /// <summary>A disruption on its way has begun or been called off.</summary>
    Line = 2,
}

/// <summary>
/// Notes the trains for which the forecast is out of date, which is cheap, and brings it up to date when somebody needs it.
/// </summary>
internal sealed class Deviations(Forecast forecast, IReadOnlyList<Authority> trains)
{
    private readonly Plan plan = forecast.Plan;
    private readonly List<int> noted = [];
    private GrowingArray<Deviation> kinds = new(trains.Count);
    private GrowingArray<bool> isRestricted = new(0);

    public Deviation Of(int train) => kinds[train];

    public void Note(int train, Deviation kind)
    {
        if (kinds[train] == Deviation.None && kind != Deviation.None)
        {
            noted.Add(train);
        }

        kinds[train] |= kind;
    }

    /// <summary>Notes the trains that are planned to meet a restriction.</summary>
    /// <returns>Whether there are any.</returns>
    public bool NoteThoseMeeting(Restriction restriction)
    {
        MarkZones(restriction, true);
        bool isMet = false;
        for (int train = 0; train < plan.TrainCount; train++)
        {
            if (plan[train].IsPlanned && Meets(train, restriction))
            {
                Note(train, Deviation.Line);
                isMet = true;
            }
        }

        MarkZones(restriction, false);
        return isMet;
    }

    public void CatchUp()
    {
        noted.Sort();
        foreach (int train in noted)
        {
            if (plan[train].IsPlanned)
            {
                CatchUp(trains[train]);
                if (kinds[train].HasFlag(Deviation.Line))
                {
                    forecast.MarkStale(train);
                }
            }

            kinds[train] = Deviation.None;
        }

        noted.Clear();
        forecast.Update();
    }

    /// <summary>Tells the plan when a train will ask for its next step, by what it is doing now.</summary>
    public void Expect(Authority train)
    {
        ref PlannedTrain planned = ref plan.Change(train.TrainIndex);
        planned.ExpectedStep = train.Granted;
        planned.ExpectedAt = NextRequestOf(train);
    }

    public PlanTime NextRequestOf(Authority train)
    {
        // A train that is kept at the node ahead still asks when it gets there.
        PlannedTrain planned = plan[train.TrainIndex] with { KeptAtNode = -1 };
        return train.IsAsking ? forecast.Now
            : train.StandsUntil is { } until ? until
            : train.Granted == 0 ? planned.Schedule.Departure
            : forecast.ReadyButForLinks(in planned, planned.Path, train.Granted - 1, train.GrantedAt);
    }

    private void MarkZones(Restriction restriction, bool isMarked)
    {
        foreach (ZoneId zone in restriction.Zones)
        {
            isRestricted[zone.Index] = isMarked;
        }
    }

    private bool Meets(int train, Restriction restriction)
    {
        TrainPath path = plan[train].Path;
        int first = Math.Max(0, plan[train].Granted - 1);
        if (plan[train].Schedule.Departure > restriction.End || forecast.ArrivalOf(train) < restriction.Start)
        {
            return false;
        }

        foreach (ref readonly Step step in path.Steps.AsSpan(first))
        {
            if (isRestricted[step.Zone.Index])
            {
                return true;
            }
        }

        return false;
    }

    private void CatchUp(Authority train)
    {
        int index = train.TrainIndex;
        Expect(train);
        if (train.Granted == 0)
        {
            forecast.MarkStale(index, 0);
            return;
        }

        // What the train will free without a further grant is not free yet, so it cannot be free before the train moves.
        PlanTime moves = PlanTime.Max(forecast.Now, train.StandsUntil ?? PlanTime.Past);
        plan.SetTime(index, train.Granted - 1, train.GrantedAt);
        foreach (HeldResource held in train.Held)
        {
            // A platform without a limit is held only in a run that is logged, and logging must change nothing.
            ref readonly Hold hold = ref plan[index].Path.Holds[held.Hold];
            if (held.Resource.Exists && hold.FreedAfter < train.Granted)
            {
                PlanTime granted = PlanTime.Min(plan.TimeOf(index, hold.FreedAfter), train.GrantedAt);
                plan.SetTime(index, hold.FreedAfter, PlanTime.Max(granted, moves.IsNever ? moves : moves - hold.Clearing));
                forecast.MarkStaleAfter(index, hold.FreedAfter);
            }
        }

        forecast.MarkStaleAfter(index, train.Granted - 1);
    }
}
