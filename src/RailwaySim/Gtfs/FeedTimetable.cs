using RailwaySim.Gtfs.Reading.Stations;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>What a feed says of one day. It knows nothing of track.</summary>
/// <param name="Origin">The feed and the date, in words.</param>
/// <param name="Stations">Those of all days, in the order of their indices. No two have one name.</param>
/// <param name="Trains">The day's trains by departure, with names that differ and links that can be kept.</param>
/// <param name="BusiestDay">The same for the feed's busiest day, which may be the very same list.</param>
/// <param name="AllDays">Each different trip of the feed once, with the days on which it runs and without links.</param>
internal sealed record FeedTimetable(
    string Origin,
    List<Station> Stations,
    List<ScheduledTrip> Trains,
    List<ScheduledTrip> BusiestDay,
    List<ScheduledTrip> AllDays
);

/// <summary>A place where trains of one mode call: a parent station with all its platforms, or stops of one name.</summary>
internal sealed class Station(string id, string name, Location? location, Mode mode)
{
    public string Id { get; } = id;

    public string Name { get; set; } = name;

    public Location? Location { get; } = location;

    public Mode Mode { get; } = mode;

    /// <summary>How many platforms the feed tells apart here, by their codes or else by their stops.</summary>
    public int NamedPlatforms { get; init; } = 1;

    /// <summary>The ids of its parent station and of its stops that have no parent.</summary>
    public IReadOnlyList<string> StopIds { get; init; } = [];

    public int Index { get; set; } = -1;

    public double? KilometresTo(Station other) => Location is { } here ? other.Location?.KilometresTo(here) : null;
}

/// <summary>A train's visit to a station. It has both times or neither.</summary>
internal sealed record Call(Station Station, SimTime? Arrival, SimTime? Departure)
{
    /// <summary>The distance from the call before, along the trip's shape.</summary>
    public double? ShapeKm { get; init; }

    /// <summary>The feed's code for the platform or track.</summary>
    public string? Platform { get; init; }

    /// <summary>The very stop, which may be one platform of the station.</summary>
    public FeedStop? Stop { get; init; }

    /// <summary>The id of the platform of a track plan at which the train must call.</summary>
    public string? FixedPlatform { get; init; }

    /// <summary>The train runs through. Such a call has a time, and is neither the first nor the last.</summary>
    public bool IsPass { get; init; }
}

/// <summary>One train's journey. It has two calls or more, a time at the first, and times that only go forward.</summary>
internal sealed class ScheduledTrip(string name, List<Call> calls, DaySet days)
{
    public string Name { get; set; } = name;

    public List<Call> Calls { get; } = calls;

    public DaySet Days { get; set; } = days;

    /// <summary>The name of its route, unless that is hardly more than the name of the train.</summary>
    public string? Kind { get; set; }

    public List<NextTrip> Next { get; } = [];

    public List<TimedTransfer> Connections { get; } = [];

    public Mode Mode => Calls[0].Station.Mode;

    public SimTime Departure => Calls[0].Departure!.Value;

    /// <summary>The arrival at the last call that has a time.</summary>
    public SimTime Arrival => Calls.FindLast(call => call.Arrival is not null)!.Arrival!.Value;

    public IEnumerable<(Call From, Call To)> Hops => Calls.Zip(Calls.Skip(1));
}

/// <summary>The trip that a train's vehicles work next.</summary>
/// <param name="IsStabled">The vehicles leave the platform in between.</param>
internal sealed record NextTrip(ScheduledTrip Trip, bool IsStabled);

/// <summary>A feeder for which a train waits at a station.</summary>
internal sealed record TimedTransfer(ScheduledTrip Feeder, Station Station, SimTime ChangeTime);
