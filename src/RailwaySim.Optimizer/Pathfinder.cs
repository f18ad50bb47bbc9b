using System.Runtime.InteropServices;
using RailwaySim.Dispatch.Displib;

namespace RailwaySim.Optimizer;

/// <summary>The bookings that a train may plan over: those of some trains, or of all, within a span of time.</summary>
internal readonly record struct RightOfWay(bool IsOverAll, int One, int Other, long From, long To)
{
    public static RightOfWay None => default;

    public static RightOfWay OverAll => new(IsOverAll: true, -1, -1, 0, Model.Forever);

    public static RightOfWay Over(int one, int other) => new(IsOverAll: false, one, other, 0, Model.Forever);

    public bool Covers(in Booking booking) =>
        booking.Start < To && booking.End > From && (IsOverAll || booking.Train == One || booking.Train == Other);
}

/// <summary>
/// Finds one train's cheapest run among the bookings of the others: A* over the spans in which an operation's resources are
/// all free.
/// </summary>
internal sealed class Pathfinder
{
    private readonly Model model;
    private readonly BookedRuns timetable;
    private readonly Random random;
    private readonly List<Label> labels = [];
    private readonly PriorityQueue<int, Rank> open = new();
    private readonly int[] lastClosed;
    private readonly int[] places;
    private readonly Booking[]?[] standing;
    private int train;
    private FineOperation[] steps = [];
    private RightOfWay right;
    private long mostCost;

    public Pathfinder(Model model, BookedRuns timetable, Random random)
    {
        this.model = model;
        this.timetable = timetable;
        this.random = random;
        lastClosed = new int[model.Trains.Select(each => each.Length).DefaultIfEmpty().Max()];
        places = new int[model.Resources];
        standing = new Booking[]?[model.Resources];
        Lingering = new long[model.Trains.Length];
        foreach (Booking booking in model.Trains.SelectMany(SureBookingsOf))
        {
            standing[booking.Resource] = [.. standing[booking.Resource] ?? [], booking];
        }
    }

    /// <summary>
    /// For each train that starts on the line, how much longer than it must the others leave it standing there.
    /// </summary>
    public long[] Lingering { get; }

    /// <returns>Null if there is no run, or none for at most that cost.</returns>
    public Run? Find(int train, RightOfWay right = default, long mostCost = Model.Forever)
    {
        this.train = train;
        steps = model.Trains[train];
        this.right = right;
        this.mostCost = mostCost;
        labels.Clear();
        open.Clear();
        lastClosed.AsSpan(0, steps.Length).Fill(-1);
        Offer(-1, 0, 0);
        while (open.TryDequeue(out int index, out _))
        {
            Label label = labels[index];
            if (label.Operation == steps.Length - 1)
            {
                return Retrace(index);
            }

            // A later span can only cost more, so it is offered only now.
            Offer(label.Parent, label.Operation, label.NextSpan);
            if (!IsDominated(in label))
            {
                CollectionsMarshal.AsSpan(labels)[index].ClosedBefore = lastClosed[label.Operation];
                lastClosed[label.Operation] = index;
                foreach (int next in steps[label.Operation].Next)
                {
                    Offer(index, next, label.Time + steps[label.Operation].Duration);
                }
            }
        }

        return null;
    }

    /// <summary>Up to its first choice, a train with a latest start is sure to be there then.</summary>
    private IEnumerable<Booking> SureBookingsOf(FineOperation[] all, int owner)
    {
        for (
            FineOperation? step = all[0];
            step is not null && step.Latest < model.Horizon;
            step = step.Next is [var only] ? all[only] : null
        )
        {
            long start = step.Latest >> model.Shift << model.Shift;
            long end = step.Earliest + step.Duration;
            foreach ((int resource, long release) in end >= start ? step.Uses : [])
            {
                yield return new Booking(owner, resource, start, end + release);
            }
        }
    }

