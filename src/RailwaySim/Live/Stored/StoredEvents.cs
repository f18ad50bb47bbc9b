using RailwaySim.Disruptions;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

// What chance may do to a run, as a state file holds it.

internal sealed record StoredVariation(SimTime Mean, double Share)
{
    public static StoredVariation Of(Variation variation) => new(variation.Mean, variation.Share);

    public Variation ToVariation() => new(Mean, Share);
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
