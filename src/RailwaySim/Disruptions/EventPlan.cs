using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>Everything that will or may disturb a run.</summary>
internal sealed record EventPlan(IReadOnlyList<Disruption> Scheduled, IReadOnlyList<Hazard> Hazards, IReadOnlyList<EventRate> Rates)
{
    public static EventPlan None { get; } = new([], [], []);

    public EventPlan WithoutChance() => new(Scheduled, [], []);
}

/// <summary>Values drawn evenly between two bounds.</summary>
internal readonly record struct Spread(double Low, double High)
{
    public static Spread Minutes(double low, double high) => new(60 * low, 60 * high);

    public double Draw(ref Chance chance) => Low + ((High - Low) * chance.NextDouble());

    public SimTime DrawTime(ref Chance chance) => SimTime.FromSeconds(Math.Round(Draw(ref chance)));
}

/// <summary>How often random events of a kind strike the whole network, and how large they are. Times are in seconds.</summary>
internal sealed record EventRate(DisruptionKind Kind, double PerHour, Spread Lasts)
{
    public static IReadOnlyList<EventRate> Defaults { get; } =
    [
        new(DisruptionKind.StationDelay, 0.1, Spread.Minutes(30, 120)) { Stop = Spread.Minutes(2, 15) },
        new(DisruptionKind.TrackMaintenance, 0.05, Spread.Minutes(60, 180)) { Factor = new(0.4, 0.8) },
        new(DisruptionKind.SignalFailure, 0.02, Spread.Minutes(10, 30)) { Stop = Spread.Minutes(2, 10) },
        new(DisruptionKind.Weather, 0.01, Spread.Minutes(60, 240)) { RadiusKm = new(20, 80), Factor = new(0.6, 0.9), Friction = new(0.005, 0.02) },
    ];

    public Spread Stop { get; init; }

    public Spread Factor { get; init; }

    public Spread RadiusKm { get; init; }

    public Spread Friction { get; init; }
}
