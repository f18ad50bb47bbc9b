using static System.FormattableString;

namespace RailwaySim.Tests.Support;

/// <summary>Seeded random Signalling lines. The systems take turns, seed by seed.</summary>
internal static class RandomSignalling
{
    public static readonly string[] Systems = ["cab", "two-aspect", "three-aspect", "four-aspect", "moving"];

    public static Day WithSignalling(this Day day, int seed)
    {
        var random = new Random(seed);
        double Pick(params double[] choices) => choices[random.Next(choices.Length)];

        return day.And(
            Invariant($"Signalling {Systems[seed % Systems.Length]} setup={Pick(0, 2.5, 12)}s sight={Pick(0, 10)}s")
                + Invariant($" release={Pick(0, 6)}s overlap={Pick(0, 50, 200)} distant={Pick(300, 1000)} step={Pick(250, 700)}")
        );
    }

    /// <summary>The same railway with nothing that disturbs a train.</summary>
    public static Day WithoutEvents(this Day day)
    {
        string[] events = ["StationDelay", "SignalFailure", "TrackMaintenance", "Weather", "Event", "Rate"];
        string network = string.Join('\n', day.Network.Split('\n').Where(line => !events.Contains(line.Split(' ')[0])));
        return day with { Network = network, RandomEvents = false };
    }
}
