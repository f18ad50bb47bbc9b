using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Forces;

/// <summary>What a train's forces let it do.</summary>
internal interface IDynamics
{
    /// <summary>Up to this speed, <see cref="UnderPower"/> does not depend on the speed.</summary>
    Speed SteadyUpTo { get; }

    /// <summary>The change of speed under full power. Negative where the train cannot hold its speed.</summary>
    Acceleration UnderPower(Speed speed, Gradient gradient, double extraFriction);

    /// <summary>The deceleration under full braking on dry rails. Not positive where the brakes cannot hold the train.</summary>
    Acceleration Braking(Gradient gradient);

    /// <summary><see cref="UnderPower"/> in the whole numbers of a clock's ticks.</summary>
    static TickRate GainInATick(IDynamics dynamics, Clock clock, TickSpeed speed, Gradient gradient, double extraFriction) =>
        clock.PerTick(dynamics.UnderPower(clock.SpeedOf(speed), gradient, extraFriction));

    static IDynamics Of(Consist consist) =>
        consist switch
        {
            PlainConsist plain => new PlainDynamics(plain),
            RollingStock stock => new StockDynamics(stock),
            _ => throw new ArgumentException($"No dynamics for {consist.GetType().Name}", nameof(consist)),
        };
}