    private bool IsDominated(in Label label)
    {
        Span<Label> all = CollectionsMarshal.AsSpan(labels);
        for (int other = lastClosed[label.Operation]; other >= 0; other = all[other].ClosedBefore)
        {
            if (all[other].LeavesBy == label.LeavesBy && all[other].Time <= label.Time && all[other].Cost <= label.Cost)
            {
                return true;
            }
        }

        return false;
    }

    private void Offer(int parent, int operation, long time)
    {
        FineOperation step = steps[operation];
        (long latest, long cost, int depth) =
            parent < 0
                ? (step.Latest, 0, 0)
                : (Math.Min(step.Latest, labels[parent].LeavesBy), labels[parent].Cost, labels[parent].Depth + 1);
        var label = new Label
        {
            Parent = parent,
            Operation = operation,
            Time = Math.Max(time, step.Earliest),
            Depth = depth,
        };
        while (label.Time <= latest && !Fits(step, ref label)) { }

        if (label.Time > latest)
        {
            return;
        }

        label.Cost = cost + model.CostOf(step, label.Time);
        long bound = label.Cost + (long)step.CostToCome.At(label.Time >> model.Shift);
        if (bound <= mostCost)
        {
            // Among equals the deepest goes first, and chance picks between parallel tracks.
            open.Enqueue(
                labels.Count,
                new Rank(bound, (long)step.Exit.At(label.Time >> model.Shift), random.Next(256) - (depth << 8))
            );
            labels.Add(label);
        }
    }

    /// <summary>
    /// Whether the operation can begin at the label's time. If so the label learns its span; if not, its time moves past the
    /// obstacle.
    /// </summary>
    private bool Fits(FineOperation step, ref Label label)
    {
        label.LeavesBy = 2 * Model.Forever;
        label.NextSpan = Model.Forever;
        foreach (Use use in step.Uses)
        {
            ReadOnlySpan<Booking> all = timetable.Of(use.Resource);
            int place = BookedRuns.FirstAfter(all, label.Time);
            while (place < all.Length && right.Covers(in all[place]))
            {
                place++;
            }

            if (place < all.Length && !EndsBefore(all[place].Start - use.Release, all[place].End, step, ref label))
            {
                return false;
            }

            foreach (Booking other in standing[use.Resource] ?? [])
            {
                long end = other.End + Lingering[other.Train];
                if (other.Train != train && end > label.Time && !EndsBefore(other.Start - use.Release, end, step, ref label))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private static bool EndsBefore(long limit, long freeAgain, FineOperation step, ref Label label)
    {
        bool fits = label.Time + step.Duration <= limit;
        (label.LeavesBy, label.NextSpan) = limit < label.LeavesBy ? (limit, freeAgain) : (label.LeavesBy, label.NextSpan);
        label.Time = fits ? label.Time : freeAgain;
        return fits;
    }

    private Run Retrace(int last)
    {
        int[] operations = new int[labels[last].Depth + 1];
        long[] times = new long[labels[last].Depth + 1];
        for (int index = last; index >= 0; index = labels[index].Parent)
        {
            Label label = labels[index];
            operations[label.Depth] = label.Operation;
            times[label.Depth] = label.Time;
        }

        return new Run(model, train, operations, times, places);
    }

    /// <summary>
    /// A way to begin an operation, within a span that it must leave by some time; the next span opens at another.
    /// </summary>
    private struct Label
    {
        public int Parent;
        public int Operation;
        public int Depth;
        public int ClosedBefore;
        public long Time;
        public long LeavesBy;
        public long NextSpan;
        public long Cost;
    }

    private readonly record struct Rank(long Cost, long Exit, int Tie) : IComparable<Rank>
    {
        public int CompareTo(Rank other) =>
            Cost != other.Cost ? Cost.CompareTo(other.Cost)
            : Exit != other.Exit ? Exit.CompareTo(other.Exit)
            : Tie - other.Tie;
    }
}
