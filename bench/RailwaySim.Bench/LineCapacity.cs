namespace RailwaySim.Bench;

/// <summary>
/// Conflicts and a slot on Romania's whole day, beside the plain day that both build on; and Caltrain under moving block.
/// </summary>
internal static class LineCapacity
{
    private const double MostTimesCab = 20;
    private const string Freight = "Freight 1500 0.002 400 600 \"Satu Mare\" Constanţa 08h00 0s length=500 vmax=80\n";

    public static void Run()
    {
        string romania = RealFeed.ImportRomania();
        string caltrain = RealFeed.ImportCaltrain();
        File.WriteAllText(Path.Join(romania, "freight.txt"), Freight);
        string network = File.ReadAllText(Path.Join(caltrain, "network.txt"));
        File.WriteAllText(Path.Join(caltrain, "moving.txt"), $"{network}\nSignalling moving\n");
        string[] plainDay = ["trains.txt", "--no-results", "--no-random-events", "--seed=1"];
        Measurement[] runs = Measurement.InTurns(
            runs: 3,
            new Command(romania, Measurement.Launcher, ["network.txt", .. plainDay]),
            new Command(romania, Measurement.Launcher, ["capacity", "network.txt", "trains.txt", "--conflicts=conflicts.csv"]),
            new Command(romania, Measurement.Launcher, ["slot", "network.txt", "trains.txt", "freight.txt", "--output=slot.txt"]),
            new Command(caltrain, Measurement.Launcher, ["network.txt", .. plainDay]),
            new Command(caltrain, Measurement.Launcher, ["moving.txt", .. plainDay])
        );
        double timesCab = runs[4].CpuSeconds / runs[3].CpuSeconds;

        Measurement.PrintHeader("Job", "Time, CPU, memory", "Goal");
        Measurement.PrintRow("Romania: the day itself", runs[0].Summary, "");
        Measurement.PrintRow("Romania: all conflicts", runs[1].Summary, "2 s");
        Measurement.PrintRow("Romania: a slot over 850 km", runs[2].Summary, "1 s");
        Measurement.PrintRow("Caltrain: `cab`", runs[3].Summary, "");
        Measurement.PrintRow("Caltrain: `moving`", runs[4].Summary, $"{MostTimesCab} times `cab`; it is {timesCab:F1}");
        if (timesCab > MostTimesCab)
        {
            throw new BenchmarkException($"Moving block costs over {MostTimesCab} times as much as cab signalling");
        }
    }
}
