namespace RailwaySim.Optimizer;

/// <summary>
/// Chooses what CP-SAT may change next: a delayed train and its neighbours, around a moment. The size follows what CP-SAT can
/// finish in its time.
/// </summary>
internal sealed class NeighbourhoodSearch(Model model, Run[] alone, Random random)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly BookedRuns timetable = new(model);
    private double size = 3;

    public CpSatAnswer Improve(Schedule known, CancellationToken stop)
    {
        timetable.Become(known);
        if (
            known.Runs
                .Where(run => run.Bookings.Length > 0)
                .MaxBy(run => Math.Sqrt(run.Cost - alone[run.Train].Cost + 1) * random.NextDouble())
            is not { } first
        )
        {
            return new CpSatAnswer(null, IsExhausted: false);
        }

        // Few trains for their whole way, or more for a part of it.
        int parts = 1 << random.Next(3);
        long span = first.Bookings[^1].Start - first.Bookings[0].Start + 1;
        long middle = first.Bookings[random.Next(first.Bookings.Length)].Start;
        (long from, long to) = parts == 1 ? (-1, Model.Forever) : (middle - (span / parts), middle + (span / parts));
        List<int> trains = [first.Train];
        for (int tries = 0; tries < 50 * size && trains.Count < size * Math.Sqrt(parts); tries++)
        {
            Booking[] bookings = known.Runs[trains[random.Next(trains.Count)]].Bookings;
            Booking booking = bookings[random.Next(bookings.Length)];
            Booking? beside =
                booking.Start >= from && booking.Start <= to ? timetable.Beside(booking, random.Next(2) == 0 ? -1 : 1) : null;
            if (beside is { } near && Math.Abs(near.Start - booking.Start) < span / 4 && !trains.Contains(near.Train))
            {
                trains.Add(near.Train);
            }
        }

        var freedom = new Freedom([.. trains], from, to, span / 3);
        CpSatAnswer answer = new Neighbourhood(model, alone, known, freedom).Solve(Patience, random.Next(), stop);
        size = Math.Clamp(size * (answer.IsExhausted ? 1.08 : 0.8), 1.5, alone.Length + 2);
        return answer;
    }
}
