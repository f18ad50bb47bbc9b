namespace RailwaySim.Gtfs.Inference.Tracks;

/// <summary>Counts the trains that are at each station at once, on one day.</summary>
internal sealed class PlatformUse
{
    // Trains that are at a station together for less than this could as well take turns. Two are always counted as together.
    private const double RoundingSeconds = 30;

    // A main-line train is at the platform for at least this long before it starts and after it ends.
    private const double BoardingSeconds = 180;

    // A train that stands longer than this is in the way of those that only call.
    private const double LongStandSeconds = 120;

    private readonly Dictionary<Station, List<(double From, double To)>> visits = [];
    private readonly Dictionary<ScheduledTrip, double> vehiclesArrive = [];

    public PlatformUse(List<ScheduledTrip> day)
    {
        foreach (ScheduledTrip train in day)
        {
            foreach (ScheduledTrip next in train.Next.Where(link => !link.IsStabled).Select(link => link.Trip))
            {
                vehiclesArrive[next] = Math.Min(train.Arrival.Seconds, vehiclesArrive.GetValueOrDefault(next, double.MaxValue));
            }
        }
    }

    public void Add(ScheduledTrip train, List<RailUse> passages)
    {
        double boarding = train.Mode == Mode.Rail ? BoardingSeconds : 0;
        double appears = Math.Min(train.Calls[0].Arrival!.Value.Seconds, train.Departure.Seconds - boarding);
        Visit(train.Calls[0].Station, vehiclesArrive.GetValueOrDefault(train, appears), train.Departure.Seconds);
        foreach (RailUse passage in passages)
        {
            if (passage.GoesOn is { } departure)
            {
                Visit(passage.To, passage.Leave, departure);
            }
            else if (train.Next.TrueForAll(link => link.IsStabled))
            {
                // Vehicles that stay for their next trip are counted with that.
                Visit(passage.To, passage.Leave, Math.Max(train.Calls[^1].Departure?.Seconds ?? 0, passage.Leave + boarding));
            }
        }
    }

    public int MostAt(Station station)
    {
        List<(double From, double To)> all = visits.GetValueOrDefault(station, []);
        int touching = MostAtOnce(all.Select(visit => (visit.From - 1, visit.To + 1)));
        int standing = MostAtOnce(
            all.Where(visit => visit.To - visit.From >= RoundingSeconds)
                .Select(visit => (visit.From, visit.To - RoundingSeconds + 1))
        );

        // A train that hardly stops still needs a way past those that stand for long.
        int blocking = MostAtOnce(
            all.Where(visit => visit.To - visit.From > LongStandSeconds)
                .Select(visit => (visit.From + RoundingSeconds, visit.To - RoundingSeconds))
        );
        bool isPassed = blocking > 0 && touching > blocking;
        return Math.Max(Math.Max(Math.Min(touching, 2), standing), isPassed ? blocking + 1 : 0);
    }

    private static int MostAtOnce(IEnumerable<(double From, double To)> spans)
    {
        PriorityQueue<double, double> ends = new();
        int most = 0;
        foreach ((double from, double to) in spans.Where(span => span.To > span.From).Order())
        {
            while (ends.TryPeek(out double end, out _) && end <= from)
            {
                ends.Dequeue();
            }

            ends.Enqueue(to, to);
            most = Math.Max(most, ends.Count);
        }

        return most;
    }

    private void Visit(Station station, double from, double to)
    {
        visits.TryAdd(station, []);
        visits[station].Add((from, to));
    }
}
