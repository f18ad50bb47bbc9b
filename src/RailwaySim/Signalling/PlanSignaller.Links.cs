using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Trains;

namespace RailwaySim.Signalling;

// Turnarounds and connections as they happen. A train whose vehicles keep their platform is parked when it arrives: it has
// finished, but it holds the platform until the last train that takes over from it has been granted its first step.
internal sealed partial class PlanSignaller
{
    /// <summary>What the plan knows of a train.</summary>
    public ref readonly PlannedTrain this[int train] => ref plan[train];

    public override bool HasLinks(int train) => plan[train].HasLinks;

    public override void NoteStand(Authority train)
    {
        foreach (int waiting in linkKeeper.NoteArrival(train.TrainIndex, train.NodeAhead, Now))
        {
            Context.Observer.LinkChanged(Context.Trains[waiting]);
        }
    }

    public override LinkWait? LinkWaitOf(Authority train, PlanTime ready) => linkKeeper.WaitOf(train, ready, Now);

    /// <summary>Lets a train leave without waiting for one feeder, or for any.</summary>
    /// <returns>The connections that this cancels.</returns>
    public List<ConnectionLink> CancelConnections(int train, int? feeder)
    {
        List<ConnectionLink> cancelled = linkKeeper.Cancel(train, feeder);
        if (cancelled.Count > 0)
        {
            deviations.Note(train, Deviation.Line);
            NoteDisturbance();
        }

        return cancelled;
    }

    /// <summary>The trains that a train's vehicles work next.</summary>
    public IEnumerable<int> NextOf(int train) => plan[train].Schedule.Links?.Next.Select(link => link.Train) ?? [];

    /// <summary>
    /// Takes a train that has not started out of the plan, with those that follow on from it, as its links will change.
    /// </summary>
    public void Unfit(int train)
    {
        StartPlanning();
        planner.Admission.Unfit(train);
        planner.Forecast.Update();
        FinishPlanning();
    }

    /// <summary>Fits the linked trains that the plan lacks.</summary>
    public void FitLinkedTrains()
    {
        StartPlanning();
        rule.Admit([.. Enumerable.Range(0, plan.TrainCount).Where(train => HasLinks(train) && plan[train].Granted == 0)]);
        FinishPlanning();
        ClearUnneededBerths();
    }

    private bool IsAwaited(Turnaround? turnaround) =>
        turnaround?.Leaving.Exists(train => plan[train] is { IsPlanned: true, Granted: 0, StartsStabled: false }) == true;

    /// <summary>Frees all that an arriving train holds but its platform.</summary>
    private void Park(Authority train)
    {
        plan.Change(train.TrainIndex).IsParked = true;
        for (int index = train.Held.Length - 1; index >= 0; index--)
        {
            if (!train.Path.IsKeptOnArrival(in train.Path.Holds[train.Held[index].Hold]))
            {
                Free(train, index);
            }
        }

        foreach (HeldResource held in train.Held)
        {
            WeighAgain(held.Resource.Exists ? plan.After(plan[train.TrainIndex].ReservationOf(held.Hold)) : ReservationId.None);
        }
    }

    /// <summary>Frees the platform of a turnaround, once no further train is to leave from it.</summary>
    private void ClearBerth(Turnaround? turnaround)
    {
        if (turnaround is null || IsAwaited(turnaround))
        {
            return;
        }

        foreach (int vehicle in turnaround.Arriving.Where(vehicle => plan[vehicle].IsParked))
        {
            base.Leave(Context.Trains[vehicle], hasArrived: true);
            plan.Change(vehicle).IsParked = false;
            plan.Change(vehicle).IsPlanned = false;
        }
    }

    /// <summary>For after planning that may have stabled trains, or have left them out.</summary>
    private void ClearUnneededBerths()
    {
        for (int train = 0; train < plan.TrainCount; train++)
        {
            ClearBerth(plan[train].IsParked ? plan[train].Schedule.Links?.AtDestination : null);
        }
    }

    /// <summary>Of portions that are to join, the first to come takes the platform first.</summary>
    private bool TryJoinFirst(ReservationId waiting)
    {
        ReservationId before = plan.Before(waiting);
        bool arrives = plan[plan.TrainOf(waiting)].Path.IsKeptOnArrival(in plan.HoldOf(waiting));
        if (
            !arrives
            || plan.HoldOf(waiting).Kind != HoldKind.Platform
            || !plan.AreInOneTurnaround(before, waiting)
            || plan.IsGranted(before)
        )
        {
            return false;
        }

        bool isOtherThere =
            Context.Trains[plan.TrainOf(before)] is { IsAsking: true } other && other.Granted == plan.HoldOf(before).Step;
        return !isOtherThere && planner.Trials.Try(MoveAhead, _ => true, WorkBudget.Reserve / 10);

        bool MoveAhead()
        {
            plan.Move(waiting, plan.ResourceOf(waiting), before);
            return true;
        }
    }
}
