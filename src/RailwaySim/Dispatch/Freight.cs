using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Dispatch;

/// <summary>
/// A freight train as it is planned. It changes speed at once, and its times are seconds from the first midnight.
/// </summary>
internal sealed class Freight(string name, double departure, Route route, int priority)
{
    /// <summary>Moments closer than this are one, whatever rounding has done to them.</summary>
    public const double Instant = 1e-6;

    public string Name { get; } = name;

    public double Departure { get; } = departure;

    public Route Route { get; } = route;

    /// <summary>What a second of its delay counts for.</summary>
    public int Weight { get; } = 1 + priority;

    public required double Kilowatts { get; init; }

    public required double Tonnes { get; init; }

    public required Length Length { get; init; }

    public required double TopKmh { get; init; }

    public double KmhOn(int leg) => Math.Min(TopKmh, Route.Rails[leg].Limit.KilometresPerHour);

    public double SecondsOn(int leg) => 3600 * Route.Rails[leg].Length.Kilometres / KmhOn(leg);

    /// <summary>
    /// At its origin it waits off the network, and at the end of double track on the rail. Any number may wait there.
    /// </summary>
    public bool WaitsClearOf(int node) => node == 0 || Route.Rails[node - 1].Tracks > 1;

    public bool MayWaitAt(int node) => WaitsClearOf(node) || Route.Nodes[node].Fits(Length);
}

/// <summary>A train's times: it waits at a node, and then runs over the next leg without a stop.</summary>
internal sealed class Timing(Freight train)
{
    public Freight Train { get; } = train;

    public double[] Waits { get; } = new double[train.Route.Legs + 1];

    public double[] Arrivals { get; } = new double[train.Route.Legs + 1];

    public double Delay => Waits.Sum();

    public static Timing Unhindered(Freight train)
    {
        var timing = new Timing(train);
        for (int node = 0; node <= train.Route.Legs; node++)
        {
            timing.Reach(node);
        }

        return timing;
    }

    public double Enters(int leg) => Arrivals[leg] + Waits[leg];

    /// <summary>Works out the arrival at a node from the one before it.</summary>
    public void Reach(int node) => Arrivals[node] = node == 0 ? Train.Departure : Enters(node - 1) + Train.SecondsOn(node - 1);

    /// <summary>When it takes up a platform at a node: for its wait, or else for the moment of passing.</summary>
    public (double From, double To) AtPlatform(int node) =>
        (Train.WaitsClearOf(node) ? Enters(node) : Arrivals[node], Enters(node));
}

/// <summary>
/// The second train waits at a node of its route, so that the first can clear a leg of that route or the station at its end.
/// </summary>
/// <param name="Meets">When the second then enters that leg.</param>
internal sealed record FreightHold(
    Freight First,
    Freight Second,
    int Leg,
    int Node,
    double Seconds,
    double Meets,
    bool IsForPlatform = false
);

/// <param name="Timings">The trains' times, in the order of their planned departures.</param>
internal sealed record FreightSchedule(List<Timing> Timings, List<FreightHold> Holds)
{
    public double Delay => Timings.Sum(timing => timing.Delay);

    public double WeightedDelay => Timings.Sum(timing => timing.Train.Weight * timing.Delay);
}
