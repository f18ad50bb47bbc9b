using RailwaySim.Formats.Text;

namespace RailwaySim.Gtfs.Inference.Tracks;

/// <summary>How closely trains follow each other on one rail, and the tracks and blocks that this takes.</summary>
internal sealed class RailTraffic(Link rail)
{
    // A line with so many trains an hour in each direction is hardly ever single.
    private const int BusyTrainsAnHour = 5;

    // From the first of those trains to the last. At an even interval of twelve minutes it is 48 minutes.
    private const double BusySpanSeconds = 3000;

    // Trains that are due at once may queue this long before they are given a further track.
    private const double LongestQueueSeconds = 210;

    // The share of the tightest headway that a train spends in one block. The rest is for braking, stops and recovery.
    private const double BlockShareOnDouble = 0.2;
    private const double BlockShareOnSingle = 0.4;

    // Double track is signalled for a train every ten minutes at least.
    private const double WidestHeadwayOnDouble = 600;

    private readonly int[] tracksEachWay = [0, 0];
    private double tightestHeadway = double.PositiveInfinity;
    private double usualSeconds;

    /// <summary>On the fuller day, both ways together.</summary>
    public int Trains { get; private set; }

    public bool IsBusyBothWays { get; private set; }

    public bool IsOneWay => tracksEachWay.Contains(0);

    /// <summary>The tracks that the sheer number of trains needs, if that is more than one each way.</summary>
    public int TracksNeeded => tracksEachWay.Max() > 1 ? tracksEachWay.Sum(tracks => Math.Max(1, tracks)) : 1;

    /// <param name="day">The rail's passages of one day; at least one.</param>
    public void Add(List<RailUse> day)
    {
        Trains = Math.Max(Trains, day.Count);
        usualSeconds = day.Select(passage => passage.Seconds).Order().ElementAt(day.Count / 2);
        bool isBusy = true;
        for (int way = 0; way < 2; way++)
        {
            List<RailUse> oneWay = day.FindAll(passage => passage.IsFromA == (way == 0));
            double[] entries = [.. oneWay.Select(passage => passage.Enter).Order()];
            double[] exits = [.. oneWay.Select(passage => passage.Leave).Order()];
            isBusy &= ShortestSpan(entries, BusyTrainsAnHour) < BusySpanSeconds;
            tightestHeadway = Math.Min(tightestHeadway, Math.Min(ShortestSpan(entries, 2), ShortestSpan(exits, 2)));
            tracksEachWay[way] = Math.Max(tracksEachWay[way], TracksFor(entries));
        }

        IsBusyBothWays |= isBusy;
    }

    public int Blocks()
    {
        double headway = Math.Max(tightestHeadway, rail.Mode.ShortestHeadwaySeconds);
        double blockSeconds =
            rail.Tracks > 1 ? BlockShareOnDouble * Math.Min(headway, WidestHeadwayOnDouble) : BlockShareOnSingle * headway;
        double most = Math.Clamp(Math.Floor(rail.Kilometres / rail.Mode.ShortestBlockKm), 1, Limits.TracksBlocksOrPlatforms);
        return (int)Math.Clamp(Math.Ceiling(usualSeconds / blockSeconds), 1, most);
    }

    /// <summary>The shortest time from the first to the last of so many trains in a row.</summary>
    private static double ShortestSpan(double[] times, int trains) =>
        times.Zip(times.Skip(trains - 1), (first, last) => last - first).DefaultIfEmpty(double.PositiveInfinity).Min();

    private static double LongestQueue(double[] entries, double secondsApart)
    {
        double free = double.NegativeInfinity;
        double longest = 0;
        foreach (double due in entries)
        {
            longest = Math.Max(longest, free - due);
            free = Math.Max(free, due) + secondsApart;
        }

        return longest;
    }

    private int TracksFor(double[] entries)
    {
        int tracks = Math.Min(1, entries.Length);
        while (
            tracks is > 0 and < Limits.TracksBlocksOrPlatforms / 2
            && LongestQueue(entries, rail.Mode.ShortestHeadwaySeconds / tracks) > LongestQueueSeconds
        )
        {
            tracks++;
        }

        return tracks;
    }
}
