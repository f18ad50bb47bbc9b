using System.Numerics;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>
/// A step that a train may take: a move up to its next station or the end of its block, or from there on.
/// </summary>
/// <param name="Edges">The edges of the road that it runs over.</param>
/// <param name="Visit">What the train does at its end, if that is at a station.</param>
/// <param name="Node">The index on the route of that station, or else of the next one.</param>
internal sealed record WayStep(Move Move, bool IsFirst, Range Edges, Position From, Position To, Visit? Visit, int Node)
{
    /// <summary>What it takes. Null for a step that goes on within a block.</summary>
    public RoadBlock? Block { get; init; }

    /// <summary>The steps that may follow. They all have higher numbers.</summary>
    public int[] Next { get; set; } = [];

    public SimTime Penalty { get; set; }

    /// <summary>The worst gradient on any way from its end to the next stand. Null if it ends at a stand.</summary>
    public Gradient? WorstGradientBeyond { get; set; }

    public Road Road => Move.Road;

    public Length Length => To - From;

    public bool EndsAtSignal => Move.End == MoveEnd.AtSignal && To >= Move.To;

    public bool Stands => Visit is { Stands: true };

    /// <summary>Whether it ends short of the platform's far end, behind another portion.</summary>
    public bool IsCalledOn => Visit is not null && To < Road.EndOf(Visit.Edge);

    public IEnumerable<int> EdgeIndices => Enumerable.Range(Edges.Start.Value, Edges.End.Value - Edges.Start.Value);

    /// <summary>The part of an edge of the road that it runs over.</summary>
    public Length LengthOn(int edge) => new(Math.Max(0, (EndOn(edge) - Position.Max(From, Road.StartOf(edge))).Nanometres));

    /// <summary>Where that part ends.</summary>
    public Position EndOn(int edge) => Position.Min(To, Road.EndOf(edge));

    /// <summary>The edges of some length that it runs over.</summary>
    public IEnumerable<TrackEdge> Track =>
        EdgeIndices.Where(edge => LengthOn(edge).Nanometres > 0).Select(edge => Road.Edges[edge]);
}

/// <summary>All the ways that a train may take through its stations, as steps. Trains that run alike share them.</summary>
internal sealed class TrainWays
{
    /// <summary>Makes the usual way win a tie.</summary>
    private static readonly SimTime PenaltyForLeavingIt = SimTime.FromSeconds(1);

    private uint? fingerprint;

    /// <param name="moves">Each before all that may follow it.</param>
    /// <param name="hasShortBlocks">Whether the railway has moving block.</param>
    public TrainWays(Length train, List<Transition> moves, List<Transition> usual, WayGradients gradients, bool hasShortBlocks)
    {
        Train = train;
        Gradients = gradients;
        LowestFelt = gradients.Lowest(moves.Select(move => move.Move));
        Dictionary<Transition, Range> stepsOf = [];
        foreach (Transition move in moves)
        {
            int first = Steps.Count;
            AddSteps(move, new Queue<RoadBlock>(hasShortBlocks ? MoveBlocks.Short(move.Move) : MoveBlocks.Whole(move.Move)));
            stepsOf[move] = first..Steps.Count;
        }

        Dictionary<Situation, int[]> firstSteps = moves
            .GroupBy(move => move.From)
            .ToDictionary(from => from.Key, from => from.Select(move => stepsOf[move].Start.Value).ToArray());
        Dictionary<Situation, Transition> usualFrom = usual.ToDictionary(move => move.From);
        foreach (Transition move in moves)
        {
            Steps[stepsOf[move].End.Value - 1].Next = firstSteps.GetValueOrDefault(move.To, []);
            Transition? instead = usualFrom.GetValueOrDefault(move.From);
            if (instead != move)
            {
                Steps[stepsOf[move].Start].Penalty =
                    SimTime.FromSeconds(move.Move.WrongLineSeconds) + (instead is null ? SimTime.Zero : PenaltyForLeavingIt);
            }
        }

        First = firstSteps[usual[0].From];
        Usual =
        [
            .. usual
                .Select(move => stepsOf[move])
                .SelectMany(steps => Enumerable.Range(steps.Start.Value, steps.End.Value - steps.Start.Value)),
        ];
        FindWorstGradients();
    }

    /// <summary>The train's length, which is above 0.</summary>
    public Length Train { get; }

    public WayGradients Gradients { get; }

    /// <summary>The train feels no gradient below this on any of the ways.</summary>
    public Gradient LowestFelt { get; }

    public List<WayStep> Steps { get; } = [];

    /// <summary>The steps with which the train may start.</summary>
    public int[] First { get; }

    /// <summary>The steps of the way that it takes if it is alone.</summary>
    public int[] Usual { get; }

    public IEnumerable<WayStep> UsualSteps => Usual.Select(step => Steps[step]);

