using RailwaySim.Formats.Text;

namespace RailwaySim.Dispatch;

/// <summary>The constants and the rule of holding for <see cref="FreightDispatch"/>.</summary>
public sealed record DispatchOptions
{
    /// <summary>A train's top speed in km/h for each kW a tonne.</summary>
    public double TractionFactor { get; init; } = 30;

    /// <summary>In km/h.</summary>
    public double SpeedCap { get; init; } = 120;

    /// <summary>Whether a conflict shifts the whole trip, instead of holding the train at the last safe place.</summary>
    public bool HoldsAtOrigin { get; init; }
}

/// <summary>
/// A train's run over one rail. Times count from the first midnight, and it leaves before any wait at the rail's end.
/// </summary>
public sealed record TripLeg(string From, string To, TimeSpan Enters, TimeSpan Leaves, double LineKmh, double TrainKmh);

/// <summary>A train's passage times, with all conflicts resolved.</summary>
public sealed record Trip(string Train, IReadOnlyList<TripLeg> Legs, TimeSpan Delay);

/// <summary>The second train waits for the first, and enters the contested rail at the meeting time.</summary>
public sealed record Conflict(
    string First,
    string Second,
    string From,
    string To,
    string WaitsAt,
    TimeSpan Delay,
    TimeSpan Meets
);

/// <summary>The trips by planned departure, and the conflicts in the order in which they were resolved.</summary>
public sealed record DispatchResult(IReadOnlyList<Trip> Trips, IReadOnlyList<Conflict> Conflicts);

/// <summary>Dispatches freight over single track, first come, first served.</summary>
public static class FreightDispatch
{
    /// <summary>Takes the texts of a network file and a freight file.</summary>
    /// <exception cref="FormatException">With the line and cause of each fault in them.</exception>
    public static DispatchResult Dispatch(string network, string freight, DispatchOptions? options = null)
    {
        options ??= new DispatchOptions();
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.TractionFactor);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(options.SpeedCap);
        return InputException.AsFormatException(() =>
        {
            List<Freight> trains = FreightReader.Read(
                new SourceText(nameof(network), network),
                new SourceText(nameof(freight), freight),
                options
            );
            FreightSchedule plan = new Dispatcher(options.HoldsAtOrigin).Dispatch(trains);
            return new DispatchResult(plan.Timings.ConvertAll(TripOf), plan.Holds.ConvertAll(ConflictOf));
        });
    }

    internal static Trip TripOf(Timing timing) =>
        new(
            timing.Train.Name,
            [.. Enumerable.Range(0, timing.Train.Route.Legs).Select(leg => LegOf(timing, leg))],
            Time(timing.Delay)
        );

    internal static Conflict ConflictOf(FreightHold hold) =>
        new(
            hold.First.Name,
            hold.Second.Name,
            NameOf(hold.Second, hold.Leg),
            NameOf(hold.Second, hold.Leg + 1),
            NameOf(hold.Second, hold.Node),
            Time(hold.Seconds),
            Time(hold.Meets)
        );

    private static TripLeg LegOf(Timing timing, int leg) =>
        new(
            NameOf(timing.Train, leg),
            NameOf(timing.Train, leg + 1),
            Time(timing.Enters(leg)),
            Time(timing.Arrivals[leg + 1]),
            Math.Round(timing.Train.Route.Rails[leg].Limit.KilometresPerHour, 9),
            Math.Round(timing.Train.KmhOn(leg), 9)
        );

    private static string NameOf(Freight train, int node) => train.Route.Nodes[node].Name;

    private static TimeSpan Time(double seconds) => TimeSpan.FromMicroseconds((long)Math.Round(seconds * 1e6));
}
