using RailwaySim.Solving.Graph;

namespace RailwaySim.Solving.Insertion;

/// <summary>The places of an operation, as a part of the array that <see cref="PlaceLists"/> keeps.</summary>
internal readonly record struct PlaceList(int Operation, int Offset, int Count);

/// <summary>
/// Lists the places that an operation can take in the orders of its resources. A place is named by its leader, the use that the
/// train would go right after. The use after that is its follower. An operation has one place for each of its resources, and a
/// resource that it takes over from the operation before keeps its place.
/// </summary>
internal sealed class PlaceLists(FineProblem problem, PrecedenceGraph graph)
{
    private const int None = -1;

    private readonly FineOperation[] operations = problem.Operations;
    private readonly OrderedUse[] uses = graph.Orders.Uses;
    private int[] leaders = [];
    private int count;
    private RunWindow window;

    /// <summary>Forgets all lists, for a search of another window.</summary>
    /// <returns>The places of the window's first operation. It is in the orders, so its own uses stand for them.</returns>
    public PlaceList Start(RunWindow next)
    {
        window = next;
        count = 0;
        PlaceList list = NewList(window.First);
        for (int index = 0; index < list.Count; index++)
        {
            leaders[list.Offset + index] = operations[window.First].FirstUse + index;
        }

        return list;
    }

    public ReadOnlySpan<int> LeadersOf(PlaceList list) => leaders.AsSpan(list.Offset, list.Count);

    public bool AreSame(PlaceList one, PlaceList other)
    {
        for (int index = 0; index < one.Count; index++)
        {
            if (leaders[one.Offset + index] != leaders[other.Offset + index])
            {
                return false;
            }
        }

        return true;
    }

    public long FirstFollowerStart(PlaceList list)
    {
        long time = long.MaxValue;
        foreach (int leader in LeadersOf(list))
        {
            time = Math.Min(time, graph.StartOf(uses[leader].After));
        }

        return time;
    }

    /// <summary>The places that first come, first served would give an operation.</summary>
    public PlaceList At(int operation, long time, PlaceList before)
    {
        // Whatever begins after the window's end may come after the train's own later uses, where it cannot go.
        time = Math.Min(time, graph.Events[window.Last].Time);
        PlaceList list = NewList(operation);
        for (int index = 0; index < list.Count; index++)
        {
            int use = operations[operation].FirstUse + index;
            int kept = KeptLeader(use, before);
            leaders[list.Offset + index] = kept != None ? kept : LeaderAt(use, time);
        }

        return list;
    }

    /// <summary>The places behind the first follower, on all the resources that it uses without a break.</summary>
    public PlaceList? Later(PlaceList list, PlaceList before)
    {
        int first = None;
        foreach (int leader in LeadersOf(list))
        {
            if (first == None || graph.StartOf(uses[leader].After) < graph.StartOf(first))
            {
                first = uses[leader].After;
            }
        }

        if (first == None || !uses[first].IsOfATrain || uses[first].Train == window.Train)
        {
            return null;
        }

        PlaceList later = CopyOf(list);
        long until = graph.EndOf(first);
        for (int index = 0; index < later.Count; index++)
        {
            int follower = uses[leaders[later.Offset + index]].After;
            if (uses[follower].Train == uses[first].Train && graph.StartOf(follower) <= until)
            {
                if (!TryChange(later, index, follower, before))
                {
                    return null;
                }

                // The longer span may take in resources that have been looked at already.
                until = Math.Max(until, graph.EndOf(follower));
                index = -1;
            }
        }

        return later;
    }

    /// <summary>The places ahead of the last leader, on all the resources that it uses without a break.</summary>
    public PlaceList? Earlier(PlaceList list, PlaceList before)
    {
        int last = None;
        foreach (int leader in LeadersOf(list))
        {
            if (uses[leader].Train != window.Train && (last == None || graph.EndOf(leader) > graph.EndOf(last)))
            {
                last = leader;
            }
        }

        if (last == None || !uses[last].IsOfATrain)
        {
            return null;
        }

        PlaceList earlier = CopyOf(list);
        long since = graph.StartOf(last);
        for (int index = 0; index < earlier.Count; index++)
        {
            int leader = leaders[earlier.Offset + index];
            if (uses[leader].Train == uses[last].Train && graph.EndOf(leader) >= since)
            {
                if (!TryChange(earlier, index, uses[leader].Before, before))
                {
                    return null;
                }

                since = Math.Min(since, graph.StartOf(leader));
                index = -1;
            }
        }

        return earlier;
    }

    private bool TryChange(PlaceList list, int index, int leader, PlaceList before)
    {
        leaders[list.Offset + index] = leader;
        return KeptLeader(operations[list.Operation].FirstUse + index, before) == None;
    }

    private int KeptLeader(int use, PlaceList before)
    {
        int resource = problem.Uses[use].Resource;
        int firstHeld = operations[before.Operation].FirstUse;
        for (int index = 0; index < before.Count; index++)
        {
            if (problem.Uses[firstHeld + index].Resource == resource)
            {
                return leaders[before.Offset + index];
            }
        }

        return None;
    }

    private int LeaderAt(int use, long time)
    {
        int leader = uses[use].Before;
        while (!uses[leader].IsInOrder || !BeginsBefore(leader, time))
        {
            leader = uses[leader].Before;
        }

        while (BeginsBefore(uses[leader].After, time))
        {
            leader = uses[leader].After;
        }

        graph.Orders.NoteWhereSeen(use, leader);
        return leader;
    }

    private bool BeginsBefore(int use, long time) =>
        uses[use].Train == window.Train ? uses[use].Operation <= window.First : graph.StartOf(use) < time;

    private PlaceList CopyOf(PlaceList list)
    {
        PlaceList copy = NewList(list.Operation);
        for (int index = 0; index < list.Count; index++)
        {
            leaders[copy.Offset + index] = leaders[list.Offset + index];
        }

        return copy;
    }

    private PlaceList NewList(int operation)
    {
        var list = new PlaceList(operation, count, operations[operation].EndUse - operations[operation].FirstUse);
        count += list.Count;
        if (count > leaders.Length)
        {
            Array.Resize(ref leaders, 2 * count);
        }

        return list;
    }
}
