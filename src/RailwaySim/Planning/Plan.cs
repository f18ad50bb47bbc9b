using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Linking;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning;

/// <summary>
/// For each resource, the order in which trains will have it; and for each step of each train, the time at which it is expected
/// to be granted.
/// </summary>
/// <remarks>
/// A step waits for the train's step before it, and for the steps that free what it needs. The invariant is that each step still
/// to be granted has a later time than all that it waits for. So nothing waits for itself, the earliest step can always be
/// granted, and no delay can cause a deadlock. The times may be out of date without harm to that; <see cref="Forecast"/> keeps
/// them.
/// </remarks>
internal sealed partial class Plan
{
    private UndoableArray<PlannedTrain> trains = new();
    private UndoableArray<PlanTime> times = new();
    private UndoableArray<Reservation> reservations = new();
    private UndoableArray<Queue> queues = new();

    // For each resource, where the last search of its queue ended. It only makes the next search shorter.
    private ReservationId[] hints;
    private int trials;

    public Plan(int resources, SimTime separation = default)
    {
        Separation = separation;
        Releases = separation == SimTime.Zero ? null : new RecentReleases(resources, separation);
        queues.Add(resources);

        // No step or reservation has the number 0, so that a default one stands for none.
        times.Add(1);
        reservations.Add(1);
        hints = new ReservationId[resources];
        Berths = new Berths(this);
    }

    public Berths Berths { get; }

    /// <summary>For how long after one train has cleared a resource the signalling keeps it from the next.</summary>
    public SimTime Separation { get; }

    /// <summary>Null if there is no separation.</summary>
    public RecentReleases? Releases { get; }

    public bool IsInTrial => trials > 0;

    public int TrainCount => trains.Count;

    public int ResourceCount => queues.Count;

    /// <summary>All steps have a number below this, by <see cref="NumberOf"/>.</summary>
    public int StepCount => times.Count;

    /// <summary>The reservations whose place in a queue has changed, since whoever reads this list last cleared it.</summary>
    public List<ReservationId> Relinked { get; } = [];

    public ref readonly PlannedTrain this[int train] => ref trains[train];

    public ref PlannedTrain Change(int train) => ref trains.Change(train);

    /// <summary>Makes room for these trains, so that adding them moves nothing.</summary>
    public void Expect(IReadOnlyList<TrainSchedule> schedules)
    {
        trains.Expect(schedules.Count);
        times.Expect(schedules.Sum(schedule => schedule.Usual.Steps.Length));
        reservations.Expect(schedules.Sum(schedule => schedule.Usual.Holds.Length));
    }

    /// <summary>Adds a train, or replaces one that is not planned. It is in no queue yet.</summary>
    public void Put(int train, TrainSchedule schedule)
    {
        trains.Add(Math.Max(0, train + 1 - trains.Count));
        trains.Change(train) = new PlannedTrain
        {
            Schedule = schedule,
            ExpectedStep = -1,
            KeptAtNode = -1,
        };
        SetPath(train, schedule.Usual);
    }

    /// <summary>The steps that have been granted must be the same in the new path, and the others must be in no queue.</summary>
    public void SetPath(int train, TrainPath path)
    {
        PlannedTrain before = trains[train];
        ref PlannedTrain planned = ref trains.Change(train);
        planned.Path = path;
        if (path.Steps.Length > before.StepRoom)
        {
            planned.FirstStep = times.Add(path.Steps.Length);
            planned.StepRoom = path.Steps.Length;
            for (int step = 0; step < before.Granted; step++)
            {
                times.Change(planned.FirstStep + step) = times[before.FirstStep + step];
            }
        }

        if (path.Holds.Length > before.ReservationRoom)
        {
            planned.FirstReservation = reservations.Add(path.Holds.Length);
            planned.ReservationRoom = path.Holds.Length;
            for (int hold = 0; hold < path.HoldsBefore(before.Granted); hold++)
            {
                if (before.ReservationOf(hold) is var old && IsQueued(old))
                {
                    Enqueue(train, hold, ResourceOf(old), before: old);
                    Dequeue(old);
                }
            }
        }
    }

    public int NumberOf(int train, int step) => trains[train].FirstStep + step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime TimeOf(int train, int step) => times[NumberOf(train, step)];

    public void SetTime(int train, int step, PlanTime time) => times.Change(NumberOf(train, step)) = time;

    public bool IsQueued(ReservationId id) => reservations[id.Index].IsQueued;

    public int TrainOf(ReservationId id) => reservations[id.Index].Train;

    public ResourceId ResourceOf(ReservationId id) => reservations[id.Index].Resource;

    /// <summary>Which resource of its pool a queued step is to take. It is 0 for a step without a pool.</summary>
    public int UnitOf(int train, int step)
    {
        TrainPath path = trains[train].Path;
        for (int hold = path.HoldsBefore(step); hold < path.HoldsBefore(step + 1); hold++)
        {
            if (path.Holds[hold].IsPool)
            {
                return ResourceOf(trains[train].ReservationOf(hold)).Index - path.Holds[hold].Resource.Index;
            }
        }

        return 0;
    }

