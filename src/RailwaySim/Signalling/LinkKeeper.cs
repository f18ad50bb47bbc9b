using RailwaySim.Planning;
using RailwaySim.Planning.Linking;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Signalling;

/// <summary>Why a train that is otherwise ready does not ask to leave yet.</summary>
/// <param name="Until">
/// When it is to look again, unless it is told to sooner. Never for a vehicle that is still under way.
/// </param>
internal readonly record struct LinkWait(Obstruction Obstruction, PlanTime Until);

/// <summary>Holds trains for their vehicles and their connections, and keeps the record of both in the plan.</summary>
internal sealed class LinkKeeper(Plan plan, IReadOnlyList<Authority> trains)
{
    /// <summary>A train has come to a stand at a node, for a call or at its destination.</summary>
    /// <returns>The trains that may be holding for it.</returns>
    public IEnumerable<int> NoteArrival(int feeder, int node, PlanTime now)
    {
        List<int>? holding = null;
        foreach (ConnectionLink link in plan[feeder].Schedule.Links!.Fed)
        {
            if (link.FeederNode == node)
            {
                Set(link, plan[link.Train].ConnectionOf(link) with { FeederArrivedAt = now });
                holding ??= [];
                holding.Add(link.Train);
            }
        }

        return holding ?? Enumerable.Empty<int>();
    }

    /// <summary>Settles the connections that a train no longer waits for.</summary>
    /// <param name="ready">When it could have left but for its links.</param>
    /// <returns>Null if it may ask to leave.</returns>
    public LinkWait? WaitOf(Authority train, PlanTime ready, PlanTime now)
    {
        TrainSchedule schedule = plan[train.TrainIndex].Schedule;
        Place place = Place.Of(train.Route.Nodes[train.NodeAhead]);
        LinkWait? wait = null;
        for (int vehicle = 0; train.Granted == 0 && vehicle < schedule.Links!.Vehicles.Count; vehicle++)
        {
            VehicleLink link = schedule.Links.Vehicles[vehicle];
            PlanTime turned = (plan[link.Vehicle].LeftAt ?? PlanTime.Never).After(schedule.InWholeTicks(link.Line.Turn));
            if (turned > ready)
            {
                ready = turned;
                wait = new LinkWait(new Obstruction(WaitReason.Vehicle, place, trains[link.Vehicle]), turned);
            }
        }

        if (ready > now)
        {
            return wait;
        }

        return schedule.Links!.Awaited.Count == 0 ? null : ConnectionWaitOf(train, place, ready, now);
    }

    /// <returns>The connections that were open and are now cancelled.</returns>
    public List<ConnectionLink> Cancel(int train, int? feeder)
    {
        List<ConnectionLink> open = plan[train]
            .Schedule.Links?.Awaited.FindAll(link => (feeder ?? link.Feeder) == link.Feeder && IsOpen(link))
            ?? [];
        open.ForEach(link => Settle(link, ConnectionStatus.Cancelled));
        return open;
    }

    private bool IsOpen(ConnectionLink link) => plan[link.Train].ConnectionOf(link).Status == ConnectionStatus.Open;

    private LinkWait? ConnectionWaitOf(Authority train, Place place, PlanTime ready, PlanTime now)
    {
        TrainSchedule schedule = plan[train.TrainIndex].Schedule;
        List<ConnectionLink> open = schedule.Links!.Awaited.FindAll(link => link.Node == train.NodeAhead && IsOpen(link));
        LinkWait? wait = null;
        foreach (ConnectionLink link in open)
        {
            PlanTime givesUp =
                link.Line.MostWait == SimTime.Zero ? ready : ready.After(schedule.InWholeTicks(link.Line.MostWait));
            PlanTime until = PlanTime.Min(ChangedAt(link), givesUp);
            if (until > (wait?.Until ?? now))
            {
                wait = new LinkWait(new Obstruction(WaitReason.Connection, place, trains[link.Feeder]), until);
            }
        }

        // A connection that was given up is still made if the train stands long enough for another.
        if (wait is null)
        {
            open.ForEach(link => Settle(link, ChangedAt(link) <= now ? ConnectionStatus.Made : ConnectionStatus.Missed));
        }

        return wait;
    }

    private PlanTime ChangedAt(ConnectionLink link)
    {
        bool hasPassedUnnoted = trains[link.Feeder].NodeAhead > link.FeederNode;
        PlanTime arrival = plan[link.Train].ConnectionOf(link).FeederArrivedAt
            ?? (hasPassedUnnoted ? PlanTime.Past : PlanTime.Never);
        return arrival.After(plan[link.Train].Schedule.InWholeTicks(link.Line.Change));
    }

    private void Settle(ConnectionLink link, ConnectionStatus status) =>
        Set(link, plan[link.Train].ConnectionOf(link) with { Status = status });

    /// <summary>The array is replaced and not changed, because the days of a study start from one plan.</summary>
    private void Set(ConnectionLink link, ConnectionState state)
    {
        ref PlannedTrain train = ref plan.Change(link.Train);
        train.Connections = [.. train.Connections ?? new ConnectionState[train.Schedule.Itinerary.Service.Connections.Count]];
        train.Connections[link.Number] = state;
    }
}
