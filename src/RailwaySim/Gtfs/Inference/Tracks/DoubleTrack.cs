namespace RailwaySim.Gtfs.Inference.Tracks;

/// <summary>
/// Decides which rails of a run of line are double. Each rail's meets speak for or against, and the run is cut into the
/// single and double stretches that fit them best, with a price on every stretch so that it does not change at each station.
/// </summary>
/// <param name="traffic">The trains of each rail on the chosen and the busiest day.</param>
internal sealed class DoubleTrack(Dictionary<Link, RailMeets> meets, Dictionary<Link, RailTraffic> traffic)
{
    // Meets at so many spots of one rail are scattered.
    private const int Scattered = 3;

    // The weights are rough logarithms of odds. They are set so that one or two spots are loops, and three are double track.
    private const double Certain = 1000;
    private const double ForASpot = 2;
    private const double ForASpotOnAShortRail = 4;
    private const double ForAMeet = 0.15;
    private const double MostAgainstAMeet = 0.6;
    private const double AgainstAQuietKilometre = 0.02;
    private const double PriceOfDoubleStretch = 5;
    private const double PriceOfChange = 2;

    // On a rail that takes no longer than this, a meet at one of its stations is no evidence for single track.
    private const double ChanceMeetSeconds = 120;

    // Nobody builds a loop between two stations that are nearer than this.
    private const double ShortKm = 3;

    // A line with fewer trains a day, both ways together, is seldom double.
    private const int QuietTrains = 30;

    // So many trains in one direction and none in the other show a one-way line.
    private const int OneWayTrains = 10;

    public void Decide(List<Link> run)
    {
        bool meetsAtStations = run.Exists(rail => meets[rail].AtStations > 0);
        bool isPresumedDouble = run[0].Mode.IsUsuallyDouble && !IsWorkedAsSingle(run);
        bool[] isDouble = isPresumedDouble ? [.. run.Select(rail => !IsOneWay(rail))] : BestFit(run.ConvertAll(WeightOf));
        foreach ((int index, Link rail) in run.Index())
        {
            rail.Tracks = isDouble[index] ? 2 : 1;
            rail.Loops = isDouble[index] ? [] : meets[rail].Spots;
            rail.Reason = (isDouble[index], isPresumedDouble) switch
            {
                (true, _) when meets[rail].HasAnyBetween || IsShownDouble(rail) => TrackReason.MeetsBetweenStations,
                (true, true) => TrackReason.UsualForMode,
                (true, false) => TrackReason.LineAround,
                (false, true) => TrackReason.OneWay,
                (false, false) => meetsAtStations ? TrackReason.MeetsAtStations : TrackReason.NoMeets,
            };
        }
    }

    /// <summary>
    /// A busy main line that is used one way only has lost its other direction from the feed, and with it all evidence.
    /// It takes after the double track that it leads on to.
    /// </summary>
    public void ExtendOverOneWayRails(LinkGraph graph)
    {
        bool AdjoinsDouble(Link rail) => graph.At(rail.A).Concat(graph.At(rail.B)).Any(other => other.Tracks > 1);

        IEnumerable<Link> withoutEvidence = meets.Keys.Where(rail => rail.Reason == TrackReason.NoMeets && IsOneWay(rail));
        foreach (Link rail in withoutEvidence.Where(AdjoinsDouble).ToList())
        {
            rail.Tracks = 2;
            rail.Reason = TrackReason.LineAround;
            rail.Loops = [];
        }
    }

    /// <summary>Which rails are double, for the highest sum of weights less prices. This is Viterbi's algorithm.</summary>
    private static bool[] BestFit(List<double> weights)
    {
        double[] asSingle = new double[weights.Count];
        double[] asDouble = new double[weights.Count];
        asDouble[0] = weights[0] - PriceOfDoubleStretch;
        for (int index = 1; index < weights.Count; index++)
        {
            asSingle[index] = Math.Max(asSingle[index - 1], asDouble[index - 1] - PriceOfChange);
            asDouble[index] =
                weights[index] + Math.Max(asDouble[index - 1], asSingle[index - 1] - PriceOfChange - PriceOfDoubleStretch);
        }

        bool[] isDouble = new bool[weights.Count];
        isDouble[^1] = asDouble[^1] > asSingle[^1];
        for (int index = weights.Count - 2; index >= 0; index--)
        {
            isDouble[index] = isDouble[index + 1]
                ? asDouble[index] >= asSingle[index] - PriceOfChange - PriceOfDoubleStretch
                : asDouble[index] - PriceOfChange > asSingle[index];
        }

        return isDouble;
    }

    private bool IsShownDouble(Link rail) =>
        meets[rail].AreFrequentBetween
        || meets[rail].Spots.Count >= Scattered
        || (traffic[rail].IsBusyBothWays && meets[rail].HasOverlaps);

    private bool IsOneWay(Link rail) =>
        traffic[rail].IsOneWay && traffic[rail].Trains >= OneWayTrains && meets[rail] is { AtStations: 0, Between: 0 };

    /// <summary>
    /// A metro or tram is single where its trains keep waiting for each other at stations, and meet nowhere else.
    /// </summary>
    private bool IsWorkedAsSingle(List<Link> run) =>
        run.Exists(rail => meets[rail].AreWaitsFrequent)
        && !run.Exists(rail => meets[rail].HasAnyBetween || traffic[rail].IsBusyBothWays);

    private double WeightOf(Link rail)
    {
        if (IsShownDouble(rail))
        {
            return Certain;
        }

        // The longer the rail, the less likely it is that trains on double track meet at its stations by chance.
        RailMeets its = meets[rail];
        double odds = (its.UsualSeconds + ChanceMeetSeconds) / (2 * ChanceMeetSeconds);
        double againstAMeet = Math.Clamp(Math.Log(odds) / 2, 0, MostAgainstAMeet);
        double quiet = traffic[rail].Trains < QuietTrains ? AgainstAQuietKilometre * rail.Kilometres : 0;
        double forASpot = rail.Kilometres < ShortKm ? ForASpotOnAShortRail : ForASpot;
        return (forASpot * its.Spots.Count) + (ForAMeet * its.Between) - (againstAMeet * its.AtStations) - quiet;
    }
}
