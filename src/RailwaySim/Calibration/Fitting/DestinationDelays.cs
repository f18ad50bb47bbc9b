namespace RailwaySim.Calibration.Fitting;

/// <summary>The distribution of some trains' delays at their destinations, in the record and on the trial days.</summary>
internal sealed class DestinationDelays
{
    private const int SecondsABin = 5;

    // The last bin takes all from two hours on.
    private const int Bins = 1440;

    private readonly List<(int Train, int Seen)> trains;
    private readonly double[] recordedBelow;
    private double[] triedBelow;

    public DestinationDelays(List<int> trains, TimingPoints points, RecordedDelays recorded)
    {
        this.trains = [.. trains.Select(train => (train, recorded.At(points.LastOf(train)).Length))];
        recordedBelow = SharesBelow(trains.SelectMany(train => recorded.At(points.LastOf(train))).Select(delay => (delay, 1)));
        triedBelow = recordedBelow;
    }

    /// <summary>Each train counts as often as the record has it.</summary>
    /// <param name="arrivals">For each train of the timetable, its delay on each trial day.</param>
    public void Take(float[][] arrivals) =>
        triedBelow = SharesBelow(trains.SelectMany(each => arrivals[each.Train].Select(delay => (delay, each.Seen))));

    /// <summary>A train that is on time cannot do better.</summary>
    public double SlopeAt(float delay) => delay <= 0 ? 0 : recordedBelow[BinOf(delay)] - triedBelow[BinOf(delay)];

    private static int BinOf(float delay) => (int)Math.Clamp(delay / SecondsABin, 0, Bins - 1);

    /// <summary>For each bin, the share of the delays up to its end.</summary>
    private static double[] SharesBelow(IEnumerable<(float Delay, int Weight)> delays)
    {
        double[] below = new double[Bins];
        foreach ((float delay, int weight) in delays)
        {
            below[BinOf(delay)] += weight;
        }

        for (int bin = 1; bin < Bins; bin++)
        {
            below[bin] += below[bin - 1];
        }

        return Array.ConvertAll(below, count => count / Math.Max(1, below[^1]));
    }
}
