using System.Diagnostics;
using RailwaySim.Disruptions;
using RailwaySim.PlanTraffic;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

// The model as a state file holds it. A live run's model is no longer what its files say, so it is stored as it is, routes
// included.

internal sealed record StoredTrack(List<StoredNode> Nodes, List<StoredRail> Rails)
{
    public static StoredTrack Of(Network network) =>
        new([.. network.Nodes.Select(StoredNode.Of)], [.. network.Rails.Select(StoredRail.Of)]);

    /// <param name="plan">The track plan that the nodes and rails are the overview of, if they are.</param>
    public Network ToNetwork(SignalledPlan? plan, SignallingSystem signalling)
    {
        List<Node> nodes = [.. Nodes.Select((node, index) => node.ToNode(index))];
        IEnumerable<Rail> rails = Rails.Select((rail, index) => rail.ToRail(index, nodes));
        return plan is null ? new Network(nodes, rails) { Signalling = signalling } : new PlanNetwork(plan, nodes, rails);
    }
}

internal sealed record StoredNode(
    string Name,
    bool IsJunction,
    int Platforms,
    Length PlatformLength,
    StoredLocation? Location,
    bool IsRetired
)
{
    public string? Stem { get; init; }

    public static StoredNode Of(Node node) =>
        new(node.Name, node.IsJunction, node.Platforms, node.PlatformLength, StoredLocation.Of(node.Location), node.IsRetired)
        {
            Stem = node.Stem,
        };

    public Node ToNode(int index) =>
        new(index, Name)
        {
            IsJunction = IsJunction,
            Stem = Stem,
            Platforms = Platforms,
            PlatformLength = PlatformLength,
            Location = Location?.ToLocation(),
            IsRetired = IsRetired,
        };
}

internal sealed record StoredLocation(double East, double North, bool IsGeographic)
{
    public static StoredLocation? Of(Location? location) =>
        location is { } known ? new StoredLocation(known.East, known.North, known.IsGeographic) : null;

    public Location ToLocation() => new(East, North, IsGeographic);
}

internal sealed record StoredRail(
    int A,
    int B,
    Length Length,
    StoredSpeed Limit,
    int Tracks,
    int Blocks,
    StoredGradient Gradient,
    bool HasPassingTrack,
    bool IsRetired
)
{
    public bool? IsReversible { get; init; }

    public static StoredRail Of(Rail rail) =>
        new(
            rail.A.Index,
            rail.B.Index,
            rail.Length,
            new StoredSpeed(rail.Limit.MetresPerSecond),
            rail.Tracks,
            rail.Blocks,
            new StoredGradient(rail.Gradient.Slope),
            rail.HasPassingTrack,
            rail.IsRetired
        )
        {
            IsReversible = rail.IsReversible ? true : null,
        };

    public Rail ToRail(int index, List<Node> nodes) =>
        new(index, nodes[A], nodes[B], Length, new Speed(Limit.MetresPerSecond))
        {
            Tracks = Tracks,
            Blocks = Blocks,
            Gradient = new Gradient(Gradient.Slope),
            HasPassingTrack = HasPassingTrack,
            IsReversible = IsReversible ?? false,
            IsRetired = IsRetired,
        };
}

/// <param name="Kind">Null for a hazard.</param>
internal sealed record StoredCause(
    DisruptionKind? Kind,
    string? Name = null,
    Node? Node = null,
    Rail? Rail = null,
    SimTime Stop = default,
    double Factor = 0,
    double Friction = 0,
    double RadiusKm = 0
)
{
    public SimTime Start { get; init; }

    public SimTime End { get; init; }

    public bool IsRandom { get; init; }

    /// <summary>For works on more than one rail, all of them.</summary>
    public Rail[]? Rails { get; init; }

    public string? Track { get; init; }

    public static StoredCause Of(Cause cause) =>
        cause switch
        {
            Hazard hazard => new StoredCause(null, hazard.Name, hazard.Node, hazard.Rail, hazard.Duration, hazard.Probability),
            NodeDisruption local => new StoredCause(local.Kind, Node: local.Node, Stop: local.Stop).During(local),
            TrackMaintenance works => new StoredCause(works.Kind, Rail: works.Rail, Factor: works.SpeedFactor)
            {
                Rails = works.Rails.Length > 1 ? works.Rails : null,
                Track = works.Track,
            }.During(works),
            Weather weather => new StoredCause(
                weather.Kind,
                weather.Name,
                weather.Centre,
                Factor: weather.SpeedFactor,
                Friction: weather.ExtraFriction,
                RadiusKm: weather.RadiusKm
            ).During(weather),
            _ => throw new UnreachableException(),
        };

    public Cause ToCause() =>
        Kind switch
        {
            null => new Hazard(Name!, Factor, Stop, Node!, Rail),
            DisruptionKind.StationDelay => new StationDelay(Node!, Stop)
            {
                Start = Start,
                End = End,
                IsRandom = IsRandom,
            },
            DisruptionKind.SignalFailure => new SignalFailure(Node!, Stop)
            {
                Start = Start,
                End = End,
                IsRandom = IsRandom,
            },
            DisruptionKind.TrackMaintenance => new TrackMaintenance(Rail!, Factor)
            {
                Rails = Rails ?? [Rail!],
                Track = Track,
                Start = Start,
                End = End,
                IsRandom = IsRandom,
            },
            _ => new Weather(Name!, Node!, RadiusKm, Factor, Friction)
            {
                Start = Start,
                End = End,
                IsRandom = IsRandom,
            },
        };

    private StoredCause During(Disruption disruption) =>
        this with
        {
            Start = disruption.Start,
            End = disruption.End,
            IsRandom = disruption.IsRandom,
        };
}

