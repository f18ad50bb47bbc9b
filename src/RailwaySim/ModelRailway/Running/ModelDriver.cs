using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// The dynamics of a model train: it gains 6 in/s² up to the speed that it aims for, slows to a lower one by 12,
/// and brakes by 24 for the end of its authority.
/// </summary>
internal static class ModelDriver
{
    public const int TicksASecond = 40;

    private const long InchASecondSquared = Length.Inch / (TicksASecond * TicksASecond);

    private static readonly TickRate Gain = new(6 * InchASecondSquared);
    private static readonly TickRate Easing = new(-12 * InchASecondSquared);

    public static SimTime Timestep => SimTime.FromSeconds(1.0 / TicksASecond);

    public static BrakingCurve Curve => new(new TickRate(24 * InchASecondSquared));

    public static TickSpeed PerTick(double inchesASecond) => new(Length.FromInches(inchesASecond / TicksASecond).Nanometres);

    public static double InchesASecond(TickSpeed speed) => new Length(speed.Nanometres).Inches * TicksASecond;

    /// <summary>Whether the end of the authority would slow the train in this tick.</summary>
    public static bool NeedsAuthority(Position position, TickSpeed speed, TickSpeed aim, Position authority) =>
        !new Regulator(aim, Curve, TickSpeed.Unlimited).Permits(Towards(aim, speed), position + speed, speed, authority);

    public static Movement Drive(Tick now, Position position, TickSpeed speed, TickSpeed aim, Position authority)
    {
        var regulator = new Regulator(aim, Curve, TickSpeed.Unlimited);
        Choice choice = regulator.Within(Towards(aim, speed), position + speed, speed, authority);
        return regulator.Follow(now, position, speed, choice, speed > aim ? Easing : Gain, authority);
    }

    private static Choice Towards(TickSpeed aim, TickSpeed speed) =>
        Choice.Free(speed > aim ? TickSpeed.Max(aim, speed + Easing) : TickSpeed.Min(aim, speed + Gain));
}
