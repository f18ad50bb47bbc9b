namespace RailwaySim.Solving.Graph;

/// <summary>The start of an operation on its train's route. It is also the end of the operation before it.</summary>
internal struct RouteEvent
{
    public long Time;

    /// <summary>The least time until the next event of the train.</summary>
    public long Duration;

    public int Previous;
    public int Next;

    // The uses are repeated from the problem, so that following a route reads only this array.
    public int FirstUse;
    public int EndUse;

    /// <summary>Whether the operation has a cost or a deadline.</summary>
    public bool IsTimed;

    public bool IsOnRoute;
}

/// <summary>
/// A solution as a route for each train and an order on each resource. Every event is as early as these allow, so a train
/// that is put before another pushes it, and one that is taken out lets the others close up. Only the times that change are
/// worked out again. The graph never has a cycle, and all changes since the last commit can be undone.
/// </summary>
internal sealed class PrecedenceGraph
{
    private readonly FineProblem problem;
    private readonly FineOperation[] operations;
    private readonly OrderedUse[] uses;
    private readonly Queue<int> pending = new();
    private readonly List<(int Operation, RouteEvent Event)> oldEvents = [];
    private readonly List<(int Operation, long Time)> oldTimes = [];
    private readonly int beforeAll;
    private readonly int afterAll;
    private long committedCost;

    public PrecedenceGraph(FineProblem problem)
    {
        this.problem = problem;
        operations = problem.Operations;
        beforeAll = operations.Length;
        afterAll = beforeAll + 1;
        Orders = new ResourceOrders(problem, beforeAll, afterAll);
        uses = Orders.Uses;
        Events = new RouteEvent[operations.Length + 2];
        Events[beforeAll] = new RouteEvent { Time = -FineProblem.Forever, Next = beforeAll };
        Events[afterAll] = new RouteEvent { Time = 2 * FineProblem.Forever, Next = afterAll };
        foreach ((int index, FineOperation operation) in operations.Index())
        {
            Events[index].FirstUse = operation.FirstUse;
            Events[index].EndUse = operation.EndUse;
            Events[index].IsTimed = operation.Costs.Length > 0 || problem.HasDeadline(index);
        }
    }

    /// <summary>There is one for each operation, which means something only while it is on its train's route.</summary>
    public RouteEvent[] Events { get; }

    public ResourceOrders Orders { get; }

    /// <summary>While a window is open, this is a lower bound on the cost of any way to close it.</summary>
    public long Cost { get; private set; }

    /// <summary>How many events have had their times worked out again.</summary>
    public long Work { get; private set; }

    public long CostOf(int operation) => Events[operation].IsOnRoute ? problem.CostOf(operation, Events[operation].Time) : 0;

    public long StartOf(int use) => Events[uses[use].Operation].Time;

    /// <summary>The event at which the operation of a use ends.</summary>
    public int EndEventOf(int use) => Events[uses[use].Operation].Next;

    public long EndOf(int use) => Events[EndEventOf(use)].Time;

    /// <summary>When another train may follow a use. The train's uses just before it may have longer release times.</summary>
    public long FreeAfter(int use)
    {
        long free = 0;
        for (int train = uses[use].Train; uses[use].Train == train; use = uses[use].Before)
        {
            free = Math.Max(free, EndOf(use) + uses[use].Release);
        }

        return free;
    }

    /// <summary>The use of another train that an event on a route waits for, or null if there is none.</summary>
    public int? AwaitedUseOf(int operation)
    {
        for (int use = Events[operation].FirstUse; use < Events[operation].EndUse; use++)
        {
            int before = uses[use].Before;
            if (uses[before].IsOfATrain && uses[before].Train != uses[use].Train && FreeAfter(before) == Events[operation].Time)
            {
                return before;
            }
        }

        return null;
    }

