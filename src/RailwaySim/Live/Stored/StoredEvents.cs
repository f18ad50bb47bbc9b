using RailwaySim.Disruptions;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

// What chance may do to a run, as a state file holds it.

internal sealed record StoredPlainVariation(SimTime Mean, double Share)
{
    /// <summary>Version 1 stored zeros for a line that the files did not have.</summary>
    public Variation[] ToLines(Varied varied) =>
        Mean == SimTime.Zero && Share == 0 ? [] : [new Variation(varied, Mean.Seconds) { Share = Share }];
}

internal sealed record StoredStretch(string From, string To, bool IsBothWays);

internal sealed record StoredHours(SimTime From, SimTime To);

internal sealed record StoredVariation(
    Varied Varied,
    double Size,
    double Share,
    double? Tail,
    string? Station,
    StoredStretch? Stretch,
    string? Kind,
    StoredSpread? Spacing,
    StoredHours? Hours
)
{
    public static StoredVariation Of(Variation line) =>
        new(
            line.Varied,
            line.Size,
            line.Share,
            line.Tail,
            line.Station,
            line.Stretch is { } stretch ? new StoredStretch(stretch.From, stretch.To, stretch.IsBothWays) : null,
            line.Kind,
            line.Spacing is { } spacing ? StoredSpread.Of(spacing) : null,
            line.Hours is { } hours ? new StoredHours(hours.From, hours.To) : null
        );

    public Variation ToVariation() =>
        new(Varied, Size)
        {
            Share = Share,
            Tail = Tail,
            Station = Station,
            Stretch = Stretch is null ? null : new LineStretch(Stretch.From, Stretch.To, Stretch.IsBothWays),
            Kind = Kind,
            Spacing = Spacing?.ToSpread(),
            Hours = Hours is null ? null : new Hours(Hours.From, Hours.To),
        };
}

internal sealed record StoredSpread(double Low, double High)
{
    public static StoredSpread Of(Spread spread) => new(spread.Low, spread.High);

    public Spread ToSpread() => new(Low, High);
}

internal sealed record StoredRate(
    DisruptionKind Kind,
    double PerHour,
    StoredSpread Lasts,
    RateScope Per,
    StoredSpread Stop,
    StoredSpread Factor,
    StoredSpread RadiusKm,
    StoredSpread Friction
)
{
    public static StoredRate Of(EventRate rate) =>
        new(
            rate.Kind,
            rate.PerHour,
            StoredSpread.Of(rate.Lasts),
            rate.Per,
            StoredSpread.Of(rate.Stop),
            StoredSpread.Of(rate.Factor),
            StoredSpread.Of(rate.RadiusKm),
            StoredSpread.Of(rate.Friction)
        );

    public EventRate ToRate() =>
        new(Kind, PerHour, Lasts.ToSpread())
        {
            Per = Per,
            Stop = Stop.ToSpread(),
            Factor = Factor.ToSpread(),
            RadiusKm = RadiusKm.ToSpread(),
            Friction = Friction.ToSpread(),
        };
}
