namespace RailwaySim.Bench;

/// <summary>Calibrates Irish Rail from its record. It fails if that is over its budget.</summary>
internal static class Calibrating
{
    private const double MostSeconds = 120;
    private const double MostMegabytes = 1000;

    public static void Run()
    {
        string folder = RealFeed.Import(Measurement.Data("recorded/irish-rail.gtfs.zip"), "2025-10-01", runs: 1).Folder;
        string record = Measurement.Data("recorded/irish-rail.running.csv");
        string[] outputs = ["--output=fitted.events.txt", "--report=calibration.html"];
        Measurement run = Measurement.OfRailwaySim(
            folder,
            runs: 1,
            ["calibrate", "network.txt", "trains.txt", record, "--seed=1", .. outputs]
        );
        Console.WriteLine($"{run.Output}\nTime, CPU and memory: {run.Summary}");
        if (run.Seconds > MostSeconds || run.Megabytes > MostMegabytes)
        {
            throw new BenchmarkException("The calibration is over its budget of time or memory");
        }
    }
}