    /// <summary>Takes over the routes of a solution, and the orders that its times imply.</summary>
    /// <returns>Whether they are feasible. If not, the graph is of no use until it is loaded again.</returns>
    public bool Load(FineSolution solution)
    {
        Orders.Clear();
        for (int operation = 0; operation < operations.Length; operation++)
        {
            Events[operation].IsOnRoute = false;
        }

        foreach (FineStart[] run in solution.Runs)
        {
            for (int index = 0; index < run.Length; index++)
            {
                ref RouteEvent start = ref Events[run[index].Operation];
                start.IsOnRoute = true;
                start.Time = run[index].Time;
                start.Duration = operations[run[index].Operation].Duration;
                start.Previous = index > 0 ? run[index - 1].Operation : beforeAll;
                start.Next = index + 1 < run.Length ? run[index + 1].Operation : afterAll;
            }
        }

        Cost = 0;
        int[] inOrder = [.. solution.InOrderOfTime().Select(start => start.Operation)];
        foreach (int operation in inOrder)
        {
            for (int use = Events[operation].FirstUse; use < Events[operation].EndUse; use++)
            {
                Orders.Append(use);
            }

            Events[operation].Time = EarliestTimeOf(operation);
            Cost += problem.CostOf(operation, Events[operation].Time);
        }

        Commit();
        return Array.TrueForAll(inOrder, operation =>
            Events[operation].Time == EarliestTimeOf(operation) && Events[operation].Time <= operations[operation].Latest
        );
    }

    public FineSolution ToSolution()
    {
        var runs = new FineStart[problem.TrainCount][];
        List<FineStart> run = [];
        for (int train = 0; train < runs.Length; train++)
        {
            run.Clear();
            for (int operation = problem.SourceOf(train); operation != afterAll; operation = Events[operation].Next)
            {
                run.Add(new FineStart(operation, Events[operation].Time));
            }

            runs[train] = [.. run];
        }

        return new FineSolution(runs, Cost);
    }

    /// <summary>Puts the train's placeholder in place of the window's operations. <see cref="CloseUp"/> must follow.</summary>
    /// <param name="leastTime">The least time from the start of the window's first operation to that of its last.</param>
    public void Open(RunWindow window, long leastTime)
    {
        int second = Events[window.First].Next;
        QueueFollowersOf(window.First);
        for (int operation = second; operation != window.Last; operation = Events[operation].Next)
        {
            QueueFollowersOf(operation);
            for (int use = Events[operation].FirstUse; use < Events[operation].EndUse; use++)
            {
                Orders.Remove(use);
            }

            Edit(operation).IsOnRoute = false;
            Cost -= problem.CostOf(operation, Events[operation].Time);
        }

        int placeholder = problem.PlaceholderOf(window.Train);
        long duration = Events[window.First].Duration;
        PutAfter(window.First, placeholder, leastTime - duration);
        Events[placeholder].Time = Events[window.First].Time + duration;
        Events[placeholder].Next = window.Last;
        Edit(window.Last).Previous = placeholder;
        pending.Enqueue(window.Last);
    }

    /// <summary>Makes everything earlier that waited for the windows just opened.</summary>
    public void CloseUp()
    {
        while (pending.TryDequeue(out int first))
        {
            for (int operation = first; Events[operation].IsOnRoute; operation = Events[operation].Next)
            {
                Work++;
                long old = Events[operation].Time;
                long time = EarliestTimeOf(operation);
                if (time == old)
                {
                    break;
                }

                SetTime(operation, time);
                ref RouteEvent previous = ref Events[Events[operation].Previous];
                for (int use = previous.FirstUse; use < previous.EndUse; use++)
                {
                    int follower = uses[Orders.NextOfAnotherTrain(use)].Operation;
                    if (Events[follower].Time <= old + uses[use].Release)
                    {
                        pending.Enqueue(follower);
                    }
                }
            }
        }
    }

    /// <summary>Fills an open window, and pushes whatever now comes after it.</summary>
    /// <param name="route">The operations between the window's ends.</param>
    /// <param name="places">For each use of those in turn, the use that it is to follow. They must not make a cycle.</param>
    /// <returns>False if the cost goes over the limit or an operation begins too late. The change must then be undone.</returns>
    public bool Fill(RunWindow window, ReadOnlySpan<int> route, ReadOnlySpan<int> places, long costLimit)
    {
        Edit(problem.PlaceholderOf(window.Train)).IsOnRoute = false;
        int previous = window.First;
        int place = 0;
        foreach (int operation in route)
        {
            PutAfter(previous, operation, operations[operation].Duration);
            for (int use = Events[operation].FirstUse; use < Events[operation].EndUse; use++)
            {
                Orders.Add(use, PlaceAfterOwnUses(places[place++], window, operation));
            }

            long time = EarliestTimeOf(operation);
            if (time > operations[operation].Latest)
            {
                return false;
            }

            Events[operation].Time = time;
            Cost += problem.CostOf(operation, time);
            previous = operation;
        }

        Edit(previous).Next = window.Last;
        Edit(window.Last).Previous = previous;
        if (!Delay(window.Last, EarliestTimeOf(window.Last)))
        {
            return false;
        }

        foreach (int operation in route)
        {
            pending.Enqueue(operation);
        }

        pending.Enqueue(window.Last);
        return PushFollowers(costLimit);
    }

