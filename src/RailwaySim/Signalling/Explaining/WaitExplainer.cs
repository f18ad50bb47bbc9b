using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Ordering;
using RailwaySim.Signalling.Rules;
using RailwaySim.Track;

namespace RailwaySim.Signalling.Explaining;

/// <summary>Says for whom a train waits, where, and why that train goes first.</summary>
internal sealed class WaitExplainer(Plan plan, IReadOnlyList<Authority> trains, Order order)
{
    /// <param name="own">A reservation of the train's next step that has another train before it.</param>
    public Obstruction Explain(ReservationId own)
    {
        ReservationId before = plan.Before(own);
        var waiting = new Party(plan, own);
        var other = new Party(plan, before);
        if (KeepsPlatformAhead(other, waiting))
        {
            return new Obstruction(WaitReason.NoPlatform, Place.Of(waiting.Towards), trains[other.Index]);
        }

        bool isTaken = plan.IsGranted(before) || (waiting.Hold.Kind == HoldKind.Block && other.IsOnTheLine);
        WaitReason reason = isTaken ? WhyTaken(waiting, other) : WhyFirst(waiting, other);
        bool isAtOwnNode = reason is WaitReason.BeingOvertaken or WaitReason.InLine;
        return new Obstruction(reason, isAtOwnNode ? Place.Of(waiting.From) : waiting.Place, trains[other.Index]);
    }

    /// <summary>The same for track that another train has only just left.</summary>
    public Obstruction ExplainRelease(ReservationId own, Release release)
    {
        var waiting = new Party(plan, own);
        var other = new Party(plan, release.Train, release.Hold);
        return new Obstruction(WhyTaken(waiting, other), waiting.Place, trains[release.Train]);
    }

    private static WaitReason WhyTaken(Party waiting, Party other) =>
        waiting.IsInJunction ? WaitReason.JunctionInUse
        : waiting.Place.Node is not null ? WaitReason.NoPlatform
        : other.Towards == waiting.Towards ? WaitReason.TrainAhead
        : other.Towards == waiting.From || other.From == waiting.Towards ? WaitReason.OncomingTrain
        : WaitReason.TrainAhead;

    /// <summary>
    /// Whether the other train has yet to leave a platform that its vehicles stand at, and that this one needs next.
    /// </summary>
    private bool KeepsPlatformAhead(Party other, Party waiting) =>
        other.Train is { Granted: 0, TurnaroundAtOrigin: { } turnaround }
        && other.Train.Path.Route.Nodes[0] == waiting.Towards
        && turnaround.Arriving.Exists(vehicle => plan[vehicle].IsParked)
        && plan.Berths.TrainsBehind(turnaround).Contains(waiting.Index);

    private WaitReason WhyFirst(Party waiting, Party other)
    {
        if (waiting.Train.Granted == 0 && other.Hold.Step == 0 && waiting.From == other.From && trains[other.Index].IsAsking)
        {
            return WaitReason.InLine;
        }

        bool comesFromBehind = waiting.Towards == other.Towards && waiting.CameFrom is { } last && last == other.CameFrom;
        if (comesFromBehind && trains[waiting.Index].EndsAtNode && other.Train.Granted < other.Hold.Step)
        {
            return WaitReason.BeingOvertaken;
        }

        if (order == Order.FirstCome)
        {
            return other.Train.TimesPassedOver >= Fairness.Patience ? WaitReason.GivingWay
                : HasPriority(other, waiting) ? WaitReason.HigherPriority
                : WaitReason.NoWayThrough;
        }

        return other.DueAt <= waiting.DueAt ? WaitReason.DueFirst
            : HasPriority(other, waiting) ? WaitReason.HigherPriority
            : order == Order.Timetable ? WaitReason.PlannedFirst
            : WaitReason.LessDelay;
    }

    private static bool HasPriority(Party one, Party other) => one.Train.Schedule.Weight > other.Train.Schedule.Weight;

    /// <summary>One of the two trains, at the step that takes the resource.</summary>
    private readonly struct Party(Plan plan, int train, int hold)
    {
        public Party(Plan plan, ReservationId id)
            : this(plan, plan.TrainOf(id), id.Index - plan[plan.TrainOf(id)].FirstReservation) { }

        public int Index => train;

        public ref readonly PlannedTrain Train => ref plan[Index];

        public ref readonly Hold Hold => ref Train.Path.Holds[hold];

        public ref readonly Step Step => ref Train.Path.Steps[Hold.Step];

        public Node Towards => Train.Path.Route.Nodes[Step.Node];

        public Node From => Train.Path.Route.Nodes[Step.Leg];

        public bool IsInJunction => Hold.Kind == HoldKind.Junction || (Hold.Kind == HoldKind.Lock && From.IsJunction);

        public Place Place =>
            Hold.Kind == HoldKind.Platform ? Place.Of(Towards)
            : Hold.Kind == HoldKind.OriginPlatform || IsInJunction ? Place.Of(From)
            : Place.Of(Train.Path.Route.Rails[Step.Leg]);

        public Node? CameFrom => Step.Leg > 0 ? Train.Path.Route.Nodes[Step.Leg - 1] : null;

        /// <summary>Whether it has entered the leg of that step.</summary>
        public bool IsOnTheLine => Train.Granted > 0 && Train.Path.Steps[Train.Granted - 1].Node == Step.Node;

        public PlanTime DueAt => Train.Schedule.AloneAt(Train.Path, Hold.Step);
    }
}
