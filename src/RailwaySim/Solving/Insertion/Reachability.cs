using RailwaySim.Solving.Graph;

namespace RailwaySim.Solving.Insertion;

/// <summary>
/// Tells whether any of some target events must come after a given event. Time never falls along an arc of the graph, so the
/// search stops at the time of the latest target, and is short.
/// </summary>
internal sealed class Reachability(PrecedenceGraph graph)
{
    private readonly RouteEvent[] events = graph.Events;
    private readonly long[] marks = new long[graph.Events.Length];
    private readonly Stack<int> stack = new();
    private long targetMark;
    private long latestTarget;

    private long SeenMark => targetMark + 1;

    public void ClearTargets()
    {
        targetMark += 2;
        latestTarget = long.MinValue;
    }

    public void AddTarget(int operation)
    {
        marks[operation] = targetMark;
        latestTarget = Math.Max(latestTarget, events[operation].Time);
    }

    /// <summary>An event counts as reaching itself. After an answer of true the targets must be cleared.</summary>
    public bool ReachesTarget(int first)
    {
        stack.Clear();
        stack.Push(first);
        while (stack.TryPop(out int operation))
        {
            for (; events[operation].Time <= latestTarget && marks[operation] != SeenMark; operation = events[operation].Next)
            {
                if (marks[operation] == targetMark)
                {
                    return true;
                }

                marks[operation] = SeenMark;
                ref RouteEvent previous = ref events[events[operation].Previous];
                for (int use = previous.FirstUse; use < previous.EndUse; use++)
                {
                    stack.Push(graph.Orders.Uses[graph.Orders.NextOfAnotherTrain(use)].Operation);
                }
            }
        }

        return false;
    }
}
