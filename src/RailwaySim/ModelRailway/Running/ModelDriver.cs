using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>
/// The dynamics of a model train: it gains 6 in/s² up to the speed that it aims for, slows to a lower one by 12,
/// and brakes by 24 for the end of its authority. Units are those of <see cref="Clock"/>.
/// </summary>
internal static class ModelDriver
{
    public const int TicksASecond = 40;

    private const long InchASecondSquared = Length.Inch / (TicksASecond * TicksASecond);
    private const long Gain = 6 * InchASecondSquared;
    private const long Easing = 12 * InchASecondSquared;

    public static SimTime Timestep => SimTime.FromSeconds(1.0 / TicksASecond);

    public static BrakingCurve Curve => new(24 * InchASecondSquared);

    public static long PerTick(double inchesASecond) => Length.FromInches(inchesASecond / TicksASecond).Nanometres;

    public static double InchesASecond(long perTick) => new Length(perTick).Inches * TicksASecond;

    /// <summary>Whether the end of the authority would slow the train in this tick.</summary>
    public static bool NeedsAuthority(long position, long speed, long aim, long authority) =>
        !new Regulator(aim, Curve).Permits(Towards(aim, speed), position + speed, speed, authority);

    public static Movement Drive(long now, long position, long speed, long aim, long authority)
    {
        var regulator = new Regulator(aim, Curve);
        Choice choice = regulator.Within(Towards(aim, speed), position + speed, speed, authority);
        return regulator.Follow(now, position, speed, choice, speed > aim ? -Easing : Gain, authority);
    }

    private static Choice Towards(long aim, long speed) =>
        Choice.Free(speed > aim ? Math.Max(aim, speed - Easing) : Math.Min(aim, speed + Gain));
}
