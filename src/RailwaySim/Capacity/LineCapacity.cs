using RailwaySim.Capacity.Blocking;
using RailwaySim.Charts;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Capacity;

/// <summary>From one moment up to another, which is not part of it.</summary>
internal readonly record struct Window(SimTime From, SimTime To)
{
    public SimTime Length => To - From;

    public bool Has(SimTime time) => From <= time && time < To;
}

/// <summary>How much of a window the trains that enter a line in it take up.</summary>
internal sealed record LineOccupancy(Window Window, Compression Compression)
{
    public double Percent => 100 * Compression.Occupied.Seconds / Window.Length.Seconds;
}

/// <summary>The headways and the occupancy of one line in one window.</summary>
internal sealed class LineCapacity
{
    private static readonly SimTime Hour = SimTime.FromMinutes(60);
    private static readonly SimTime QuarterHour = SimTime.FromMinutes(15);

    /// <param name="window">Null for the time from the first train on the line to the last.</param>
    public LineCapacity(DiagramLine line, IEnumerable<BlockingTrain> trains, Window? window)
    {
        Line = line;
        List<LineRun> all = LineRun.On(line, trains);
        Window = window ?? Span(all);
        Runs = all.FindAll(run => Window.Has(run.Enters) && run.Blocks.Count > 0);
        Occupancy = In(Window);
    }

    public DiagramLine Line { get; }

    public Window Window { get; }

    /// <summary>The runs that enter within the window, and count for the direction from A to B.</summary>
    public List<LineRun> Runs { get; }

    public LineOccupancy Occupancy { get; }

    public List<Headway> Headways => field ??= Headway.Of(Runs);

    public string Name => $"{Line.Route.Nodes[0]} to {Line.Route.Nodes[^1]}";

    /// <summary>
    /// Whether a train needs over an hour for it. An hour's trains then never fit into an hour, however few they are.
    /// </summary>
    public bool IsLong => Runs.Exists(run => run.Leaves - run.Enters > Hour);

    /// <summary>The fullest hour that begins on a quarter. Null for a long line, or a window of up to an hour.</summary>
    public LineOccupancy? BusiestHour =>
        field ??=
            Window.Length <= Hour || IsLong
                ? null
                : StartsOfHours().Select(from => In(new Window(from, from + Hour))).MaxBy(hour => hour.Percent);

    /// <summary>Each rail that trains use, fullest first. Double track has a stretch for each direction.</summary>
    /// <param name="window">Null for the time from the first train of the day to the last.</param>
    public static List<LineCapacity> OfEachStretch(BlockingTimes day, Window? window)
    {
        if (day.Trains.Count == 0)
        {
            return [];
        }

        window ??= new Window(
            day.Trains.Min(train => train.Leaves(0)),
            day.Trains.Max(train => train.Reaches(train.Path.Route.Legs)) + day.Logbook.Clock.Timestep
        );
        IEnumerable<LineCapacity> stretches =
            from train in day.Trains
            from rail in train.Path.Route.Rails.Distinct()
            group train by rail into users
            from start in users.Key.Tracks == 1 ? (Node[])[users.Key.A] : [users.Key.A, users.Key.B]
            select new LineCapacity(new DiagramLine(start, [users.Key]), users, window);
        return [.. stretches.Where(stretch => stretch.Runs.Count > 0).OrderByDescending(stretch => stretch.Occupancy.Percent)];
    }

    private static Window Span(List<LineRun> runs) =>
        runs.Count == 0
            ? new Window(SimTime.Zero, SimTime.FromDays(1))
            : new Window(runs[0].Enters, SimTime.Max(runs.Max(run => run.Leaves), runs[^1].Enters + SimTime.FromSeconds(1)));

    private LineOccupancy In(Window window) => new(window, new Compression(Runs.FindAll(run => window.Has(run.Enters))));

    /// <summary>An hour whose first quarter has no train is no busier than a later one.</summary>
    private IEnumerable<SimTime> StartsOfHours() =>
        Runs.Select(run => run.Enters.Microseconds / QuarterHour.Microseconds)
            .Distinct()
            .Select(quarter => new SimTime(quarter * QuarterHour.Microseconds));
}
