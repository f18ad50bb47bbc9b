using RailwaySim.Gtfs.Reading.Stations;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Trips;

/// <summary>A row of stop_times.txt.</summary>
internal readonly record struct StopTime(double Sequence, FeedStop Stop, SimTime? Arrival, SimTime? Departure)
{
    public string? Platform { get; init; }

    /// <summary>Its <c>shape_dist_traveled</c>, in the feed's own unit.</summary>
    public double? Distance { get; init; }

    public bool IsApproximate { get; init; }

    /// <summary>Nobody may board or alight.</summary>
    public bool IsClosed { get; init; }
}

/// <summary>A row of frequencies.txt.</summary>
internal sealed record Frequency(SimTime Start, SimTime End, SimTime Headway, bool IsExact)
{
    public long Trains => Math.Max(0, (long)Math.Ceiling((End - Start).Seconds / Headway.Seconds));
}

/// <summary>A rail trip as the feed gives it. One that runs by frequency stands for many trains.</summary>
internal sealed class FeedTrip(string id, FeedRoute route, ServiceDates service)
{
    public string Id { get; } = id;

    public FeedRoute Route { get; } = route;

    public ServiceDates Service { get; } = service;

    public Mode Mode { get; set; } = route.Mode!;

    public string? Number { get; init; }

    public string Shape { get; init; } = "";

    public string Block { get; init; } = "";

    public bool IsOnDemand { get; set; }

    public DaySet Days { get; set; } = null!;

    /// <summary>In the order of their sequence, once all are read.</summary>
    public List<StopTime> Rows { get; } = [];

    /// <summary>What has been made of the rows.</summary>
    public List<Call> Calls { get; set; } = [];

    public List<Frequency> Frequencies { get; } = [];

    /// <summary>The departures that its frequencies come to, in order.</summary>
    public List<SimTime> Starts { get; } = [];

    public long Trains => Frequencies.Count == 0 ? 1 : Frequencies.Sum(frequency => frequency.Trains);

    /// <summary>The calls of each train that it stands for.</summary>
    public IEnumerable<List<Call>> Journeys => Frequencies.Count == 0 ? [Calls] : Starts.Select(CallsFrom);

    private List<Call> CallsFrom(SimTime start)
    {
        SimTime shift = start - Calls[0].Departure!.Value;
        SimTime? Shifted(SimTime? time) => time is { } known ? SimTime.Max(SimTime.Zero, known + shift) : null;

        return Calls.ConvertAll(call => call with { Arrival = Shifted(call.Arrival), Departure = Shifted(call.Departure) });
    }
}

/// <summary>Calls are the same journey if they have the same stations and times.</summary>
internal sealed class SameJourney : IEqualityComparer<List<Call>>
{
    public static readonly SameJourney Comparer = new();

    public bool Equals(List<Call>? x, List<Call>? y) => x!.Select(KeyOf).SequenceEqual(y!.Select(KeyOf));

    public int GetHashCode(List<Call> obj) => obj.Aggregate(0, (hash, call) => HashCode.Combine(hash, KeyOf(call)));

    private static (int, SimTime?, SimTime?) KeyOf(Call call) => (call.Station.Index, call.Arrival, call.Departure);
}
