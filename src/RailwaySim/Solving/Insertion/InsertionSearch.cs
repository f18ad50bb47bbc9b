using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Solving.Graph;

namespace RailwaySim.Solving.Insertion;

/// <summary>
/// Plans a window of one train's run, by A* over its operations and their places in the orders of the resources. The train may
/// wait for another or go ahead and push it, whichever is priced lower. The other trains keep their routes and their order
/// among themselves. The prices are estimates, but the test for cycles is exact, so a run that is found never deadlocks.
/// </summary>
internal sealed class InsertionSearch
{
    private const int None = SearchLabel.None;

    // So many labels of one operation with the same places are expanded at most. It bounds the search, and 1 did almost as well.
    private const int MostLabelsAPlace = 3;

    // Among labels of equal price the one that has got furthest goes first. The bonus outweighs the toll that breaks ties.
    private const double DepthBonus = 1e-6;

    // Prices that differ by no more than this differ only by that toll.
    private const double PriceTolerance = 1e-5;

    private readonly FineProblem problem;
    private readonly FineOperation[] operations;
    private readonly PrecedenceGraph graph;
    private readonly OrderedUse[] uses;
    private readonly PlaceLists places;
    private readonly DelayCosts delayCosts;
    private readonly PushedTrains pushed;
    private readonly Reachability reachability;
    private readonly PriorityQueue<int, double> queue = new();
    private readonly List<int> route = [];
    private readonly List<int> routeLeaders = [];

    // For each operation of an open window, this is the least time from its start to that of the window's last.
    private readonly long[] timeToLast;
    private readonly int[] lastExpanded;
    private GrowingArray<SearchLabel> labels = new(0);
    private int labelCount;
    private RunWindow window;
    private SearchPrices prices;
    private double ownWeight;
    private double mostAddedCost;

    public InsertionSearch(FineProblem problem, PrecedenceGraph graph)
    {
        this.problem = problem;
        this.graph = graph;
        operations = problem.Operations;
        uses = graph.Orders.Uses;
        places = new PlaceLists(problem, graph);
        delayCosts = new DelayCosts(problem, graph);
        pushed = new PushedTrains(problem, graph, places, delayCosts);
        reachability = new Reachability(graph);
        timeToLast = new long[operations.Length];
        lastExpanded = new int[operations.Length];
    }

    private enum Offered
    {
        /// <summary>The label is queued, and its places delay nobody more than before.</summary>
        Freely,

        /// <summary>The label is queued, but later places may be cheaper.</summary>
        WithPush,

        /// <summary>The push costs too much, and so would that from any earlier places.</summary>
        TooEarly,

        /// <summary>The wait costs too much, and so would that for any later places.</summary>
        TooLate,
    }

    /// <summary>How many labels have been made or taken from the queue.</summary>
    public long Work { get; private set; }

    private long TimeOfLast => graph.Events[window.Last].Time;

    /// <summary>Takes windows of different trains out of the graph, and lets all trains close up.</summary>
    public void Open(ReadOnlySpan<RunWindow> windows)
    {
        foreach (RunWindow each in windows)
        {
            FindTimesToLast(each);
            graph.Open(each, timeToLast[each.First]);
        }

        graph.CloseUp();
    }

    /// <summary>Plans an open window, and puts the result into the graph.</summary>
    /// <returns>False if no run was found that keeps the graph's cost within the limit. The graph must then be undone.</returns>
    public bool Fill(RunWindow open, SearchPrices drawn, long costLimit)
    {
        window = open;
        prices = drawn;
        ownWeight = prices.WeightOf(window.Train);
        mostAddedCost = costLimit - graph.Cost;
        int last = Search();
        if (last == None)
        {
            return false;
        }

        Retrace(last);
        return graph.Fill(window, CollectionsMarshal.AsSpan(route), CollectionsMarshal.AsSpan(routeLeaders), costLimit);
    }

    private void FindTimesToLast(RunWindow of)
    {
        timeToLast[of.Last] = 0;
        for (int operation = of.Last - 1; operation >= of.First; operation--)
        {
            timeToLast[operation] = FineProblem.Forever;
            foreach (int next in operations[operation].Successors)
            {
                if (next <= of.Last)
                {
                    timeToLast[operation] = Math.Min(timeToLast[operation], operations[operation].Duration + timeToLast[next]);
                }
            }
        }
    }

