namespace RailwaySim.ModelRailway.Running;

internal enum DrivingMode
{
    Running,

    /// <summary>Stopped by hand. It keeps its desired speed for later.</summary>
    Held,

    /// <summary>Creeping up to a standing train.</summary>
    Coupling,

    /// <summary>Left without a cab.</summary>
    Parked,
}

/// <summary>What a train has been told. Speeds are in inches a second.</summary>
/// <param name="Limit">That of the last speed sign passed, if any.</param>
/// <param name="CouplingSpeed">The last one that it was given, if any.</param>
internal sealed record Orders(DrivingMode Mode, double DesiredSpeed, double? Limit = null, double? CouplingSpeed = null)
{
    public const double UsualCouplingSpeed = 3;

    /// <summary>The speed that it runs at when nothing is in its way.</summary>
    public double Aim() =>
        Mode switch
        {
            DrivingMode.Running => Math.Min(DesiredSpeed, Limit ?? DesiredSpeed),
            DrivingMode.Coupling => CouplingSpeed ?? UsualCouplingSpeed,
            _ => 0,
        };
}