    public ReservationId Before(ReservationId id) => reservations[id.Index].Previous;

    public ReservationId After(ReservationId id) => reservations[id.Index].Next;

    public ReservationId FirstOn(ResourceId resource) => queues[resource.Index].First;

    public ReservationId LastOn(ResourceId resource) => queues[resource.Index].Last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Hold HoldOf(ReservationId id)
    {
        ref readonly PlannedTrain train = ref trains[TrainOf(id)];
        return ref train.Path.Holds[id.Index - train.FirstReservation];
    }

    /// <summary>The turnaround whose vehicles keep the resource, if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Turnaround? TurnaroundOf(ReservationId id) =>
        reservations[id.Index].Berth switch
        {
            Berth.None => null,
            Berth.AtOrigin => trains[TrainOf(id)].Schedule.Links!.AtOrigin,
            _ => trains[TrainOf(id)].Schedule.Links!.AtDestination,
        };

    public bool AreInOneTurnaround(ReservationId one, ReservationId other) =>
        TurnaroundOf(one) is { } turnaround && turnaround == TurnaroundOf(other);

    public bool IsGranted(ReservationId id) => reservations[id.Index].Step == Reservation.Granted;

    /// <summary>The time of its grant, which is <see cref="PlanTime.Past"/> once it has been granted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PlanTime StartOf(ReservationId id) => reservations[id.Index].Step is > 0 and int step ? times[step] : PlanTime.Past;

    /// <summary>Notes that a train has been granted a reservation.</summary>
    public void NoteGranted(ReservationId id) => reservations.Change(id.Index).Step = Reservation.Granted;

    /// <summary>Whether another train is before a reservation in its queue. A train does not wait for itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Waits(ReservationId id)
    {
        ref readonly Reservation own = ref reservations[id.Index];
        return own.IsQueued && own.Previous.Exists && TrainOf(own.Previous) != own.Train && !JoinsParked(id);
    }

    /// <summary>When a reservation that is first in its queue is clear of the train that has last freed its resource.</summary>
    public PlanTime FreeAfterRelease(ReservationId id) =>
        Releases is not null && IsQueued(id) && !Before(id).Exists
            ? Releases.FreeFor(TrainOf(id), ResourceOf(id))
            : PlanTime.Past;

    /// <summary>The first reservation of a train's next step whose turn has not come; none if the step can be granted.</summary>
    public ReservationId FirstThatWaits(int train)
    {
        ref readonly PlannedTrain planned = ref trains[train];
        int end = planned.Path.HoldsBefore(planned.Granted + 1);
        for (int hold = planned.Path.Steps[planned.Granted].FirstHold; hold < end; hold++)
        {
            if (Waits(planned.ReservationOf(hold)))
            {
                return planned.ReservationOf(hold);
            }
        }

        return ReservationId.None;
    }

    /// <summary>The last reservation of a resource that starts before a time, or none.</summary>
    public ReservationId LastBefore(ResourceId resource, PlanTime time)
    {
        ReservationId last = LastOn(resource);
        if (!last.Exists)
        {
            return last;
        }

        PlanTime lastStart = StartOf(last);
        if (lastStart < time)
        {
            return last;
        }

        // A long queue is searched both near its end and far before it, and the hint must survive the searches near the end.
        ReservationId hint = hints[resource.Index];
        ReservationId found = hint.Exists && IsQueued(hint) && ResourceOf(hint) == resource ? hint : FirstOn(resource);
        bool isNearTheEnd = lastStart - time < time - StartOf(found) && !IsGranted(found);
        found = isNearTheEnd ? last : found;
        int walked = 0;
        for (; found.Exists && StartOf(found) >= time; walked++)
        {
            found = Before(found);
        }

        while (found.Exists && After(found) is { Exists: true } next && StartOf(next) < time)
        {
            found = next;
        }

        const int ShortWalk = 8;
        hints[resource.Index] = isNearTheEnd && walked < ShortWalk ? hint : found;
        return found;
    }

    /// <summary>The first reservation of a resource that starts at a time or later, or none.</summary>
    public ReservationId FirstFrom(ResourceId resource, PlanTime time) =>
        LastBefore(resource, time) is { Exists: true } before ? After(before) : FirstOn(resource);

    /// <summary>Queues a reservation without a note in <see cref="Relinked"/>, because trains are queued as a whole.</summary>
    /// <param name="before">None for the end of the queue.</param>
    public void Enqueue(int train, int hold, ResourceId resource, ReservationId before)
    {
        ref readonly PlannedTrain planned = ref trains[train];
        ReservationId id = planned.ReservationOf(hold);
        int step = planned.Path.Holds[hold].Step;
        Berth berth =
            !planned.HasLinks || Berths.Joined(train, hold) is null ? Berth.None
            : planned.Path.IsKeptOnArrival(in planned.Path.Holds[hold]) ? Berth.AtDestination
            : Berth.AtOrigin;
        reservations.Change(id.Index) = new Reservation(train, berth)
        {
            Resource = resource,
            Step = step < planned.Granted ? Reservation.Granted : planned.FirstStep + step,
        };
        Link(resource, before.Exists ? Before(before) : LastOn(resource), id);
        Link(resource, id, before);
    }

