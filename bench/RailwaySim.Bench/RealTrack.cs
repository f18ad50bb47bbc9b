namespace RailwaySim.Bench;

/// <summary>
/// Importing maps, and running on them: Kraków and Cologne from the folder of real data, and a generated extract.
/// </summary>
internal static class RealTrack
{
    private const long ExtractBytes = 500_000_000;

    public static void Run()
    {
        string cologne = Measurement.NewFolder("cologne");
        string krakow = Measurement.NewFolder("krakow");
        string[] feed = [Measurement.Data("osm/krakow.gtfs.zip"), $"--track={Measurement.Data("osm/krakow.osm.pbf")}"];
        string[] day = ["network.txt", "trains.txt", "--no-results", "--seed=1"];
        Measurement.PrintHeader("Real track", "Time", "CPU", "Memory", "Goal");
        Print("Cologne: import", "30 s with the proof", cologne, "import", "osm", Measurement.Data("osm/cologne.osm.pbf"));
        Print("Cologne: derive and prove", "", cologne, "interlock", "network.txt", "--all", "--verify");
        Print("Kraków: import", "15 s", krakow, ["import", "gtfs", .. feed, "--date=2025-04-23"]);
        Print("Kraków: one day", "2 s", krakow, day);
        Print("Kraków: 100 days", "120 s", krakow, [.. day, "--monte-carlo=100"]);
    }

    public static void LargeExtract()
    {
        string folder = Measurement.NewFolder("extract");
        string path = Path.Join(folder, "roads.osm.pbf");
        using (FileStream file = File.Create(path))
        {
            new GeneratedExtract(file).Write(ExtractBytes);
        }

        Measurement.PrintHeader("Generated extract", "Time", "CPU", "Memory", "Goal");
        Print("500 MB, nearly all roads", "1,000 MB", folder, "import", "osm", "roads.osm.pbf");
        File.Delete(path);
    }

    private static void Print(string title, string goal, string folder, params string[] arguments)
    {
        Measurement run = Measurement.OfRailwaySim(folder, runs: 1, arguments);
        Measurement.PrintRow(title, $"{run.Seconds:F1} s", $"{run.CpuSeconds:F1} s", $"{run.Megabytes:F0} MB", goal);
    }
}
