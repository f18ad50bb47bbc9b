namespace RailwaySim.Gtfs.Inference.Speeds;

/// <summary>The seconds that different trips are given for one run, and which of them are too short to be believed.</summary>
internal sealed class RunTimes
{
    private const double RoundingSeconds = 60;

    // Among many trips, one that needs less than this share of the quick ones' time is odd. Among few, it may be the express.
    private const int Many = 10;
    private const double OddShareOfMany = 0.8;
    private const double OddShareOfFew = 0.5;

    // Of three trips or more, the quickest one in so many is set aside before the others are compared with the quick ones.
    private const int TripsForEachOddOne = 50;

    /// <param name="seconds">At least one.</param>
    public RunTimes(List<double> seconds)
    {
        double[] sorted = [.. seconds.Order()];
        double notTheOddOnes = sorted[sorted.Length < 3 ? 0 : Math.Max(1, sorted.Length / TripsForEachOddOne)];
        double believable = ((sorted.Length < Many ? OddShareOfFew : OddShareOfMany) * notTheOddOnes) - RoundingSeconds;
        sorted = Array.FindAll(sorted, time => time >= believable);
        Quickest = sorted[0];

        // Times that are rounded to the minute fall on both sides of the true one, so those near the quick end are averaged.
        double quick = sorted[sorted.Length / Many];
        UsualQuick = sorted.Where(time => time >= quick && time <= quick + RoundingSeconds).Average();
    }

    /// <summary>Any shorter time is odd.</summary>
    public double Quickest { get; }

    public double UsualQuick { get; }
}
