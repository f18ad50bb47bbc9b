namespace RailwaySim.Charts;

/// <summary>
/// What a time-distance diagram shows. A point's X is in seconds from the first midnight, and its Y in kilometres along the
/// line.
/// </summary>
internal sealed record TimeDistance(
    DiagramLine Line,
    string Note,
    List<TrainCurve> Paths,
    List<DrawnStand> Stands,
    List<EventArea> Events
)
{
    /// <summary>In a diagram of a plan, the paths that trains would have had without waiting.</summary>
    public List<TrainCurve>? Planned { get; init; }

    public List<Layover> Layovers { get; init; } = [];

    /// <summary>Null for the names of the line's two ends.</summary>
    public string? Title { get; init; }

    /// <summary>The steps of the trains' blocking-time stairways. Null in a diagram without them.</summary>
    public List<BlockArea>? Blocks { get; init; }

    /// <summary>Where blocking times overlap.</summary>
    public List<BlockArea> Conflicts { get; init; } = [];

    /// <summary>The part between two moments.</summary>
    public TimeDistance Between(double from, double to) =>
        this with
        {
            Paths =
            [
                .. Paths.Select(path => path with { Points = Clip(path.Points, from, to) }).Where(path => path.Points.Count > 0),
            ],
            Stands =
            [
                .. Stands
                    .Select(stand => stand with { Points = Clip(stand.Points, from, to) })
                    .Where(stand => stand.Points.Count > 0),
            ],
            Layovers = Layovers.FindAll(layover => layover.To > from && layover.From < to),
        };

    private static List<Point> Clip(List<Point> points, double from, double to) =>
        [
            .. points
                .Zip(points.Skip(1))
                .Where(step => step.Second.X > from && step.First.X < to && step.First.X < step.Second.X)
                .SelectMany(step => (Point[])[At(step, Math.Max(from, step.First.X)), At(step, Math.Min(to, step.Second.X))])
                .Distinct(),
        ];

    private static Point At((Point First, Point Second) step, double time) =>
        new(time, double.Lerp(step.First.Y, step.Second.Y, (time - step.First.X) / (step.Second.X - step.First.X)));
}

/// <summary>One unbroken run of a train along the line.</summary>
internal sealed record TrainCurve(int TrainIndex, string Name, List<Point> Points);

/// <summary>A part of a train's path in which it waited, or was held by an event.</summary>
/// <param name="Label">The cause, where no event area names it.</param>
internal sealed record DrawnStand(bool IsWait, string Reason, List<Point> Points, string? Label = null)
{
    /// <summary>Whether it waited for its vehicle or a connection, and not for track.</summary>
    public bool IsForLink { get; init; }
}

/// <summary>A vehicle's time at a station, from its arrival as one train to its departure as the next.</summary>
/// <param name="TrainIndex">The index of the train that arrives.</param>
internal sealed record Layover(int TrainIndex, string Description, double From, double To, double Kilometre, bool IsStabled);

/// <summary>A stretch of the line for some time, by two opposite corners. The earlier one is first.</summary>
internal sealed record BlockArea(int TrainIndex, string Description, Point From, Point To);

internal sealed record EventArea(string Title, string Detail, Point From, Point To);
