using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// Decides whether a train may keep track that was free: it must leave every train a way to finish, and pass over none that
/// is overdue.
/// </summary>
internal sealed class Arbiter(IDeadlockRule rule, RequestQueue queue, Occupancy occupancy)
{
    private Request? inTurn;

    /// <summary>When no request is due, the train whose turn it is gets the track that no new plan could give it.</summary>
    public Request? NextRequest()
    {
        Request? due = queue.TakeDue();
        inTurn =
            due is null && queue.AwaitingTurnCount > 0 && rule.First() is { Request: { AwaitsTurn: true } first } ? first : null;
        if (inTurn is not null)
        {
            queue.StopWaiting(inTurn);
        }

        return due ?? inTurn;
    }

    /// <summary>Weighs the claims that a train has just taken.</summary>
    /// <returns>Null if it may keep them.</returns>
    public Obstruction? Weigh(Request request, bool leavesRefuge) =>
        request == inTurn ? FollowOrder(request) : Replan(request, leavesRefuge);

    /// <summary>
    /// Only the choice of track can differ from the plan, and the planned one is at most waiting for a tail to clear.
    /// </summary>
    private Obstruction? FollowOrder(Request request)
    {
        Authority train = request.Train;
        if (rule.IsAsPlanned(train))
        {
            return null;
        }

        Rail rail = train.Route.Rails[train.Leg];
        return queue.Wait(
            request,
            new Obstruction(WaitReason.TrainAhead, Place.Of(rail), occupancy.On(rail, train.LastBlock.Track)[0].Train)
        );
    }

    private Obstruction? Replan(Request request, bool leavesRefuge)
    {
        if (rule.Plan(request.Train, out int refuge) is { } obstruction)
        {
            foreach (Place place in rule.Met)
            {
                queue.Watch(request, place);
            }

            queue.AwaitTurn(request);
            return obstruction.Other is null ? queue.Wait(request, obstruction) : queue.Compete(request, obstruction);
        }

        // Only a train that blocks nobody is held for fairness, so fairness cannot cause a deadlock.
        if (leavesRefuge && queue.OverdueCount > 0 && OverdueOnTheWay(request, refuge) is { } overdue)
        {
            RequestQueue.Defer(request, overdue);
            queue.AwaitTurn(request);
            return new Obstruction(WaitReason.GivingWay, overdue.Wanted, overdue.Train);
        }

        foreach (Node station in rule.Adopt())
        {
            queue.Notify(Place.Of(station));
        }

        return null;
    }

    private Request? OverdueOnTheWay(Request request, int refuge)
    {
        Route route = request.Train.Route;
        Request? overdue = request.Train.Leg == 0 ? queue.OverdueFor(request, Place.Of(route.Nodes[0]), false) : null;
        for (int leg = request.Train.Leg; leg < refuge && overdue is null; leg++)
        {
            overdue = queue.OverdueFor(request, Place.Of(route.Rails[leg]), route.RunsFromA(leg))
                ?? queue.OverdueFor(request, Place.Of(route.Nodes[leg + 1]), false);
        }

        return overdue;
    }
}
