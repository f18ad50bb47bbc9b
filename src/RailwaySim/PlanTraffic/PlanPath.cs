using RailwaySim.Paths;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.PlanTraffic.Holds;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic;

/// <summary>A piece of a track that a path holds. Positions are those of the train's head.</summary>
/// <param name="Start">
/// Where the head is at the near end of the piece. For a piece under the train, it is behind the head.
/// </param>
/// <param name="Hold">The hold of the path that reserves the piece's section.</param>
/// <param name="Step">The step that takes that hold.</param>
/// <param name="IsUnderTrain">Whether the train is on it already when that step is granted, as it appears or reverses.</param>
/// <param name="IsReached">False for a piece beyond the place where the train reverses or arrives.</param>
/// <param name="TurnStep">The next step with which the train reverses, or null.</param>
internal sealed record PathStretch(
    Passage Passage,
    Position Start,
    int Hold,
    int Step,
    bool IsUnderTrain,
    bool IsReached,
    int? TurnStep
)
{
    public Piece Piece => Passage.Piece;

    /// <summary>Whether the train runs from the start of the track towards its end.</summary>
    public bool IsUp => Passage.Out.Side != Side.Back;

    public Position End => Start + Piece.Length;

    /// <summary>The place on the piece's track of a position on the path.</summary>
    public Length PlaceOnTrack(Position position) => Piece.Span!.Value.From + (IsUp ? position - Start : End - position);
}

/// <summary>A route of the control table on a path. The row has its signals, and how it sets its points.</summary>
/// <param name="Step">The step whose grant sets the route.</param>
/// <param name="Start">Where the head passes its first signal.</param>
/// <param name="End">Where the head would be at its last signal, though the train may reverse or arrive short of that.</param>
internal sealed record PathRoute(SignalRoute Route, int Step, Position Start, Position End);

/// <summary>Where on a path a section lies that it holds, as far as the train goes on it.</summary>
/// <param name="FirstLeg">The first leg of the route that runs in it.</param>
/// <param name="Legs">How many do. None does if the train only stands on it, or never gets there.</param>
internal sealed record PathSection(Section Section, Position Start, Position End, int FirstLeg, int Legs);

/// <summary>A path on a track plan, which can say what track it is.</summary>
internal sealed class PlanPath(TrainPath path, PlanResources resources, TrainWays ways, int[] way)
    : TrainPath(path.Route, path.Consist, path.Steps, path.Holds, path.Profile)
{
    /// <summary>The train's length, which is above 0.</summary>
    public Length TrainLength => ways.Train;

    public TrainWays Ways => ways;

    public Stand FirstStand => ways.StandBefore(StepAt(0));

    public Stand LastStand => ways.StandAfter(StepAt(LastStep));

    /// <summary>
    /// In the order of travel, points and crossings included. After a reversal, those under the train come again.
    /// </summary>
    public List<PathStretch> Stretches => field ??= FindStretches();

    /// <summary>In the order in which they are set.</summary>
    public IEnumerable<PathRoute> Routes =>
        from index in Enumerable.Range(0, Steps.Length)
        let step = StepAt(index)
        where step is { IsFirst: true, Road.Route: not null }
        select new PathRoute(
            step.Road.Route!,
            index,
            StartOf(index),
            StartOf(index) + (step.Road.EndOf(step.Road.LastEdge) - step.From)
        );

    /// <summary>By the number of their holds, which is the index of their claims.</summary>
    public Dictionary<int, PathSection> Sections =>
        field ??= Stretches.GroupBy(stretch => stretch.Hold).ToDictionary(hold => hold.Key, hold => SectionOf([.. hold]));

    public WayStep StepAt(int step) => ways.Steps[way[step]];

    private PathSection SectionOf(List<PathStretch> stretches)
    {
        PathStretch first = stretches[0];
        Position furthest = StartOf(first.TurnStep ?? Steps.Length);
        Position end = Position.Min(stretches[^1].End, furthest);
        Position start = Position.Min(Position.Max(first.Start, StartOf(first.Step)), end);
        int firstLeg = Route.LegAt(start.Nanometres);
        int legs = start < end ? Route.LegAt(end.Nanometres - 1) - firstLeg + 1 : 0;
        return new PathSection(first.Piece.Section, start, end, firstLeg, legs);
    }

    private List<PathStretch> FindStretches()
    {
        int?[] turnSteps = new int?[Steps.Length];
        for (int step = LastStep - 1; step >= 0; step--)
        {
            turnSteps[step] = Steps[step + 1].TurnsBack ? step + 1 : turnSteps[step + 1];
        }

        return
        [
            .. Enumerable
                .Range(0, Steps.Length)
                .Where(step => StepAt(step).Block is not null)
                .SelectMany(step => StretchesOf(step, turnSteps[step])),
        ];
    }

    private IEnumerable<PathStretch> StretchesOf(int step, int? turnStep)
    {
        Move move = StepAt(step).Move;
        Road road = move.Road;
        RoadBlock block = StepAt(step).Block!;
        Length shift = StartOf(step) - StepAt(step).From;
        int first = Math.Max(block.First, BlockHolds.FirstEdgeHeld(road, ways.Train));
        for (int index = first; index < block.End; index++)
        {
            TrackEdge edge = road.Edges[index];

            // The first edge under a train may begin within its piece.
            Length intoPiece = edge.IntoPiece;
            if (index == first || intoPiece.Nanometres == 0)
            {
                int hold = Steps[step].FirstHold;
                while (Holds[hold].Resource != resources.Of(edge.Section))
                {
                    hold++;
                }

                bool isUnderTrain = road.Route is null && index <= road.HeadEdge;
                Position start = road.StartOf(index) - intoPiece + shift;
                yield return new PathStretch(edge.Passage, start, hold, step, isUnderTrain, index <= move.LastEdge, turnStep);
            }
        }
    }
}
