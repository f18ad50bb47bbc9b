using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Workings;

/// <summary>
/// Finds portions that run coupled, which a feed lists as trips with the same times over the shared part. That part becomes
/// one train, which splits into the portions or is joined from them.
/// </summary>
internal sealed class Coupling
{
    private const int MostNamesInAName = 3;

    // Two trains can share a short hop's rounded times by chance.
    private static readonly SimTime ShortestSharedPart = SimTime.FromMinutes(5);

    private readonly Dictionary<ScheduledTrip, Hop[]> hopsOf = [];
    private readonly Dictionary<HopKey, (ScheduledTrip Trip, int Index)> firstUsers = [];

    public Coupling(List<ScheduledTrip> trips, Remarks remarks)
    {
        // Trams and metros follow each other so closely that equal times say nothing.
        foreach (ScheduledTrip trip in trips.Where(trip => trip.Mode == Mode.Rail).OrderByDescending(trip => trip.Calls.Count))
        {
            Lay(trip);
            remarks.Count(
                "Coupled: trips that share a part of their way with another train",
                hopsOf[trip].Any(hop => hop.Trips[0] != trip) ? 1 : 0
            );
        }

        foreach (ScheduledTrip trip in trips)
        {
            if (!hopsOf.TryGetValue(trip, out Hop[]? hops))
            {
                Trains.Add(trip);
                continue;
            }

            Trains.AddRange(hops.Where(hop => hop.Train is null && hop.StartsATrain).Select(MakeTrain));
        }
    }

    public List<ScheduledTrip> Trains { get; } = [];

    /// <summary>The trains that carry a trip, in its order.</summary>
    public List<ScheduledTrip> TrainsOf(ScheduledTrip trip) =>
        hopsOf.TryGetValue(trip, out Hop[]? hops) ? [.. hops.Select(hop => hop.Train!).Distinct()] : [trip];

    public void LinkPortions(TripLinks links)
    {
        IEnumerable<(ScheduledTrip, ScheduledTrip)> pairs = hopsOf
            .Keys.Select(TrainsOf)
            .SelectMany(trains => trains.Zip(trains.Skip(1)));
        foreach ((ScheduledTrip train, ScheduledTrip next) in pairs.OrderBy(pair => pair.Item2.Departure))
        {
            links.AddNext(train, next);
        }
    }

    /// <summary>Null unless the hop takes time, which keeps the joined hops from ever forming a circle.</summary>
    private static HopKey? KeyOf(ScheduledTrip trip, int hop) =>
        hop + 1 < trip.Calls.Count && trip.Calls[hop] is var from && trip.Calls[hop + 1] is var to && from.Departure < to.Arrival
            ? new HopKey(from.Station, from.Departure.Value, from.Platform, to.Station, to.Arrival.Value)
            : null;

    private static ScheduledTrip MakeTrain(Hop first)
    {
        List<Hop> hops = [first];
        while (hops[^1].After is [{ StartsATrain: false } next])
        {
            hops.Add(next);
        }

        // Where portions part or join, the time at the platform lies between the trains and belongs to neither.
        Call origin = first.From with
        {
            IsPass = false,
            Arrival = first.Before.Count > 0 ? first.From.Departure : first.From.Arrival,
        };
        Call end = hops[^1].To with
        {
            IsPass = false,
            Departure = hops[^1].After.Count > 0 ? hops[^1].To.Arrival : hops[^1].To.Departure,
        };
        List<Call> calls = [origin, .. hops.Zip(hops.Skip(1), CallBetween), end];

        List<ScheduledTrip> throughout = first.Trips.FindAll(hops[^1].Trips.Contains);
        string name =
            throughout.Count == 0
                ? first.Trips[0].Name
                : string.Join('+', throughout.Take(MostNamesInAName).Select(trip => trip.Name));
        var train = new ScheduledTrip(name, calls, first.Trips[0].Days) { Kind = first.Trips[0].Kind };
        hops.ForEach(hop => hop.Train = train);
        return train;
    }

    private static Call CallBetween(Hop before, Hop after) =>
        ReferenceEquals(before.To, after.From)
            ? before.To
            : before.To with
            {
                Departure = after.From.Departure,
                IsPass = before.To.IsPass && after.From.IsPass,
            };

    private void Lay(ScheduledTrip trip)
    {
        var hops = new Hop[trip.Calls.Count - 1];
        hopsOf[trip] = hops;
        for (int index = 0; index < hops.Length; index++)
        {
            if (hops[index] is null)
            {
                SharedFrom(trip, index).CopyTo(hops.AsSpan(index));
            }

            hops[index] ??= new Hop(trip.Calls[index], trip.Calls[index + 1]);
            hops[index].Trips.Add(trip);
            if (KeyOf(trip, index) is { } key)
            {
                firstUsers.TryAdd(key, (trip, index));
            }

            if (index > 0 && !hops[index].Before.Contains(hops[index - 1]))
            {
                hops[index].Before.Add(hops[index - 1]);
                hops[index - 1].After.Add(hops[index]);
            }
        }
    }

    /// <summary>
    /// The hops of another trip to which this one is coupled from here on. One of the two must start or end so.
    /// </summary>
    private ReadOnlySpan<Hop> SharedFrom(ScheduledTrip trip, int index)
    {
        if (KeyOf(trip, index) is not { } first || !firstUsers.TryGetValue(first, out (ScheduledTrip Trip, int Index) other))
        {
            return [];
        }

        int count = 1;
        while (KeyOf(trip, index + count) is { } key && key == KeyOf(other.Trip, other.Index + count))
        {
            count++;
        }

        bool startsSo = index == 0 || other.Index == 0;
        bool endsSo = index + count == trip.Calls.Count - 1 || other.Index + count == other.Trip.Calls.Count - 1;
        bool isLong = trip.Calls[index + count].Arrival - first.Departure >= ShortestSharedPart;
        return isLong && (startsSo || endsSo) ? hopsOf[other.Trip].AsSpan(other.Index, count) : [];
    }

    private readonly record struct HopKey(Station From, SimTime Departure, string? Platform, Station To, SimTime Arrival);

    /// <summary>One movement from a call to the next, which coupled trips have in common.</summary>
    private sealed class Hop(Call from, Call to)
    {
        public Call From { get; } = from;

        public Call To { get; } = to;

        public List<ScheduledTrip> Trips { get; } = [];

        public List<Hop> Before { get; } = [];

        public List<Hop> After { get; } = [];

        public ScheduledTrip? Train { get; set; }

        public bool StartsATrain => Before is not [{ After.Count: 1 }];
    }
}