    /// <returns>The label of the window's last operation, or None.</returns>
    private int Search()
    {
        delayCosts.Forget();
        pushed.Start(window.Train, prices);
        queue.Clear();
        lastExpanded.AsSpan(window.First..window.Last).Fill(None);
        labels[0] = new SearchLabel
        {
            Operation = window.First,
            Time = graph.Events[window.First].Time,
            Places = places.Start(window),
            Parent = None,
            LastPush = None,
            LatestLeaderEnd = graph.Events[window.First].Time,
        };
        labelCount = 1;
        Expand(0);
        while (queue.TryDequeue(out int index, out _))
        {
            Work++;
            SearchLabel label = labels[index];
            PlaceList before = labels[label.Parent].Places;
            if (MakesCycle(before, in label))
            {
                continue;
            }

            if (label.Operation == window.Last)
            {
                return index;
            }

            if (label.OwesLaterPlaces)
            {
                OfferLaterPlaces(label.Parent, label.Places);
            }

            // The next label would find a cycle through this one's followers, but this one must not shut out a sound one first.
            if (!IsDominated(in label) && !MakesCycle(label.Places, in label))
            {
                Expand(index);
            }
        }

        return None;
    }

    private void Retrace(int last)
    {
        route.Clear();
        routeLeaders.Clear();
        for (int index = labels[last].Parent; labels[index].Parent != None; index = labels[index].Parent)
        {
            route.Add(labels[index].Operation);
            ReadOnlySpan<int> leaders = places.LeadersOf(labels[index].Places);
            for (int place = leaders.Length - 1; place >= 0; place--)
            {
                routeLeaders.Add(leaders[place]);
            }
        }

        route.Reverse();
        routeLeaders.Reverse();
    }

    private void Expand(int index)
    {
        int operation = labels[index].Operation;
        labels[index].ExpandedBefore = lastExpanded[operation];
        lastExpanded[operation] = index;
        foreach (int next in operations[operation].Successors)
        {
            if (next == window.Last)
            {
                OfferLast(index);
            }
            else if (next < window.Last && timeToLast[next] < FineProblem.Forever)
            {
                OfferPlaces(index, next);
            }
        }
    }

    /// <summary>The window's last operation has its places already, and the graph has its earliest time in them.</summary>
    private void OfferLast(int parent)
    {
        SearchLabel label = ChildOf(parent, new PlaceList(window.Last, 0, 0));
        label.Time = Math.Max(label.Time, TimeOfLast);
        label.LatestLeaderEnd = Math.Max(label.LatestLeaderEnd, TimeOfLast);
        pushed.PushFollowers(ref label, labels[parent].Places, label.Time);
        TryEnqueue(in label);
    }

    /// <summary>Offers the places of first come, first served, and those after and before them that may be better.</summary>
    private void OfferPlaces(int parent, int operation)
    {
        PlaceList before = labels[parent].Places;
        PlaceList list = places.At(operation, ReadyTime(parent, operation), before);
        if (Offer(parent, list, isOwingAllowed: true, out bool isHeldUp) is Offered.WithPush or Offered.TooEarly)
        {
            OfferLaterPlaces(parent, list);
        }

        while (isHeldUp && places.Earlier(list, before) is { } earlier)
        {
            list = earlier;
            if (Offer(parent, list, isOwingAllowed: false, out isHeldUp) == Offered.TooEarly)
            {
                return;
            }
        }
    }

    private void OfferLaterPlaces(int parent, PlaceList list)
    {
        while (places.Later(list, labels[parent].Places) is { } later)
        {
            list = later;
            if (Offer(parent, list, isOwingAllowed: true, out _) is Offered.Freely or Offered.TooLate)
            {
                return;
            }
        }
    }

    /// <param name="isOwingAllowed">False if the later places have been offered already.</param>
    /// <param name="isHeldUp">Whether a leader makes the train wait, or may be among those that the train is ahead of.</param>
    private Offered Offer(int parent, PlaceList list, bool isOwingAllowed, out bool isHeldUp)
    {
        Work++;
        ref FineOperation operation = ref operations[list.Operation];
        SearchLabel label = ChildOf(parent, list);
        PlaceList before = labels[parent].Places;
        long ready = label.Time;
        long leaderEnd = FollowLeaders(ref label);
        isHeldUp = label.Time > ready || leaderEnd >= places.FirstFollowerStart(before);
        if (label.Time > operation.Latest)
        {
            return Offered.TooLate;
        }

        // The parent has paid for keeping its places for the least duration, unless it is the start of the window.
        if (label.Time > labels[parent].Time + operations[before.Operation].Duration || before.Operation == window.First)
        {
            pushed.PushFollowers(ref label, before, label.Time);
        }

        long ownCost = problem.CostOf(label.Operation, label.Time);
        label.Cost += ownCost;
        label.Price += (ownWeight * ownCost) + prices.TollOf(label.Operation);
        if (label.Cost + CostToCome(in label) > mostAddedCost)
        {
            return Offered.TooLate;
        }

        double priceWithoutPush = label.Price;
        pushed.PushFollowers(ref label, list, label.Time + operation.Duration);
        bool isFree = label.Price == priceWithoutPush;
        label.OwesLaterPlaces = isFree && isOwingAllowed;
        if (!TryEnqueue(in label))
        {
            return Offered.TooEarly;
        }

        return isFree ? Offered.Freely : Offered.WithPush;
    }

