namespace RailwaySim.Bench;

/// <summary>Monte Carlo studies with random events at their usual rates, as whole processes that write every row.</summary>
internal static class MonteCarlo
{
    /// <summary>Whether two threads do a study twice as fast as one, and whether its memory grows with its days.</summary>
    public static void Threads()
    {
        const int Days = 300;
        Measurement.PrintHeader("Day", "A day on one thread", "Two threads against one", $"Memory at {Days / 5} and {Days} days");
        foreach (GridDay day in AgainstSumo.Days)
        {
            string folder = day.Write();
            Measurement one = Study(folder, Days, "--threads=1");
            Measurement two = Study(folder, Days, "--threads=2");
            Measurement brief = Study(folder, Days / 5, "--threads=1");
            Measurement.PrintRow(
                day.Title,
                $"{1000 * one.Seconds / Days:F1} ms",
                $"{one.Seconds / two.Seconds:F2}",
                $"{brief.Megabytes:F0} and {one.Megabytes:F0} MB"
            );
        }
    }

    /// <summary>A real railway of timed trains on single track, each of which is a little late every day.</summary>
    public static void Romania()
    {
        const int Days = 50;
        string folder = RealFeed.ImportRomania();
        string events = $"--events={Path.GetFullPath("examples/everyday.events.txt")}";
        Measurement.PrintHeader("Order", $"{Days} days on all cores", "Mean delay");
        foreach (string order in (string[])["look-ahead", "timetable"])
        {
            Measurement study = Study(folder, Days, events, $"--order={order}");
            double delay = Measurement.Column(Path.Join(folder, "study.csv"), "delay").Average(seconds => Math.Max(0, seconds));
            Measurement.PrintRow(order, study.Summary, $"{delay:F0} s");
        }
    }

    private static Measurement Study(string folder, int days, params string[] flags) =>
        Measurement.OfRailwaySim(
            folder,
            runs: 1,
            ["network.txt", "trains.txt", "--seed=1", $"--monte-carlo={days}", "--output=study.csv", .. flags]
        );
}
