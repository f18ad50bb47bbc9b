using RailwaySim.Trains;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>One vehicle's data sheet. Speeds are in m/s and resistances in ‰ of the weight.</summary>
internal sealed class Vehicle
{
    public required bool IsPowered { get; init; }

    public required bool CarriesPassengers { get; init; }

    public required double Metres { get; init; }

    public required double Tonnes { get; init; }

    public required double LoadedTonnes { get; init; }

    public required double DrivenTonnes { get; init; }

    public required double TopSpeed { get; init; }

    public required double RotatingMass { get; init; }

    public required double Base { get; init; }

    public required double Rolling { get; init; }

    public required double Air { get; init; }

    public required double? Braking { get; init; }

    public required TractiveEffort Effort { get; init; }
}
