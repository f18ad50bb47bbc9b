namespace RailwaySim.Bench;

/// <summary>Running a large layout, and building a huge one.</summary>
internal static class ModelRailway
{
    private const int Seconds = 36_000;

    public static void Run()
    {
        string folder = Measurement.NewFolder("layout");
        File.WriteAllText(
            Path.Join(folder, "huge.txt"),
            "prefab loop { a: str ; str x 12 ; b: str ; $a.out ; crvl ; crvr ; str x 2 ; crvr ; crvl ; splice ; $b.out }\ngen\n"
                + string.Concat(Enumerable.Repeat("use loop\n", 480))
                + "bin\n"
        );
        Measurement running = Measurement.OfRailwaySim(
            folder,
            runs: 3,
            "layout",
            Measurement.Data("layouts/large.txt"),
            "--seed=1",
            $"--duration={Seconds}s"
        );
        Measurement building = Measurement.OfRailwaySim(folder, runs: 3, "layout", "huge.txt", "--seed=1", "--duration=0");
        Measurement.PrintHeader("Layout", "Time", "Memory");
        Measurement.PrintRow(
            $"`large.txt` for ten hours: {Seconds / running.Seconds:N0} simulated seconds a second",
            $"{running.Seconds:F2} s",
            $"{running.Megabytes:F0} MB"
        );
        Measurement.PrintRow(
            $"Building {building.Output.Split('\n')[1].Split(": ")[1].TrimEnd('.')}",
            $"{building.Seconds:F2} s",
            $"{building.Megabytes:F0} MB"
        );
    }
}
