namespace RailwaySim.Solving.Graph;

/// <summary>A use of a resource, with its neighbours in that resource's order.</summary>
internal struct OrderedUse
{
    public int Before;
    public int After;
    public int Operation;
    public int Train;
    public long Release;
    public bool IsInOrder;

    /// <summary>False for the head and the tail of an order.</summary>
    public readonly bool IsOfATrain => Train >= 0;
}

/// <summary>
/// For each resource, the order in which operations use it, as a doubly linked list between a head and a tail.
/// The Before of a use that is in no order is where it was last seen, which is a good place to start looking for it again.
/// </summary>
internal sealed class ResourceOrders
{
    private const int TrainOfHeads = -1;
    private const int TrainOfTails = -2;

    private readonly FineProblem problem;
    private readonly List<(int Use, int Before, bool WasAdded)> changes = [];

    /// <param name="headOperation">The operation that the heads name, which must seem to be earlier than all others.</param>
    /// <param name="tailOperation">The operation that the tails name, which must seem to be later than all others.</param>
    public ResourceOrders(FineProblem problem, int headOperation, int tailOperation)
    {
        this.problem = problem;
        Uses = new OrderedUse[problem.Uses.Length + (2 * problem.ResourceCount)];
        foreach ((int index, FineOperation operation) in problem.Operations.Index())
        {
            for (int use = operation.FirstUse; use < operation.EndUse; use++)
            {
                Uses[use] = new OrderedUse
                {
                    Operation = index,
                    Train = operation.Train,
                    Release = problem.Uses[use].Release,
                };
                Uses[use].Before = TailOf(problem.Uses[use].Resource);
            }
        }

        for (int resource = 0; resource < problem.ResourceCount; resource++)
        {
            Uses[HeadOf(resource)] = new OrderedUse
            {
                Operation = headOperation,
                Train = TrainOfHeads,
                IsInOrder = true,
            };
            Uses[TailOf(resource)] = new OrderedUse
            {
                Operation = tailOperation,
                Train = TrainOfTails,
                IsInOrder = true,
            };
        }

        Clear();
    }

    public OrderedUse[] Uses { get; }

    public void Clear()
    {
        changes.Clear();
        for (int use = 0; use < problem.Uses.Length; use++)
        {
            Uses[use].IsInOrder = false;
        }

        for (int resource = 0; resource < problem.ResourceCount; resource++)
        {
            Join(HeadOf(resource), TailOf(resource));
            Join(TailOf(resource), HeadOf(resource));
        }
    }

    /// <summary>The first use after this one that is another train's, or else the tail.</summary>
    public int NextOfAnotherTrain(int use)
    {
        int train = Uses[use].Train;
        int next = Uses[use].After;
        while (Uses[next].Train == train)
        {
            next = Uses[next].After;
        }

        return next;
    }

    /// <summary>Notes where in its resource's order a use that is in no order would now belong.</summary>
    public void NoteWhereSeen(int use, int before) => Uses[use].Before = before;

    public void Append(int use) => Add(use, Uses[TailOf(problem.Uses[use].Resource)].Before);

    public void Add(int use, int before)
    {
        changes.Add((use, before, WasAdded: true));
        Link(use, before);
    }

    public void Remove(int use)
    {
        changes.Add((use, Uses[use].Before, WasAdded: false));
        Unlink(use);
    }

    public void Commit() => changes.Clear();

    public void Undo()
    {
        for (int index = changes.Count - 1; index >= 0; index--)
        {
            (int use, int before, bool wasAdded) = changes[index];
            if (wasAdded)
            {
                Unlink(use);
            }
            else
            {
                Link(use, before);
            }
        }

        changes.Clear();
    }

    private int HeadOf(int resource) => problem.Uses.Length + (2 * resource);

    private int TailOf(int resource) => HeadOf(resource) + 1;

    private void Link(int use, int before)
    {
        Join(use, Uses[before].After);
        Join(before, use);
        Uses[use].IsInOrder = true;
    }

    private void Unlink(int use)
    {
        Join(Uses[use].Before, Uses[use].After);
        Uses[use].IsInOrder = false;
    }

    private void Join(int before, int after)
    {
        Uses[before].After = after;
        Uses[after].Before = before;
    }
}
