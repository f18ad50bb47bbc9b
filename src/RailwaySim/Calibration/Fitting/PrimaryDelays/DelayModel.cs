using RailwaySim.Disruptions;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Calibration.Fitting.PrimaryDelays;

/// <summary>One source of primary delay for one group of trains: what a Variation line without a place says.</summary>
/// <param name="Mean">The mean over all draws, zeros too. The record tells that far better than it tells the share.</param>
internal sealed record DelaySource(TrainGroup Group, Varied Varied, Parameter Mean, Parameter Share, Parameter Tail)
{
    public DelayDistribution Distribution => new(Share.Value, Tail.Value);

    /// <summary>The mean of the draws that are not zero.</summary>
    public double Size => Mean.Value / Share.Value;
}

/// <summary>What is drawn on the way to one timing point.</summary>
/// <param name="Places">The places on the way, each with its share of the way. Together they have all of it.</param>
/// <param name="Seconds">What a draw of 1 comes to.</param>
internal sealed record PointDraw(
    DelaySource Source,
    DelaySource? Incidents,
    (Adjustment Place, double Share)[] Places,
    Adjustment[] Hours,
    double Seconds
)
{
    public double FactorOfPlaces => Places.Sum(part => part.Share * part.Place.Factor.Value);

    public double FactorOfHours => Hours.Aggregate(1.0, (product, hours) => product * hours.Factor.Value);
}

/// <summary>The parameters of primary delay. They belong to kinds of service, places and hours, and never to a train.</summary>
internal sealed class DelayModel
{
    // The early morning, both peaks, the hours between them, and the evening.
    private static readonly int[] StartsOfHours = [3, 7, 10, 13, 16, 19, 22];

    private readonly TimingPoints points;
    private readonly OrderedDictionary<(TrainGroup, Varied), DelaySource> sources = [];
    private readonly OrderedDictionary<object, Adjustment> adjustments = [];
    private readonly Dictionary<int, LineStretch> stretchOfRail;

    public DelayModel(TimingPoints points, RecordedDelays recorded)
    {
        this.points = points;
        stretchOfRail = StretchesBetweenStops();
        TrainGroup[] groupOf = TrainGroup.OfEachTrain(points, recorded);
        Groups = [.. groupOf.Distinct().OrderBy(group => !group.IsDefault).ThenBy(group => group.Kind, StringComparer.Ordinal)];
        foreach (TrainGroup group in Groups)
        {
            List<int> own = [.. Enumerable.Range(0, points.Count).Where(point => groupOf[points[point].Train] == group)];
            foreach (DelaySource source in FirstEstimate.For(group, own, points, recorded))
            {
                sources[(group, source.Varied)] = source;
            }
        }

        Draws = [.. Enumerable.Range(0, points.Count).Select(point => DrawOf(point, groupOf[points[point].Train]))];
        GroupOfTrain = groupOf;
        MeasureAdjustments();
    }

    /// <summary>The default group comes first, as its lines must in a file.</summary>
    public List<TrainGroup> Groups { get; }

    public TrainGroup[] GroupOfTrain { get; }

    /// <summary>The draw for each timing point; null where nothing is drawn.</summary>
    public PointDraw?[] Draws { get; }

    public IEnumerable<DelaySource> Sources => sources.Values;

    public IEnumerable<Adjustment> Adjustments => adjustments.Values;

    /// <summary>The standard deviation of the factor that makes a day good or bad.</summary>
    public Parameter SpreadOfDays { get; } = new(0.1, least: 0.002, most: 1);

    private static Hours HoursAround(SimTime time) =>
        StartsOfHours
            .Select((start, index) => new Hours(HourOf(start), HourOf(StartsOfHours[(index + 1) % StartsOfHours.Length])))
            .First(hours => hours.Contain(time));

    private static SimTime HourOf(int hour) => SimTime.FromMinutes(60 * hour);

    /// <summary>
    /// Cuts the routes at each node where any train has a timing point, and gives each directed rail its piece.
    /// </summary>
    private Dictionary<int, LineStretch> StretchesBetweenStops()
    {
        HashSet<Node> stops = [.. Enumerable.Range(0, points.Count).Select(points.NodeOf)];
        IEnumerable<LineStretch> stretches =
            from train in points.Trains
            let ends = Array.FindAll(train.Route.Nodes, stops.Contains)
            from pair in ends.Zip(ends.Skip(1))
            select new LineStretch(pair.First.Name, pair.Second.Name, IsBothWays: false);
        Dictionary<int, LineStretch> ofRail = [];
        foreach (LineStretch stretch in stretches.Distinct())
        {
            // A line of the file covers all the rails of its stretch, so no two may share one.
            List<int> rails = VariationTable.DirectedRailsOf(stretch, points.Network);
            if (!rails.Exists(ofRail.ContainsKey))
            {
                rails.ForEach(rail => ofRail[rail] = stretch);
            }
        }

        return ofRail;
    }

    private void MeasureAdjustments()
    {
        foreach ((int point, PointDraw? draw) in Draws.Index().Where(each => each.Item is not null))
        {
            foreach ((Adjustment adjustment, double share) in draw!.Places.Concat(draw.Hours.Select(hours => (hours, 1.0))))
            {
                adjustment.Trains.Add(points[point].Train);
                adjustment.Draws[draw.Source] = adjustment.Draws.GetValueOrDefault(draw.Source) + (share * draw.Seconds);
            }
        }
    }

    private PointDraw? DrawOf(int index, TrainGroup group)
    {
        TimingPoint point = points[index];
        if (point.Drawn is not { } varied)
        {
            return null;
        }

        Itinerary train = points.TrainOf(index);
        DelaySource source = sources[(group, varied)];
        Hours hours = HoursAround(VariationTable.BookedTime(train, points.DrawnAt(index)));
        string? kind = Groups.Count > 1 && group.IsOf(train) ? group.Kind : null;
        Adjustment[] ofHours = [.. new[] { null, kind }.Distinct().Select(whose => AdjustmentOf(hours, whose))];
        return point.IsArrival
            ? new PointDraw(
                source,
                null,
                PlacesOfRun(source, train.Route, points.DrawnAt(index), point.Node),
                ofHours,
                point.Fastest
            )
            : new PointDraw(
                source,
                sources[(group, Varied.Incident)],
                [(AdjustmentOf(source, points.NodeOf(index).Name, null), 1)],
                ofHours,
                1
            );
    }

    private (Adjustment, double)[] PlacesOfRun(DelaySource source, Route route, int start, int goal)
    {
        double metres = Math.Max(1e-9, new Length(route.Offsets[goal] - route.Offsets[start]).Metres);
        return
        [
            .. from leg in Enumerable.Range(start, goal - start)
            group route.LengthOf(leg).Metres by stretchOfRail.GetValueOrDefault(VariationTable.DirectedRail(route, leg)) into part
            select (AdjustmentOf(source, null, part.Key), part.Sum() / metres),
        ];
    }

    private Adjustment AdjustmentOf(Hours hours, string? kind) =>
        Known((hours, kind), () => new Adjustment(hours, kind));

    private Adjustment AdjustmentOf(DelaySource source, string? station, LineStretch? stretch) =>
        Known((source, station, stretch), () => new Adjustment(source, station, stretch));

    private Adjustment Known(object key, Func<Adjustment> make)
    {
        if (!adjustments.TryGetValue(key, out Adjustment? adjustment))
        {
            adjustment = make();
            adjustments[key] = adjustment;
        }

        return adjustment;
    }
}