/// <param name="StopsAt">For each of the stops, its node's index on the route.</param>
internal sealed record StoredTrain(
    string Name,
    StoredPlainConsist? Plain,
    StoredStock? Stock,
    Node From,
    SimTime Departure,
    SimTime Dwell,
    int Priority,
    List<Node> Via,
    List<StoredStop> Stops,
    List<int> StopsAt,
    Rail[] Route,
    int[]? ExtraStands
)
{
    /// <summary>On a track plan, the fingerprint of the train's ways. They are found again when the state is opened.</summary>
    public uint? Ways { get; init; }

    public Driving? Driving { get; init; }

    public double? Margin { get; init; }

    public string? Kind { get; init; }

    public List<StoredNext>? Next { get; init; }

    public List<StoredConnection>? Connections { get; init; }

    public StoredPortion? StartsAs { get; init; }

    public StoredPortion? EndsAs { get; init; }

    /// <summary>For a train on a detour, the train as the files have it.</summary>
    public StoredTrain? Booked { get; init; }

    public static StoredTrain Of(Itinerary itinerary)
    {
        Service service = itinerary.Service;
        return new StoredTrain(
            service.Name,
            service.Consist is PlainConsist plain ? StoredPlainConsist.Of(plain) : null,
            service.Consist is RollingStock stock ? StoredStock.Of(stock) : null,
            service.From,
            service.Departure,
            service.Dwell,
            service.Priority,
            [.. service.Via],
            [.. service.Stops.Select(StoredStop.Of)],
            [.. Enumerable.Range(0, itinerary.Route.Legs + 1).Where(node => itinerary.StopAt(node) is not null)],
            itinerary.Route.Rails,
            itinerary.ExtraStands
        )
        {
            Booked = itinerary.Booked is { } booked ? Of(booked) : null,
            Ways = (itinerary as PlanItinerary)?.Ways.Fingerprint,
            Driving = service.Driving == default ? null : service.Driving,
            Margin = service.Margin == 0 ? null : service.Margin,
            Kind = service.Kind,
            StartsAs = StoredPortion.Of(service.StartsAs),
            EndsAs = StoredPortion.Of(service.EndsAs),
            Next =
                service.Next.Count == 0
                    ? null
                    : [.. service.Next.Select(next => new StoredNext(next.Train, next.Turn, next.IsStabled))],
            Connections = service.Connections.Count == 0 ? null : [.. service.Connections.Select(StoredConnection.Of)],
        };
    }

    /// <param name="router">Null on a network file.</param>
    /// <exception cref="UnsoundStateException">The train has other ways over the plan than it had.</exception>
    public Itinerary ToItinerary(PlanRouter? router)
    {
        var route = new Route(From, Route);
        var service = new Service(Name, Plain?.ToConsist() ?? Stock!.ToConsist(), From, route.Nodes[^1], Departure, Dwell)
        {
            Via = Via,
            Priority = Priority,
            Stops = Stops.ConvertAll(stop => stop.ToStop()),
            Driving = Driving ?? default,
            Margin = Margin ?? 0,
            Kind = Kind,
            StartsAs = StartsAs?.ToPortion(),
            EndsAs = EndsAs?.ToPortion(),
            Next = Next?.ConvertAll(next => new NextWorking(next.Train, next.Turn, next.IsStabled)) ?? [],
            Connections = Connections?.ConvertAll(connection => connection.ToConnection()) ?? [],
        };
        if (Ways is not null)
        {
            PlanItinerary? onPlan = router?.TryPlan(service);
            UnsoundStateException.Unless(onPlan?.Ways.Fingerprint == Ways, $"train '{Name}' does not fit its track plan");
            onPlan!.Booked = Booked?.ToItinerary(router);
            return onPlan;
        }

        Stop?[]? timetable = Stops.Count == 0 ? null : new Stop?[route.Legs + 1];
        foreach ((Stop stop, int node) in service.Stops.Zip(StopsAt))
        {
            timetable![node] = stop;
        }

        return new Itinerary(service, route, timetable, ExtraStands) { Booked = Booked?.ToItinerary(router) };
    }
}

internal sealed record StoredStop(Node Node, SimTime? Arrival, SimTime? Departure, string? Platform, bool? IsPass)
{
    public static StoredStop Of(Stop stop) =>
        new(stop.Node, stop.Arrival, stop.Departure, stop.Platform, stop.IsPass ? true : null);

    public Stop ToStop() => new(Node, Arrival, Departure) { Platform = Platform, IsPass = IsPass ?? false };
}

internal sealed record StoredNext(string Train, SimTime Turn, bool IsStabled);

internal sealed record StoredPortion(Length Formation, Length Ahead, bool FacesBack)
{
    public static StoredPortion? Of(Portion? portion) =>
        portion is null ? null : new(portion.Formation, portion.Ahead, portion.FacesBack);

    /// <exception cref="UnsoundStateException">The portion lies outside its formation.</exception>
    public Portion ToPortion()
    {
        bool isWithin = Ahead.Nanometres >= 0 && Ahead.Nanometres < Formation.Nanometres;
        UnsoundStateException.Unless(isWithin, "a portion lies outside its train");
        return new Portion(Formation, Ahead, FacesBack);
    }
}

internal sealed record StoredConnection(string Feeder, Node Node, SimTime Change, SimTime Wait)
{
    public static StoredConnection Of(Connection connection) =>
        new(connection.Feeder, connection.Node, connection.Change, connection.MostWait);

    public Connection ToConnection() => new(Feeder, Node, Change, Wait);
}
