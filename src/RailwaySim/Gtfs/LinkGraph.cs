namespace RailwaySim.Gtfs;

/// <summary>Two stations that a trip calls at in turn, and later perhaps a rail.</summary>
internal sealed class Link(Station a, Station b, Mode mode)
{
    public Station A { get; } = a;

    public Station B { get; } = b;

    public Mode Mode { get; } = mode;

    public double Kilometres { get; set; }

    public LengthSource Source { get; set; }

    /// <summary>The quickest timetabled run, if any has times at both ends.</summary>
    public double? Seconds { get; set; }

    public double LimitKmh { get; set; }

    public int Tracks { get; set; } = 1;

    public int Blocks { get; set; } = 1;

    public Station OtherEnd(Station end) => end == A ? B : A;
}

internal enum LengthSource
{
    Shape,
    Coordinates,
    RunningTime,
}

/// <summary>A graph of links that can grow, unlike a checked network.</summary>
internal sealed class LinkGraph(int stations)
{
    private readonly List<Link>[] linksAt = [.. Enumerable.Range(0, stations).Select(_ => new List<Link>())];

    public List<Link> Links { get; } = [];

    public IReadOnlyList<Link> At(Station station) => linksAt[station.Index];

    public void Add(Link link)
    {
        Links.Add(link);
        linksAt[link.A.Index].Add(link);
        linksAt[link.B.Index].Add(link);
    }

    /// <summary>The shortest path of at most so many kilometres, or null.</summary>
    public List<Link>? Path(Station from, Station to, double mostKilometres = double.PositiveInfinity, Station? avoiding = null)
    {
        Dictionary<Station, Link?> cameBy = [];
        PriorityQueue<(Station, Link?), double> frontier = new([((from, null), 0)]);
        while (
            !cameBy.ContainsKey(to)
            && frontier.TryDequeue(out (Station At, Link? By) step, out double kilometres)
            && kilometres <= mostKilometres
        )
        {
            if (step.At == avoiding || !cameBy.TryAdd(step.At, step.By))
            {
                continue;
            }

            foreach (Link link in At(step.At))
            {
                frontier.Enqueue((link.OtherEnd(step.At), link), kilometres + link.Kilometres);
            }
        }

        List<Link> path = [];
        for (Station at = to; cameBy.GetValueOrDefault(at) is { } link; at = link.OtherEnd(at))
        {
            path.Add(link);
        }

        return cameBy.ContainsKey(to) ? path : null;
    }
}
