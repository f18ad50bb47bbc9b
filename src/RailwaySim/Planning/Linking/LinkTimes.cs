using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Linking;

/// <summary>Saved states store these by name.</summary>
internal enum ConnectionStatus : byte
{
    Open,
    Made,
    Missed,
    Cancelled,
}

internal readonly record struct ConnectionState(ConnectionStatus Status, PlanTime? FeederArrivedAt);

/// <summary>
/// What links do to the forecast. A train waits for its vehicles for as long as that takes, so those links are part of the order
/// that has no cycle. It waits for a connection only so long, so connections only ever move times.
/// </summary>
internal sealed class LinkTimes(Forecast forecast)
{
    /// <summary>
    /// A train that holds for a feeder stuck behind it is timed again and again until it gives up, so that must be soon.
    /// </summary>
    private static readonly SimTime LongestWait = SimTime.FromMinutes(120);

    private readonly Plan plan = forecast.Plan;

    /// <summary>When a train's vehicles are ready for it.</summary>
    public PlanTime VehiclesReadyFor(in PlannedTrain train)
    {
        PlanTime ready = PlanTime.Past;
        foreach (VehicleLink link in train.Schedule.Links!.Vehicles)
        {
            ready = PlanTime.Max(ready, ReadyBy(in train, link));
        }

        return ready;
    }

    /// <summary>When the vehicles that one link brings are ready for a train.</summary>
    public PlanTime ReadyBy(in PlannedTrain train, VehicleLink link)
    {
        PlanTime arrival = plan[link.Vehicle].LeftAt
            ?? (plan[link.Vehicle].IsPlanned ? forecast.ArrivalOf(link.Vehicle) : PlanTime.Never);
        return arrival.After(train.Schedule.InWholeTicks(link.Line.Turn));
    }

    /// <summary>When a train leaves a node at which it would be ready but for its connections.</summary>
    public PlanTime AfterConnections(in PlannedTrain train, int node, PlanTime ready)
    {
        PlanTime leaves = ready;
        foreach (ConnectionLink link in train.Schedule.Links!.Awaited)
        {
            if (link.Node == node && ChangedBy(in train, link) is { } changed)
            {
                PlanTime givesUp = ready.After(train.Schedule.InWholeTicks(SimTime.Min(link.Line.MostWait, LongestWait)));
                leaves = PlanTime.Max(leaves, PlanTime.Min(changed, givesUp));
            }
        }

        return leaves;
    }

    /// <summary>When the passengers of a connection have changed. Null if the train does not wait for them.</summary>
    public PlanTime? ChangedBy(in PlannedTrain train, ConnectionLink link) =>
        train.ConnectionOf(link) is { Status: ConnectionStatus.Open } state && link.Line.MostWait != SimTime.Zero
            ? (state.FeederArrivedAt ?? FeederArrival(link)).After(train.Schedule.InWholeTicks(link.Line.Change))
            : null;

    /// <summary>
    /// The time until which the vehicles of a turnaround keep their platform, if one of them arrives at a given time. For a train
    /// that is still to be fitted, that is an estimate.
    /// </summary>
    public PlanTime Handover(Turnaround turnaround, PlanTime arrival)
    {
        PlanTime end = arrival;
        foreach (int train in turnaround.Leaving)
        {
            ref readonly PlannedTrain leaving = ref plan[train];
            if (leaving.StartsStabled || leaving.Granted > 0 || leaving.LeftAt is not null)
            {
                continue;
            }

            end = PlanTime.Max(
                end,
                leaving.IsPlanned ? plan.TimeOf(train, 0).After(SimTime.Zero) : EstimatedClearing(in leaving, arrival)
            );
        }

        return end;
    }

    /// <summary>Has all that links make wait for a step timed again in the next update.</summary>
    public void MarkStaleAfter(int train, int step)
    {
        ref readonly PlannedTrain planned = ref plan[train];
        LinksOfTrain links = planned.Schedule.Links!;
        foreach (ConnectionLink link in links.Fed)
        {
            if (link.FeederNode == planned.Path.Steps[step].Node && planned.Path.Steps[step].Stands && plan[link.Train].IsPlanned)
            {
                forecast.MarkStale(link.Train, plan[link.Train].Path.StepTo(link.Node) + 1);
            }
        }

        if (step == planned.Path.LastStep)
        {
            foreach (VehicleLink link in links.Next)
            {
                if (plan[link.Train].IsPlanned)
                {
                    forecast.MarkStale(link.Train, 0);
                }
            }

            MarkStaleBehind(links.AtDestination);
        }

        if (step == 0)
        {
            MarkStaleBehind(links.AtOrigin);
        }
    }

    /// <summary>Has the trains that are next on the platform of a turnaround timed again.</summary>
    public void MarkStaleBehind(Turnaround? turnaround)
    {
        if (turnaround is null)
        {
            return;
        }

        foreach (ReservationId id in forecast.Berths.ReservationsOf(turnaround))
        {
            if (plan.After(id) is { Exists: true } next)
            {
                forecast.MarkStale(plan.TrainOf(next), plan.HoldOf(next).Step);
            }
        }
    }

    private static PlanTime EstimatedClearing(in PlannedTrain leaving, PlanTime arrival)
    {
        SimTime turn = SimTime.Zero;
        foreach (VehicleLink link in leaving.Schedule.Links!.Vehicles)
        {
            turn = SimTime.Max(turn, link.Line.Turn);
        }

        Hold[] holds = leaving.Schedule.Usual.Holds;
        SimTime clearing = holds.Length > 0 && holds[0].Kind == HoldKind.OriginPlatform ? holds[0].Clearing : SimTime.Zero;
        return PlanTime.Max(leaving.Schedule.Departure, arrival.After(leaving.Schedule.InWholeTicks(turn))).After(clearing);
    }

    private PlanTime FeederArrival(ConnectionLink link)
    {
        ref readonly PlannedTrain feeder = ref plan[link.Feeder];
        int step = feeder.Path.StepTo(link.FeederNode);
        SimTime dwell = feeder.Schedule.Itinerary.DwellAt(link.FeederNode);
        if (feeder.IsPlanned && step >= feeder.Granted - 1)
        {
            return forecast.EndOfStep(link.Feeder, step) - dwell;
        }

        // A feeder that has passed without a note of it did so before this train was put into the run.
        return feeder.Granted > step ? PlanTime.Past
            : feeder.LeftAt is not null ? PlanTime.Never
            : feeder.Schedule.AloneAt(feeder.Path, step).After(feeder.Path.Steps[step].Duration) - dwell;
    }
}
