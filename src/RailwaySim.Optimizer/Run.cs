namespace RailwaySim.Optimizer;

/// <summary>One train's operations and their fine times. It never changes, so schedules and threads can share it.</summary>
internal sealed class Run
{
    /// <param name="places">Scratch space, with a number for each resource.</param>
    public Run(Model model, int train, int[] operations, long[] times, int[] places)
    {
        Train = train;
        Operations = operations;
        Times = times;
        FineOperation[] steps = model.Trains[train];
        int uses = 0;
        int count = 0;
        foreach (int operation in operations)
        {
            uses += steps[operation].Uses.Length;
        }

        var all = new Booking[uses];
        for (int index = 0; index < operations.Length; index++)
        {
            Cost += model.CostOf(steps[operations[index]], times[index]);
            foreach ((int resource, long release) in steps[operations[index]].Uses)
            {
                // A train's uses of one resource that overlap are one booking.
                long end = index + 1 < times.Length ? times[index + 1] + release : 2 * Model.Forever;
                int latest = places[resource];
                if (latest < count && all[latest].Resource == resource && all[latest].End >= times[index])
                {
                    all[latest] = all[latest] with { End = Math.Max(all[latest].End, end) };
                }
                else
                {
                    places[resource] = count;
                    all[count++] = new Booking(train, resource, times[index], end);
                }
            }
        }

        Bookings = count == uses ? all : all[..count];
    }

    public int Train { get; }

    public int[] Operations { get; }

    public long[] Times { get; }

    public long Cost { get; }

    public Booking[] Bookings { get; }

    /// <summary>When it first takes a resource.</summary>
    public long Start => Bookings is [var first, ..] ? first.Start : 0;
}
