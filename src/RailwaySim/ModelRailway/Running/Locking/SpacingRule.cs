using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// A train that another keeps from locking as far ahead as the layout asks brakes in full, and waits. It draws further up
/// within its locks only where waiting would block another line, or would hold up a circle of trains for good.
/// </summary>
internal static class SpacingRule
{
    /// <summary>The position at which a train is to wait with its head. It may lie beyond the train's locks.</summary>
    public static Position WaitingPlace(ModelTrain train, Refusal refusal, Table table)
    {
        bool keepsBack =
            train.Orders.Mode != DrivingMode.Coupling
            && refusal is { Other: { } other, Reason: not Reason.OwnTail }
            && !HoldsUpACircle(train, other, table);
        if (!keepsBack)
        {
            return Position.Nowhere;
        }

        Position earliest = Position.Max(train.StoppingPlace, train.LooksAheadAt());
        return Position.Max(earliest, ClearOfOtherLines(train));
    }

    /// <summary>The position of the head at which the tail has left every switch and crossing that the train holds.</summary>
    private static Position ClearOfOtherLines(ModelTrain train)
    {
        int last = train.Legs.FindLastIndex(leg => leg.Piece.Fouls.Count > 0);
        return last < 0 ? Position.BeforeAll : train.Legs[last].End + train.Rake.Length + Car.Gap;
    }

    /// <summary>Whether the trains in its way stand, each waiting for the next, and the last for this one.</summary>
    private static bool HoldsUpACircle(ModelTrain train, ModelTrain first, Table table)
    {
        ModelTrain waiting = first;
        for (int step = 0; step < table.Trains.Count && waiting.Speed.IsZero; step++)
        {
            ModelTrain? awaited = waiting.Request.Refusal?.Other;
            if (awaited is null)
            {
                return false;
            }

            if (awaited == train)
            {
                // Moving up frees no track for a train that it faces nose to nose.
                End? wanted = table.Switches.Next(waiting, waiting.Legs[^1].Entry);
                return wanted != train.Legs[^1].Exit;
            }

            waiting = awaited;
        }

        return false;
    }
}
