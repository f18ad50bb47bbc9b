namespace RailwaySim.Gtfs.Inference.Tracks;

/// <summary>
/// Cuts a railway into runs of line: chains of rails that much the same trains use. A run ends where many trains turn back or
/// branch off, and that is where double track most often ends too.
/// </summary>
internal sealed class RunsOfLine
{
    // This share of both rails' trains must run through. It is over a half, so no rail continues in two others.
    private const double LeastThrough = 0.7;

    private readonly Dictionary<Link, double> trains = [];
    private readonly Dictionary<(Link, Link), double> through = [];

    public void Add(List<RailUse> trip)
    {
        int days = trip[0].Days.Count;
        Link? before = null;
        foreach (Link rail in trip.Select(passage => passage.Rail))
        {
            trains[rail] = trains.GetValueOrDefault(rail) + days;
            if (before is not null && before != rail)
            {
                through[(before, rail)] = through.GetValueOrDefault((before, rail)) + days;
                through[(rail, before)] = through[(before, rail)];
            }

            before = rail;
        }
    }

    /// <summary>Each run with its rails in order.</summary>
    public IEnumerable<List<Link>> Find()
    {
        ILookup<Link, Link> neighbours = through
            .Where(pair => pair.Value >= LeastThrough * Math.Max(trains[pair.Key.Item1], trains[pair.Key.Item2]))
            .ToLookup(pair => pair.Key.Item1, pair => pair.Key.Item2);
        HashSet<Link> taken = [];

        // Ends come first, so that only a ring is started in its middle.
        foreach (Link start in trains.Keys.OrderBy(rail => neighbours[rail].Count()).Where(rail => !taken.Contains(rail)))
        {
            List<Link> run = [];
            for (Link? rail = start; rail is not null; rail = neighbours[rail].FirstOrDefault(next => !taken.Contains(next)))
            {
                taken.Add(rail);
                run.Add(rail);
            }

            yield return run;
        }
    }
}
