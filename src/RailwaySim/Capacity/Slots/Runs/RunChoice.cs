using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots.Runs;

/// <summary>Where a run of a new train begins or ends: in a stand at a node, or as it passes that node at speed.</summary>
internal sealed record RunEnd(int Node, bool Stands);

/// <summary>Says which non-stop runs a search may put a journey together from.</summary>
internal abstract class RunChoice(WantedTrain train)
{
    protected WantedTrain Train => train;

    protected Route Route => train.Route;

    /// <summary>The stands among them come in the order of the route.</summary>
    public abstract IEnumerable<RunEnd> After(RunEnd from);

    /// <summary>The nodes after one, up to the next at which the train must stand.</summary>
    protected IEnumerable<int> NodesToNextStand(int from)
    {
        int node = from;
        do
        {
            node++;
            yield return node;
        } while (!train.Asked.StandsAt(node));
    }
}

/// <summary>
/// Every run from one stand to another. Their times are exact, but their number grows with the square of the stations.
/// </summary>
/// <param name="mayWaitAt">The nodes at which the train may make a stand besides its own.</param>
internal sealed class WholeRuns(WantedTrain train, HashSet<int> mayWaitAt) : RunChoice(train)
{
    public override IEnumerable<RunEnd> After(RunEnd from) =>
        NodesToNextStand(from.Node)
            .Where(node => Train.Asked.StandsAt(node) || mayWaitAt.Contains(node))
            .Select(node => new RunEnd(node, Stands: true));
}

/// <summary>
/// Few and short runs. Far from its stands a train runs alike wherever those are, so a long run is pieced together from a start,
/// runs from node to node at speed, and a stop. Their times may be a few seconds off.
/// </summary>
internal sealed class PiecedRuns(WantedTrain train) : RunChoice(train)
{
    /// <summary>Further from a stand than this, a train is taken to be at its speed.</summary>
    public static readonly Length RunUp = Length.FromKilometres(4);

    public override IEnumerable<RunEnd> After(RunEnd from)
    {
        int passed = from.Node + 1;
        while (from.Stands && passed < Route.Legs && !AreFarApart(from.Node, passed))
        {
            passed++;
        }

        foreach (int node in NodesToNextStand(from.Node))
        {
            if (passed < node && AreFarApart(passed, node))
            {
                yield return new RunEnd(passed, Stands: false);
                yield break;
            }

            if ((from.Stands || AreFarApart(from.Node, node)) && (Train.Asked.StandsAt(node) || Route.Nodes[node].IsStation))
            {
                yield return new RunEnd(node, Stands: true);
            }
        }
    }

    private bool AreFarApart(int earlier, int later) => Route.Offsets[later] - Route.Offsets[earlier] >= RunUp.Nanometres;
}
