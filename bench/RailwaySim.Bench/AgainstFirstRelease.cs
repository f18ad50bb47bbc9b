namespace RailwaySim.Bench;

/// <summary>The same files through this build and through release 1.0, in turns.</summary>
internal static class AgainstFirstRelease
{
    private const int StudyDays = 100;

    /// <summary>The grid day and its study, which should be 1.5 times and twice as fast as in 1.0.</summary>
    public static void Grid()
    {
        Measurement.PrintHeader("Work", "1.0", "Now", "Times as fast", "The same by CPU", "Memory against 1.0");
        var day = new GridDay(side: 20, trains: 4000);
        string folder = day.Write();
        string[] study = ["network.txt", "trains.txt", "--seed=1", $"--monte-carlo={StudyDays}", "--output=study.csv"];
        Compare(day.Title, runs: 9, GridDay.Arguments);
        Compare($"A study of {StudyDays} such days on one thread", runs: 3, [.. study, "--threads=1"]);

        void Compare(string title, int runs, string[] arguments)
        {
            Measurement[] both = Measurement.InTurns(
                runs,
                new Command(folder, FirstRelease.Launcher, arguments),
                new Command(folder, Measurement.Launcher, arguments)
            );
            Measurement old = both[0];
            Measurement now = both[1];
            Measurement.PrintRow(
                title,
                old.Summary,
                now.Summary,
                $"{old.Seconds / now.Seconds:F2}",
                $"{old.CpuSeconds / now.CpuSeconds:F2}",
                $"{now.Megabytes / old.Megabytes:F2}"
            );
        }
    }

    /// <summary>A metro whose lines are full, on a day on which random failures make its trains queue.</summary>
    public static void Metro()
    {
        // Both run the files that 1.0 makes of the feed, so that a better import is not taken for a better signaller.
        string folder = Measurement.NewFolder("wmata");
        string feed = Measurement.Data("gtfs/wmata.zip");
        Measurement.Of(folder, FirstRelease.Launcher, ["import", "gtfs", feed, "--date=2026-05-13", "--output-dir=."]);
        string[] With(string checkout) =>
            [
                "network.txt",
                "trains.txt",
                $"--events={Path.GetFullPath(Path.Join(checkout, "examples/everyday.events.txt"))}",
                "--seed=271163819478743",
                "--no-results",
                "--output=stats.csv",
            ];

        string[] eventsOfFirstRelease = With(Path.GetDirectoryName(FirstRelease.Launcher)!);
        Measurement.PrintHeader("Program", "Time, CPU and memory", "Mean delay", "Longest delay");
        Print("1.0", Measurement.Of(folder, FirstRelease.Launcher, eventsOfFirstRelease));
        Print("Now", Measurement.OfRailwaySim(folder, runs: 5, eventsOfFirstRelease));
        Print("Now, with today's everyday events", Measurement.OfRailwaySim(folder, runs: 5, With(".")));

        void Print(string program, Measurement run)
        {
            // An early arrival makes up for no other train's delay.
            List<double> delays = Measurement.Column(Path.Join(folder, "stats.csv"), "delay");
            double[] minutes = [.. delays.Select(seconds => Math.Max(0, seconds) / 60)];
            Measurement.PrintRow(program, run.Summary, $"{minutes.Average():F0} min", $"{minutes.Max():F0} min");
        }
    }
}
