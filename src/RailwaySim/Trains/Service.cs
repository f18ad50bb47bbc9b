using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Trains;

internal enum Driving : byte
{
    Fastest,

    /// <summary>Just fast enough to reach each timed point when it is due.</summary>
    Timed,
}

/// <summary>One train as the planner asks for it, before it has a route.</summary>
/// <param name="Dwell">The least time that it stands at each call on the way.</param>
internal sealed record Service(string Name, Consist Consist, Node From, Node To, SimTime Departure, SimTime Dwell)
{
    public IReadOnlyList<Node> Via { get; init; } = [];

    public int Priority { get; init; }

    /// <summary>How many times its delay counts in the cost of an order.</summary>
    public double Weight => Priority >= 0 ? 1.0 + Priority : 1 / (1.0 - Priority);

    /// <summary>The kind of service, such as InterCity, by which Variation lines can pick trains.</summary>
    public string? Kind { get; init; }

    public Driving Driving { get; init; }

    /// <summary>The share by which each running time is longer while the train is on time.</summary>
    public double Margin { get; init; }

    /// <summary>
    /// Its Stop and Pass lines. With any Stop, the train calls only there. The first may be at its origin and the last at its
    /// destination.
    /// </summary>
    public IReadOnlyList<Stop> Stops { get; init; } = [];

    /// <summary>With several, the train is split, and the portions stand in this order.</summary>
    public IReadOnlyList<NextWorking> Next { get; init; } = [];

    public IReadOnlyList<Connection> Connections { get; init; } = [];

    /// <summary>On a track plan, its place among the portions that are split or joined at its origin.</summary>
    public Portion? StartsAs { get; init; }

    /// <summary>The same at its destination.</summary>
    public Portion? EndsAs { get; init; }

    public bool HasLinks => Next.Count + Connections.Count > 0;

    /// <summary>Whether it calls at each station on its way that it has no Pass line for.</summary>
    public bool CallsEverywhere => Dwell > SimTime.Zero && (Stops.Count == 0 || Stops.All(stop => stop.IsPass));

    /// <summary>Whether it may ever run slower than it can, to keep to a time.</summary>
    public bool IsPaced => Margin > 0 || (Stops.Count > 0 && (Driving == Driving.Timed || Stops.Any(stop => stop.IsPass)));

    public bool HasStopAtOrigin =>
        Stops is [{ IsPass: false } first, ..] && first.Node == From && (From != To || Stops.Count > 1 || first.Arrival is null);

    public bool HasStopAtDestination =>
        Stops is [.., { IsPass: false } last] && last.Node == To && !(Stops.Count == 1 && HasStopAtOrigin);

    public IEnumerable<Stop> StopsOnTheWay => Stops.Skip(HasStopAtOrigin ? 1 : 0).SkipLast(HasStopAtDestination ? 1 : 0);

    /// <summary>The same on another edition of the network.</summary>
    public Service On(Func<Node, Node> node) =>
        this with
        {
            From = node(From),
            To = node(To),
            Via = [.. Via.Select(node)],
            Stops = [.. Stops.Select(stop => stop.On(node))],
            Connections = [.. Connections.Select(connection => connection with { Node = node(connection.Node) })],
        };
}

internal sealed record Stop(Node Node, SimTime? Arrival, SimTime? Departure)
{
    /// <summary>On a track plan, the id of the platform that the train must use. Null leaves it to the signaller.</summary>
    public string? Platform { get; init; }

    /// <summary>Whether the train only passes. Its arrival and its departure are then both the passing time.</summary>
    public bool IsPass { get; init; }

    public Stop On(Func<Node, Node> node) => this with { Node = node(Node) };
}
