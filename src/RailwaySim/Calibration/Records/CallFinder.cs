using RailwaySim.Track;

namespace RailwaySim.Calibration.Records;

/// <summary>The timing points of a train's visit to a node. An origin has no arrival, and a destination no departure.</summary>
internal sealed record TimedCall(int? Arrival, int? Departure)
{
    public int First => Arrival ?? Departure!.Value;
}

/// <summary>Finds the call of the timetable that a row of a record is about.</summary>
internal sealed class CallFinder
{
    private readonly TimingPoints points;
    private readonly Dictionary<string, List<int>> trains;
    private readonly ILookup<string, Node> nodes;
    private readonly Dictionary<(int Train, Node Node), List<TimedCall>> calls = [];
    private readonly Dictionary<string, string> keys = [];

    public CallFinder(TimingPoints points)
    {
        this.points = points;
        trains = Enumerable
            .Range(0, points.Trains.Count)
            .GroupBy(train => KeyOf(points.Trains[train].Service.Name))
            .ToDictionary(namesakes => namesakes.Key, namesakes => namesakes.ToList());
        nodes = points.Network.Nodes.ToLookup(node => KeyOf(node.Name));
        foreach (IGrouping<(int Train, int Node), int> visit in Enumerable.Range(0, points.Count).GroupBy(VisitOf))
        {
            int? arrival = points[visit.First()].IsArrival ? visit.First() : null;
            bool passes = points.Trains[visit.Key.Train].PassesAt(visit.Key.Node);
            int? departure = passes || !points[visit.Last()].IsArrival ? visit.Last() : null;
            calls.TryAdd((visit.Key.Train, points.NodeOf(visit.First())), []);
            calls[(visit.Key.Train, points.NodeOf(visit.First()))].Add(new TimedCall(arrival, departure));
        }
    }

    public bool HasTrain(string name) => trains.ContainsKey(KeyOf(name));

    public bool HasStop(string name) => nodes.Contains(KeyOf(name));

    /// <summary>Of several trains of one name, or several visits to one stop, the one nearest in time.</summary>
    /// <param name="departs">Whether the row has only a departure, which tells a round trip's origin from its end.</param>
    /// <param name="before">The call of the row before, if the visit that comes next after it is meant.</param>
    public TimedCall? Find(string train, string stop, double time, bool departs, TimedCall? before)
    {
        IEnumerable<TimedCall> candidates =
            from namesake in trains[KeyOf(train)]
            from node in nodes[KeyOf(stop)]
            from call in calls.GetValueOrDefault((namesake, node)) ?? []
            select call;
        if (departs && candidates.Any(call => call.Departure is not null))
        {
            candidates = candidates.Where(call => call.Departure is not null);
        }

        TimedCall? nearest = candidates.MinBy(call => Math.Abs(RecordTimes.Between(points[call.First].Due, time)));
        bool IsLaterVisit(TimedCall call) =>
            points[call.First].Train == points[nearest!.First].Train && call.First > before!.First;

        bool isSameJourney =
            before is not null && nearest is not null && points[before.First].Train == points[nearest.First].Train;
        return isSameJourney ? candidates.FirstOrDefault(IsLaterVisit) ?? nearest : nearest;
    }

    private (int Train, int Node) VisitOf(int point) => (points[point].Train, points[point].Node);

    /// <summary>
    /// A name without what another program or a spreadsheet may have changed: case, blanks, quotes and leading zeros.
    /// </summary>
    private string KeyOf(string name)
    {
        if (!keys.TryGetValue(name, out string? key))
        {
            static bool Counts(char letter) => !char.IsWhiteSpace(letter) && !"'\"‘’“”".Contains(letter);
            key = string.Concat(name.Where(Counts)).ToUpperInvariant().TrimStart('0');
            keys[name] = key;
        }

        return key;
    }
}
