using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>Everything that will or may disturb a run.</summary>
internal sealed record EventPlan(
    IReadOnlyList<Disruption> Scheduled,
    IReadOnlyList<Hazard> Hazards,
    IReadOnlyList<EventRate> Rates
)
{
    public static EventPlan None { get; } = new([], [], []);

    /// <summary>In the order of their lines, which decides between those that apply at once.</summary>
    public IReadOnlyList<Variation> Variations { get; init; } = [];

    /// <summary>
    /// The network that random events are drawn for, if it is not the run's own: a variant gets the events of its base.
    /// </summary>
    public Network? DrawnOn { get; init; }

    /// <summary>The events that the signaller knows of before they begin.</summary>
    public IEnumerable<Disruption> Announced => Scheduled.Where(IsAnnounced);

    /// <summary>Planned works are announced. The signaller learns of all else when it begins.</summary>
    public static bool IsAnnounced(Disruption lineOfAFile) => lineOfAFile is TrackMaintenance;

    public EventPlan WithoutChance() => new(Scheduled, [], []);
}

internal enum RateScope
{
    Network,
    Station,
    HundredKilometres,
}

/// <summary>Values drawn evenly between two bounds.</summary>
internal readonly record struct Spread(double Low, double High)
{
    public static Spread Minutes(double low, double high) => new(60 * low, 60 * high);

    public double Draw(ref Chance chance) => Low + ((High - Low) * chance.NextDouble());

    public SimTime DrawTime(ref Chance chance) => SimTime.FromSeconds(Math.Round(Draw(ref chance)));
}

/// <summary>How often random events of a kind strike, and how large they are. Times are in seconds.</summary>
internal sealed record EventRate(DisruptionKind Kind, double PerHour, Spread Lasts)
{
    public static IReadOnlyList<EventRate> Defaults { get; } =
    [
        new(DisruptionKind.StationDelay, 0.1, Spread.Minutes(30, 120)) { Stop = Spread.Minutes(2, 15) },
        new(DisruptionKind.TrackMaintenance, 0.05, Spread.Minutes(60, 180)) { Factor = new(0.4, 0.8) },
        new(DisruptionKind.SignalFailure, 0.02, Spread.Minutes(10, 30)) { Stop = Spread.Minutes(2, 10) },
        new(DisruptionKind.Weather, 0.01, Spread.Minutes(60, 240))
        {
            RadiusKm = new(20, 80),
            Factor = new(0.6, 0.9),
            Friction = new(0.005, 0.02),
        },
    ];

    /// <summary>What <see cref="PerHour"/> is counted for.</summary>
    public RateScope Per { get; init; }

    public Spread Stop { get; init; }

    public Spread Factor { get; init; }

    public Spread RadiusKm { get; init; }

    public Spread Friction { get; init; }

    public double PerHourOn(Network network) =>
        PerHour
        * Per switch
        {
            RateScope.Station => network.Nodes.Count(node => node.IsStation && !node.IsRetired),
            RateScope.HundredKilometres => network.Rails.Sum(rail => rail.IsRetired ? 0 : rail.Length.Kilometres) / 100,
            _ => 1,
        };
}
