using System.Runtime.CompilerServices;

namespace RailwaySim.TrackPlans;

/// <summary>A row of a control table.</summary>
/// <param name="Points">Set and locked by the route.</param>
/// <param name="Signals">Held at stop by it.</param>
/// <param name="Path">Must be clear, its source's berth aside.</param>
internal sealed record SignalRoute(
    string Id,
    Signal Source,
    Signal Destination,
    List<Setting> Points,
    List<Signal> Signals,
    List<Section> Path
)
{
    /// <summary>The sections beyond its last signal that must be clear too, and that only its own continuation may use.</summary>
    public List<Section> Overlap { get; init; } = [];

    /// <summary>The points that it sets and locks in its overlap, until its continuation takes them over.</summary>
    public List<Setting> OverlapPoints { get; init; } = [];

    /// <summary>The way of a train that overruns its last signal. Only a derived row knows it.</summary>
    public List<Passage> OverlapPassages { get; init; } = [];

    /// <summary>The signals in its overlap that face the same way as it.</summary>
    public IEnumerable<Signal> OverlapSignals => OverlapPassages.Select(passage => passage.Out.Signal).OfType<Signal>();

    public List<SignalRoute> Conflicts { get; } = [];

    public List<SignalRoute> AlsoExcludes { get; } = [];

    public IEnumerable<Section> PathAhead => Path.Where(section => section != Source.Berth);

    /// <summary>The sections that must be clear for it to be set.</summary>
    public IEnumerable<Section> SectionsNeeded => Path.Concat(Overlap).Where(section => section != Source.Berth);

    public IEnumerable<Setting> PointsWithOverlap => Points.Concat(OverlapPoints);

    public Course Course => field ??= Course.Of(this) ?? throw new InvalidOperationException($"No track leads along {this}");

    public IEnumerable<Signal> SignalsCleared =>
        Course.Stages.SkipLast(1).Select(stage => stage.SignalAtEnd).OfType<Signal>().Prepend(Source);

    public string[] Cells =>
        [
            Id,
            Source.Name,
            Destination.Name,
            string.Join(' ', Points),
            string.Join(' ', Signals),
            string.Join(' ', Path),
            Ids(Conflicts),
            Ids(AlsoExcludes),
            string.Join(' ', Overlap),
            string.Join(' ', OverlapPoints),
        ];

    public static string Ids(IEnumerable<SignalRoute> routes) => string.Join(' ', routes.Select(route => route.Id));

    /// <summary>The same row for another table.</summary>
    public SignalRoute WithoutExclusions(string id) =>
        new(id, Source, Destination, Points, Signals, Path)
        {
            Overlap = Overlap,
            OverlapPoints = OverlapPoints,
            OverlapPassages = OverlapPassages,
        };

    public bool Lists(SignalRoute other) => Conflicts.Contains(other) || AlsoExcludes.Contains(other);

    public bool Equals(SignalRoute? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    public override string ToString() => $"{Id} ({Source} to {Destination})";
}

internal sealed class ControlTable(TrackPlan plan, List<SignalRoute> routes)
{
    public const string Caution = "A design and teaching aid, not certified signalling equipment.";

    public static readonly string[] UsualColumns =
    [
        "id",
        "source",
        "destination",
        "points",
        "signals",
        "path",
        "conflicts",
        "also_excludes",
    ];
    private static readonly string[] UsualHeadings =
    [
        "ID",
        "Source",
        "Destination",
        "Points",
        "Signals",
        "Path",
        "Conflicts",
        "Also excludes",
    ];

    public TrackPlan Plan { get; } = plan;

    public List<SignalRoute> Routes { get; } = routes;

    public bool HasOverlaps { get; } = routes.Exists(route => route.Overlap.Count + route.OverlapPoints.Count > 0);

    public string[] Columns => HasOverlaps ? [.. UsualColumns, "overlap", "overlap_points"] : UsualColumns;

    public string[] Headings => HasOverlaps ? [.. UsualHeadings, "Overlap", "Overlap points"] : UsualHeadings;

    /// <summary>The cells of each route, as far as the table has columns for them.</summary>
    public IEnumerable<string[]> Rows => Routes.Select(CellsOf);

    public ILookup<Signal, SignalRoute> From { get; } = routes.ToLookup(route => route.Source);

    public string[] CellsOf(SignalRoute route) => route.Cells[..Columns.Length];

    /// <summary>Of several paths, the one with fewest points at minus.</summary>
    public SignalRoute? Between(Signal source, Signal destination) =>
        From[source].Where(route => route.Destination == destination).MinBy(route => route.Course.Branches);

    /// <summary>For each entry, the numbers of the rows that have it, from 0.</summary>
    public static ILookup<T, int> RowsBy<T>(List<SignalRoute> routes, Func<SignalRoute, IEnumerable<T>> entries) =>
        routes
            .SelectMany((route, row) => entries(route).Select(entry => (Entry: entry, Row: row)))
            .ToLookup(cell => cell.Entry, cell => cell.Row);

    /// <summary>
    /// The chains of routes from some signals to every signal that they reach: fewest points at minus, then fewest routes.
    /// </summary>
    /// <returns>For each signal reached, the last route of its chain; null at a start.</returns>
    public Dictionary<Signal, SignalRoute?> ChainsFrom(IEnumerable<Signal> starts, Func<SignalRoute, bool>? isOpen = null)
    {
        Dictionary<Signal, SignalRoute?> reached = [];
        PriorityQueue<(Signal Signal, SignalRoute? By), (int Branches, int Routes, int Order)> frontier = new();
        int order = 0;
        foreach (Signal start in starts)
        {
            frontier.Enqueue((start, null), (0, 0, order++));
        }

        while (frontier.TryDequeue(out (Signal Signal, SignalRoute? By) next, out (int Branches, int Routes, int) cost))
        {
            if (reached.TryAdd(next.Signal, next.By))
            {
                foreach (SignalRoute route in From[next.Signal].Where(route => isOpen?.Invoke(route) != false))
                {
                    frontier.Enqueue(
                        (route.Destination, route),
                        (cost.Branches + route.Course.Branches, cost.Routes + 1, order++)
                    );
                }
            }
        }

        return reached;
    }

    public static List<SignalRoute> ChainTo(Signal signal, Dictionary<Signal, SignalRoute?> chains)
    {
        List<SignalRoute> chain = [];
        for (SignalRoute? route = chains.GetValueOrDefault(signal); route is not null; route = chains[route.Source])
        {
            chain.Add(route);
        }

        chain.Reverse();
        return chain;
    }
}