    private long ReadyTime(int parent, int operation) =>
        Math.Max(labels[parent].Time + operations[labels[parent].Operation].Duration, operations[operation].Earliest);

    private SearchLabel ChildOf(int parent, PlaceList list) =>
        labels[parent] with
        {
            Operation = list.Operation,
            Time = ReadyTime(parent, list.Operation),
            Places = list,
            Parent = parent,
            Depth = labels[parent].Depth + 1,
        };

    /// <summary>Makes a label wait for the other trains among its leaders.</summary>
    /// <returns>The time at which the last of them ends, as the graph has it now.</returns>
    private long FollowLeaders(ref SearchLabel label)
    {
        long end = long.MinValue;
        foreach (int leader in places.LeadersOf(label.Places))
        {
            if (uses[leader].Train != window.Train)
            {
                end = Math.Max(end, graph.EndOf(leader));
                label.Time = Math.Max(label.Time, pushed.FreeAfter(leader, in label));
            }
        }

        label.LatestLeaderEnd = Math.Max(label.LatestLeaderEnd, end);
        return end;
    }

    private double CostToCome(in SearchLabel label) => delayCosts.Of(window.Last, label.Time + timeToLast[label.Operation]);

    private bool TryEnqueue(in SearchLabel label)
    {
        double costToCome = CostToCome(in label);
        if (label.Cost + costToCome > mostAddedCost)
        {
            return false;
        }

        long delay = Math.Max(0, label.Time + timeToLast[label.Operation] - TimeOfLast) >> problem.Shift;
        double priceToCome = ownWeight * (costToCome + (prices.OfDelay * delay));
        queue.Enqueue(labelCount, label.Price + priceToCome - (DepthBonus * label.Depth));
        labels[labelCount++] = label;
        return true;
    }

    private bool IsDominated(in SearchLabel label)
    {
        int alike = 0;
        for (int index = lastExpanded[label.Operation]; index != None; index = labels[index].ExpandedBefore)
        {
            ref SearchLabel other = ref labels[index];
            if (places.AreSame(other.Places, label.Places))
            {
                alike++;
                if (alike == MostLabelsAPlace || (other.Time <= label.Time && other.Price <= label.Price + PriceTolerance))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Whether something that must come after the label also comes before it. What must come after it is the rest of the train's
    /// run, and the followers of the places held. What comes before it is the start of the window, and all leaders on its way.
    /// </summary>
    private bool MakesCycle(PlaceList held, in SearchLabel label)
    {
        bool isLast = label.Operation == window.Last;
        long earliestAfter = Math.Min(places.FirstFollowerStart(held), isLast ? long.MaxValue : TimeOfLast);
        if (earliestAfter > label.LatestLeaderEnd)
        {
            return false;
        }

        reachability.ClearTargets();
        reachability.AddTarget(isLast ? window.Last : window.First);
        AddLeadersAsTargets(in label, earliestAfter);
        foreach (int leader in places.LeadersOf(held))
        {
            int follower = uses[leader].After;
            if (uses[follower].Train == window.Train)
            {
                follower = graph.Orders.NextOfAnotherTrain(follower);
            }

            if (reachability.ReachesTarget(uses[follower].Operation))
            {
                return true;
            }
        }

        return !isLast && reachability.ReachesTarget(window.Last);
    }

    /// <summary>The leaders that end before a time cannot be reached from it, and are left out.</summary>
    private void AddLeadersAsTargets(in SearchLabel last, long time)
    {
        ref readonly SearchLabel label = ref last;
        while (label.Parent != None && label.LatestLeaderEnd >= time)
        {
            foreach (int leader in places.LeadersOf(label.Places))
            {
                if (uses[leader].IsOfATrain && uses[leader].Train != window.Train)
                {
                    reachability.AddTarget(graph.EndEventOf(leader));
                }
            }

            label = ref labels[label.Parent];
        }
    }
}
