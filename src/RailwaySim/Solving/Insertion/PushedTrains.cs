using RailwaySim.Collections;
using RailwaySim.Solving.Graph;

namespace RailwaySim.Solving.Insertion;

/// <summary>
/// Keeps, for each label of a search, the trains that its way would delay. A train that is pushed on ten sections is late only
/// once, so a label pays for the dearest push of each train. Labels share the pushes of their common way, as linked lists.
/// </summary>
internal sealed class PushedTrains(FineProblem problem, PrecedenceGraph graph, PlaceLists places, DelayCosts delayCosts)
{
    private const int None = SearchLabel.None;

    // A pushed train pushes the next on the same resource, and so many in a row are charged. With only the first, a train that
    // closes a line for hours looks cheap, and the nor5 problems of DISPLIB could end at four times their best cost.
    private const int MostPushedInARow = 8;

    private readonly FineOperation[] operations = problem.Operations;
    private readonly OrderedUse[] uses = graph.Orders.Uses;
    private GrowingArray<TrainPush> pushes = new(0);
    private int pushCount;
    private int ownTrain;
    private SearchPrices prices;

    /// <summary>Forgets all pushes, for a search of another window.</summary>
    public void Start(int train, SearchPrices next)
    {
        pushCount = 0;
        ownTrain = train;
        prices = next;
    }

    /// <summary>Charges a label for keeping some places until a time.</summary>
    public void PushFollowers(ref SearchLabel label, PlaceList held, long until)
    {
        int ownUse = operations[held.Operation].FirstUse;
        foreach (int leader in places.LeadersOf(held))
        {
            int follower = uses[leader].After;
            long free = until + uses[ownUse++].Release;
            for (int count = 0; count < MostPushedInARow && IsPushed(follower, free); count++)
            {
                if (prices.ForbidsCostlyPushes && delayCosts.Of(uses[follower].Operation, free) > 0)
                {
                    label.Cost = double.PositiveInfinity;
                    return;
                }

                Push(ref label, uses[follower].Operation, free);
                free += operations[uses[follower].Operation].Duration + uses[follower].Release;
                follower = graph.Orders.NextOfAnotherTrain(follower);
            }
        }
    }

    /// <summary>When the label's train may follow another's use. That is later if the other has been pushed.</summary>
    public long FreeAfter(int leader, in SearchLabel label)
    {
        long free = graph.FreeAfter(leader);
        int known = Find(uses[leader].Train, label.LastPush);
        int end = graph.EndEventOf(leader);
        if (known == None || pushes[known].Operation > end)
        {
            return free;
        }

        long runningTime = operations[pushes[known].Operation].TimeToSink - operations[end].TimeToSink;
        return Math.Max(free, pushes[known].Time + runningTime + uses[leader].Release);
    }

    private bool IsPushed(int use, long free) => free > graph.StartOf(use) && uses[use].Train != ownTrain;

    private void Push(ref SearchLabel label, int operation, long time)
    {
        int train = operations[operation].Train;
        double cost = delayCosts.Of(operation, time);
        long delay = 1 + ((time - graph.Events[operation].Time) >> problem.Shift);
        double price = prices.WeightOf(train) * (cost + (prices.OfDelay * delay));
        int known = Find(train, label.LastPush);
        TrainPush old = known == None ? default : pushes[known];

        // Find stops at a train's latest push, so one at the head of the list can be left out.
        int earlier = known != None && known == label.LastPush ? old.Earlier : label.LastPush;
        pushes[pushCount] = new TrainPush(train, operation, time, Math.Max(cost, old.Cost), Math.Max(price, old.Price), earlier);
        label.LastPush = pushCount++;
        label.Cost += cost > old.Cost ? cost - old.Cost : 0;
        label.Price += price > old.Price ? price - old.Price : 0;
    }

    private int Find(int train, int push)
    {
        while (push != None && pushes[push].Train != train)
        {
            push = pushes[push].Earlier;
        }

        return push;
    }

    /// <summary>An operation is delayed until a time. The cost and the price are the highest of its train's so far.</summary>
    private readonly record struct TrainPush(int Train, int Operation, long Time, double Cost, double Price, int Earlier);
}
