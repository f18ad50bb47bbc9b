using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Motion;

/// <summary>
/// The signals along one path, each with the warning point at which the driver learns what it shows. Until then the driver must
/// be able to stop at it, so a train that could not stop from a warning point slows down before it gets there.
/// </summary>
internal sealed class LinesideSignals
{
    // Both rise. A warning point that would lie before the start of the path is at the start.
    private readonly Position[] signals;
    private readonly Position[] warningPoints;

    /// <param name="signals">In the order of travel, and no two in one place.</param>
    public LinesideSignals(Position[] signals, SignallingSystem system)
    {
        this.signals = signals;
        warningPoints = new Position[signals.Length];
        int blocksBack = system.Kind == SignallingKind.FourAspect ? 2 : 1;
        for (int index = 0; index < signals.Length; index++)
        {
            warningPoints[index] =
                system.Kind == SignallingKind.TwoAspect ? Position.Max(Position.Start, signals[index] - system.Distant)
                : index >= blocksBack ? signals[index - blocksBack]
                : Position.Start;
        }
    }

    /// <summary>
    /// For an authority that ends at no signal, the start of the path: the driver may go on without any warning.
    /// </summary>
    public Position WarningPointFor(Position end) =>
        CountBefore(signals, end) is var index && index < signals.Length && signals[index] == end
            ? warningPoints[index]
            : Position.Start;

    /// <summary>The first signal at or beyond a position, or nowhere.</summary>
    public Position NextFrom(Position position) => At(CountBefore(signals, position));

    /// <summary>
    /// Whether the driver learns in this tick what the signal at the end of the authority shows. That is the tick before the head
    /// is past the warning point if the signal would slow the train in it, so that a long timestep costs no speed.
    /// </summary>
    public bool IsWarnedOf(Position end, IDriver driver, Position position, TickSpeed speed)
    {
        Position point = WarningPointFor(end);
        return position >= point || (position + speed >= point && driver.NeedsAuthority(position, speed, end));
    }

    /// <summary>The first signal whose aspect the driver of an unhindered train does not know yet, or nowhere.</summary>
    /// <param name="stand">Signals from here on do not matter, because the train stops there.</param>
    public Position FirstUnknown(IDriver driver, Position position, TickSpeed speed, Position stand)
    {
        int index = CountBefore(warningPoints, position + new Length(1));
        while (At(index) < stand && IsWarnedOf(signals[index], driver, position, speed))
        {
            index++;
        }

        return At(index) < stand ? signals[index] : Position.Nowhere;
    }

    /// <summary>Ends a movement at each tick in which <see cref="IsWarnedOf"/> may change.</summary>
    public Movement Cut(in Movement movement, Position end)
    {
        Position point = WarningPointFor(end);
        if (movement.IsStanding || movement.Position >= point || movement.TickReaching(point) is not { IsNever: false } passes)
        {
            return movement;
        }

        return movement with
        {
            Until = Tick.Max(movement.Start + 1, passes - 1),
        };
    }

    private static int CountBefore(Position[] rising, Position position) =>
        SortedSpans.CountBefore(rising, position, static (item, position) => item < position);

    private Position At(int index) => index < signals.Length ? signals[index] : Position.Nowhere;
}