    public void Commit()
    {
        oldEvents.Clear();
        oldTimes.Clear();
        Orders.Commit();
        committedCost = Cost;
    }

    public void Undo()
    {
        // Either list may hold an event's first time. An edit is therefore noted in both, and the times are restored last.
        for (int index = oldEvents.Count - 1; index >= 0; index--)
        {
            Events[oldEvents[index].Operation] = oldEvents[index].Event;
        }

        for (int index = oldTimes.Count - 1; index >= 0; index--)
        {
            Events[oldTimes[index].Operation].Time = oldTimes[index].Time;
        }

        Orders.Undo();
        pending.Clear();
        Cost = committedCost;
        Commit();
    }

    private long EarliestTimeOf(int operation)
    {
        ref RouteEvent start = ref Events[operation];
        long time = Math.Max(operations[operation].Earliest, Events[start.Previous].Time + Events[start.Previous].Duration);
        for (int use = start.FirstUse; use < start.EndUse; use++)
        {
            int before = uses[use].Before;
            if (uses[before].Train != uses[use].Train)
            {
                time = Math.Max(time, FreeAfter(before));
            }
        }

        return time;
    }

    private bool PushFollowers(long costLimit)
    {
        while (Cost <= costLimit && pending.TryDequeue(out int operation))
        {
            while (true)
            {
                Work++;
                ref RouteEvent start = ref Events[operation];
                ref RouteEvent previous = ref Events[start.Previous];
                for (int use = previous.FirstUse; use < previous.EndUse; use++)
                {
                    int follower = uses[Orders.NextOfAnotherTrain(use)].Operation;
                    long free = start.Time + uses[use].Release;
                    if (free > Events[follower].Time)
                    {
                        pending.Enqueue(follower);
                        if (!Delay(follower, free))
                        {
                            return false;
                        }
                    }
                }

                operation = start.Next;
                if (start.Time + start.Duration <= Events[operation].Time)
                {
                    break;
                }

                if (!Delay(operation, start.Time + start.Duration))
                {
                    return false;
                }
            }
        }

        return Cost <= costLimit;
    }

    /// <returns>Whether the operation may begin so late.</returns>
    private bool Delay(int operation, long time)
    {
        bool mayBeTooLate = Events[operation].IsTimed || time >= problem.Horizon;
        if (mayBeTooLate && time > operations[operation].Latest)
        {
            return false;
        }

        SetTime(operation, time);
        return true;
    }

    private void SetTime(int operation, long time)
    {
        ref RouteEvent start = ref Events[operation];
        oldTimes.Add((operation, start.Time));
        if (start.IsTimed)
        {
            Cost += problem.CostOf(operation, time) - problem.CostOf(operation, start.Time);
        }

        start.Time = time;
    }

    private ref RouteEvent Edit(int operation)
    {
        oldEvents.Add((operation, Events[operation]));
        oldTimes.Add((operation, Events[operation].Time));
        return ref Events[operation];
    }

    private void PutAfter(int previous, int operation, long duration)
    {
        Edit(previous).Next = operation;
        ref RouteEvent start = ref Edit(operation);
        start.Previous = previous;
        start.Duration = duration;
        start.IsOnRoute = true;
    }

    private void QueueFollowersOf(int operation)
    {
        for (int use = Events[operation].FirstUse; use < Events[operation].EndUse; use++)
        {
            pending.Enqueue(uses[Orders.NextOfAnotherTrain(use)].Operation);
        }
    }

    /// <summary>Several operations of a window may name one place. They then follow it in the order of the route.</summary>
    private int PlaceAfterOwnUses(int place, RunWindow window, int operation)
    {
        while (uses[uses[place].After].Operation is var next && next >= window.First && next < operation)
        {
            place = uses[place].After;
        }

        return place;
    }
}
