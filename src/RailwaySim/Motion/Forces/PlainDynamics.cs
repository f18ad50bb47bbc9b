using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Forces;

/// <summary>Constant traction, brake and friction forces, with traction capped at power over speed.</summary>
internal sealed class PlainDynamics(PlainConsist consist) : IDynamics
{
    private const double Gravity = 9.8;

    // A little short of the knee, so that rounding cannot put a speed on the wrong side of it.
    public Speed SteadyUpTo { get; } = new(0.999 * consist.Power.Watts / consist.Traction.Newtons);

    public Acceleration UnderPower(Speed speed, Gradient gradient, double extraFriction)
    {
        double traction = Math.Min(consist.Traction.Newtons, consist.Power.Watts / speed.MetresPerSecond);
        return new((traction / consist.Mass.Kilograms) - (Gravity * (consist.Friction + extraFriction + gradient.Slope)));
    }

    public Acceleration Braking(Gradient gradient) =>
        new((consist.Brake.Newtons / consist.Mass.Kilograms) + (Gravity * (consist.Friction + gradient.Slope)));
}
