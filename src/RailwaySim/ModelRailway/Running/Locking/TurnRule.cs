using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running.Locking;

/// <summary>
/// So that none starves, a train gives way to one that has waited longer for the same merge, or to come the other way.
/// It does so only while that one's obstacle is moving off, which cannot close a circle of waiting.
/// </summary>
internal static class TurnRule
{
    public static Refusal? Check(ModelTrain train, LockAttempt attempt, Table table) =>
        table.Trains.Find(other => HasTheTurn(other, train, attempt, table)) is { } waiting
            ? new Refusal(Reason.TakingTurns, waiting)
            : null;

    private static bool HasTheTurn(ModelTrain other, ModelTrain train, LockAttempt attempt, Table table)
    {
        bool hasWaitedLonger =
            other.Request.Refusal?.Reason is Reason.Oncoming or Reason.Locked
            && LockRequest.InOrder.Compare(other.Request, train.Request) < 0;
        if (!hasWaitedLonger || !WaitsForAMovingTrain(other, train, table.Trains.Count))
        {
            return false;
        }

        // A train that is in the other's way already must go on, to get out of it.
        var theirs = LockAttempt.Of(other, table);
        HashSet<LayoutPiece> wanted = [.. theirs.Legs.SelectMany(leg => leg.Piece.Fouls.Append(leg.Piece))];
        HashSet<End> line = theirs.PassesASwitch(other) ? [.. HeadOnRule.LineOf(other, theirs, table)] : [];
        bool IsInTheWay(Leg leg) =>
            line.Contains(leg.Exit) || (other.Request.Refusal?.Reason == Reason.Locked && wanted.Contains(leg.Piece));
        return attempt.Legs.Exists(IsInTheWay) && !train.Legs.Exists(IsInTheWay);
    }

    /// <summary>Whether it does so directly or through others that wait, but not through the train that is asking.</summary>
    private static bool WaitsForAMovingTrain(ModelTrain waiting, ModelTrain asking, int mostSteps)
    {
        ModelTrain? next = waiting.Request.Refusal?.Other;
        for (int step = 0; step < mostSteps && next is not null && next != asking; step++)
        {
            if (!next.Speed.IsZero)
            {
                return true;
            }

            next = next.Request.Refusal?.Other;
        }

        return false;
    }
}
