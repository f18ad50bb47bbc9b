using RailwaySim.Units;

namespace RailwaySim.Trains;

/// <summary>The vehicles of a train, taken as one body.</summary>
internal abstract record Consist
{
    public Length Length { get; init; }

    public Speed TopSpeed { get; init; } = Speed.Unlimited;
}

/// <summary>The four numbers of a train line, and the power that caps its traction.</summary>
internal sealed record PlainConsist(Mass Mass, double Friction, Force Traction, Force Brake) : Consist
{
    public Power Power { get; init; } = Power.Unlimited;
}
