using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Forces;

/// <summary>
/// A tractive-effort curve against running resistance and gradient, with rotating mass. Braking is at one rate, whatever the
/// gradient.
/// </summary>
internal sealed class StockDynamics(RollingStock stock) : IDynamics
{
    public const double Gravity = 9.80665;

    public Speed SteadyUpTo => default;

    public Acceleration UnderPower(Speed speed, Gradient gradient, double extraFriction)
    {
        double traction = 0;
        for (int unit = 0; unit < stock.Traction.Count; unit++)
        {
            traction += stock.Traction[unit].At(speed).Newtons;
        }

        double resistance =
            stock.Resistance.At(speed).Newtons + (Gravity * stock.Mass.Kilograms * (gradient.Slope + extraFriction));
        return new(
            (Math.Min(traction, stock.Power.Watts / speed.MetresPerSecond) - resistance)
                / (stock.RotatingMassFactor * stock.Mass.Kilograms)
        );
    }

    public Acceleration Braking(Gradient gradient) => stock.Braking;
}
