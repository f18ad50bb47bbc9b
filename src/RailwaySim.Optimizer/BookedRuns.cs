using System.Runtime.InteropServices;

namespace RailwaySim.Optimizer;

/// <summary>A train has a resource from a fine time until just before another, its release time included.</summary>
internal readonly record struct Booking(int Train, int Resource, long Start, long End);

/// <summary>The runs of some or all trains. Each resource's bookings are in order of time, and never overlap.</summary>
internal sealed class BookedRuns(Model model)
{
    private readonly List<Booking>[] bookings = [.. Enumerable.Range(0, model.Resources).Select(_ => new List<Booking>())];

    public Run?[] Runs { get; } = new Run?[model.Trains.Length];

    public long Cost { get; private set; }

    public ReadOnlySpan<Booking> Of(int resource) => CollectionsMarshal.AsSpan(bookings[resource]);

    /// <summary>The place of the first booking that lasts beyond a time.</summary>
    public static int FirstAfter(ReadOnlySpan<Booking> all, long time)
    {
        int low = 0;
        int high = all.Length;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            (low, high) = all[middle].End > time ? (low, middle) : (middle + 1, high);
        }

        return low;
    }

    /// <summary>The booking so many places after, or before, one that is in the timetable.</summary>
    public Booking? Beside(Booking booking, int places)
    {
        ReadOnlySpan<Booking> all = Of(booking.Resource);
        int place = FirstAfter(all, booking.Start) + places;
        return (uint)place < (uint)all.Length ? all[place] : null;
    }

    /// <summary>A train that is in the way of a booking, or -1.</summary>
    public int InTheWayOf(Booking booking) => Beside(booking, 0) is { } other && other.Start < booking.End ? other.Train : -1;

    /// <param name="remove">Must take a train out of the timetable.</param>
    public void ClearTheWayFor(Run run, Action<int> remove)
    {
        foreach (Booking booking in run.Bookings)
        {
            for (int other = InTheWayOf(booking); other >= 0; other = InTheWayOf(booking))
            {
                remove(other);
            }
        }
    }

    public void Add(Run run)
    {
        Runs[run.Train] = run;
        Cost = Cost + run.Cost;
        foreach (Booking booking in run.Bookings)
        {
            bookings[booking.Resource].Insert(FirstAfter(Of(booking.Resource), booking.Start), booking);
        }
    }

    public void Remove(int train)
    {
        Run? run = Runs[train];
        Runs[train] = null;
        Cost = Cost - (run?.Cost ?? 0);
        foreach (Booking booking in run?.Bookings ?? [])
        {
            bookings[booking.Resource].RemoveAt(FirstAfter(Of(booking.Resource), booking.Start));
        }
    }

    public void Become(Schedule schedule)
    {
        Run[] changed = Array.FindAll(schedule.Runs, run => run != Runs[run.Train]);
        Array.ForEach(changed, run => Remove(run.Train));
        Array.ForEach(changed, Add);
    }

    /// <summary>Only when every train has a run.</summary>
    public Schedule ToSchedule() => new([.. Runs.OfType<Run>()]);
}