    public void Dequeue(ReservationId id)
    {
        NoteRelinked(After(id));
        Release(id);
    }

    /// <summary>
    /// Takes out a reservation whose train has freed the resource. That is as planned, so no time needs to change.
    /// </summary>
    public void Release(ReservationId id)
    {
        Link(ResourceOf(id), Before(id), After(id));
        reservations.Change(id.Index).Step = Reservation.NotQueued;
    }

    /// <summary>Gives a reservation another place, in its own queue or in that of a like resource.</summary>
    public void Move(ReservationId id, ResourceId resource, ReservationId before)
    {
        int train = TrainOf(id);
        Dequeue(id);
        Enqueue(train, id.Index - trains[train].FirstReservation, resource, before);
        Relinked.Add(id);
        NoteRelinked(before);
    }

    /// <summary>
    /// Exchanges the rest of the queues of two like resources, each from a reservation on. None stands for no rest.
    /// </summary>
    public void SwapRests(ResourceId one, ReservationId restOfOne, ResourceId other, ReservationId restOfOther)
    {
        ReservationId keptOfOne = restOfOne.Exists ? Before(restOfOne) : LastOn(one);
        ReservationId keptOfOther = restOfOther.Exists ? Before(restOfOther) : LastOn(other);
        Append(one, keptOfOne, restOfOther);
        Append(other, keptOfOther, restOfOne);
    }

    /// <summary>Starts a trial: all changes from here on are either kept or undone.</summary>
    public Savepoint BeginTrial()
    {
        trials++;
        return new Savepoint(
            trains.BeginTrial(),
            times.BeginTrial(),
            reservations.BeginTrial(),
            queues.BeginTrial(),
            Relinked.Count
        );
    }

    public void Keep()
    {
        trials--;
        trains.Keep();
        times.Keep();
        reservations.Keep();
        queues.Keep();
    }

    public void Undo(Savepoint start)
    {
        trials--;
        trains.Undo(start.Trains);
        times.Undo(start.Times);
        reservations.Undo(start.Reservations);
        queues.Undo(start.Queues);
        Relinked.RemoveRange(start.Relinked, Relinked.Count - start.Relinked);
    }

    /// <summary>Becomes a copy of another plan, in its own memory as far as that goes.</summary>
    public void CopyFrom(Plan other)
    {
        trains.CopyFrom(in other.trains);
        times.CopyFrom(in other.times);
        reservations.CopyFrom(in other.reservations);
        queues.CopyFrom(in other.queues);
        hints = hints.Length == other.hints.Length ? hints : new ReservationId[other.hints.Length];
        Array.Clear(hints);
        Releases?.Clear();
        Relinked.Clear();
    }

    /// <summary>Whether the reservation before one is that of vehicles which stand there waiting for it.</summary>
    private bool JoinsParked(ReservationId id) => AreInOneTurnaround(id, Before(id)) && trains[TrainOf(Before(id))].IsParked;

    private void Append(ResourceId resource, ReservationId last, ReservationId rest)
    {
        Link(resource, last, rest);
        NoteRelinked(rest);
        for (ReservationId id = rest; id.Exists; id = After(id))
        {
            reservations.Change(id.Index).Resource = resource;
            last = id;
        }

        queues.Change(resource.Index).Last = last;
    }

    private void NoteRelinked(ReservationId id)
    {
        if (id.Exists)
        {
            Relinked.Add(id);
        }
    }

    /// <summary>Makes two reservations neighbours. None stands for an end of the queue.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Link(ResourceId resource, ReservationId first, ReservationId second)
    {
        if (first.Exists)
        {
            reservations.Change(first.Index).Next = second;
        }
        else
        {
            queues.Change(resource.Index).First = second;
        }

        if (second.Exists)
        {
            reservations.Change(second.Index).Previous = first;
        }
        else
        {
            queues.Change(resource.Index).Last = first;
        }
    }

    internal readonly record struct Savepoint(
        UndoMark Trains,
        UndoMark Times,
        UndoMark Reservations,
        UndoMark Queues,
        int Relinked
    );

    /// <summary>Which of its train's turnarounds a reservation belongs to.</summary>
    private enum Berth : byte
    {
        None,
        AtOrigin,
        AtDestination,
    }

    private struct Reservation
    {
        public const int NotQueued = 0;
        public const int Granted = -1;
        private const int BerthBits = 2;

        public ReservationId Previous;
        public ReservationId Next;
        public ResourceId Resource;

        // The train and the berth share a word. Reservations are the largest part of a plan, and a day reads them all.
        private readonly int trainAndBerth;

        /// <summary>The number of the step that takes it, or one of the two constants.</summary>
        public int Step;

        public Reservation(int train, Berth berth) => trainAndBerth = (train << BerthBits) | (int)berth;

        public readonly int Train => trainAndBerth >> BerthBits;

        public readonly Berth Berth => (Berth)(trainAndBerth & ((1 << BerthBits) - 1));

        public readonly bool IsQueued => Step != NotQueued;
    }

    private struct Queue
    {
        public ReservationId First;
        public ReservationId Last;
    }
}