    /// <summary>
    /// A saved state names steps by number. This tells whether the numbers still mean the same when it is opened.
    /// </summary>
    public uint Fingerprint =>
        fingerprint ??= Steps.SelectMany(NumbersOf).Concat(Usual.Select(step => (long)step)).Aggregate(0u, Mix);

    /// <summary>Where the train may start, the usual place first.</summary>
    public IEnumerable<Stand> FirstStands => First.Prepend(Usual[0]).Select(step => StandBefore(Steps[step]));

    /// <summary>Where it may arrive, the usual place first.</summary>
    public IEnumerable<Stand> LastStands =>
        Steps.Where(step => step.Next.Length == 0).Prepend(Steps[Usual[^1]]).Select(StandAfter);

    public Stand StandBefore(WayStep first) =>
        new(first.Road.Platform!, first.Road.Edges[first.Road.HeadEdge].IsUp, first.Road.Setback, Train);

    public Stand StandAfter(WayStep last) =>
        new(last.Visit!.Mark.Platform!, last.Road.Edges[last.Visit.Edge].IsUp, last.Road.EndOf(last.Visit.Edge) - last.To, Train);

    /// <summary>The position of each node of the route on a way.</summary>
    public long[] OffsetsOn(IEnumerable<int> way)
    {
        List<long> offsets = [0];
        long end = 0;
        foreach (WayStep step in way.Select(step => Steps[step]))
        {
            end += step.Length.Nanometres;
            if (step.Visit is not null)
            {
                offsets.Add(end);
            }
        }

        return [.. offsets];
    }

    private static uint Mix(uint sum, long number) => BitOperations.Crc32C(sum, (ulong)number);

    private static IEnumerable<long> NumbersOf(WayStep step) =>
        [step.Length.Nanometres, step.Node, .. step.Next, .. step.Track.Take(1).SelectMany(edge => edge.Piece.Name)];

    private void AddSteps(Transition transition, Queue<RoadBlock> blocks)
    {
        Move move = transition.Move;
        Road road = move.Road;
        int first = Steps.Count;
        int edge = road.HeadEdge;
        Position from = road.Head;
        int node = transition.From.NextTarget;
        foreach (Visit visit in move.Visits)
        {
            int end = Math.Max(edge, visit.Edge + 1);

            // A portion that would have to stop before the last signal cannot be called on, and has the platform to itself.
            Position shortOfEnd = road.EndOf(visit.Edge) - visit.Setback;
            Position to = shortOfEnd > from ? shortOfEnd : Position.Max(from, road.EndOf(visit.Edge));
            AddCut(new WayStep(move, Steps.Count == first, edge..end, from, to, visit, node++), blocks);
            edge = end;
            from = to;
        }

        if (move.End == MoveEnd.AtSignal && (from < move.To || Steps.Count == first))
        {
            AddCut(new WayStep(move, Steps.Count == first, edge..road.Edges.Length, from, move.To, null, node), blocks);
        }
        else if (move.End == MoveEnd.AtSignal)
        {
            // What is left has no length, but a point in it may have a limit.
            Steps[^1] = Steps[^1] with { Edges = Steps[^1].Edges.Start..road.Edges.Length };
        }
    }

    /// <summary>Adds a step, cut in several wherever a block begins within it.</summary>
    /// <param name="blocks">Those of its move that no step takes yet.</param>
    private void AddCut(WayStep step, Queue<RoadBlock> blocks)
    {
        step = step.IsFirst ? step with { Block = blocks.Dequeue() } : step;
        while (blocks.TryPeek(out RoadBlock? next) && next.First < step.Edges.End.Value)
        {
            Position start = step.Road.StartOf(next.First);
            if (step.Block is not null || start > step.From)
            {
                Steps.Add(step with { Edges = step.Edges.Start..next.First, To = start, Visit = null, Next = [Steps.Count + 1] });
                step = step with { IsFirst = false, Edges = next.First..step.Edges.End, From = start };
            }

            step = step with { Block = blocks.Dequeue() };
        }

        Steps.Add(step with { Next = [Steps.Count + 1] });
    }

    /// <summary>
    /// Over all ways, so that a change of way beyond a train's authority never leaves it less braking than it has used.
    /// </summary>
    private void FindWorstGradients()
    {
        double[] worstFrom = new double[Steps.Count];
        for (int index = Steps.Count - 1; index >= 0; index--)
        {
            WayStep step = Steps[index];
            double beyond = step.Stands ? double.PositiveInfinity : step.Next.Min(next => worstFrom[next]);
            step.WorstGradientBeyond = double.IsFinite(beyond) ? new Gradient(beyond) : null;
            worstFrom[index] = step.Track.Select(edge => edge.Gradient.Slope).Append(beyond).Min();
        }
    }
}
