namespace RailwaySim.Bench;

/// <summary>A national timetable: Romania's feed, from the folder that RAILWAYSIM_DATA names.</summary>
internal static class RealFeed
{
    public static void Run()
    {
        (string folder, Measurement import) = Import();
        Measurement day = Measurement.OfRailwaySim(folder, runs: 5, GridDay.Arguments);
        Measurement.PrintHeader("Romania, 1,765 trains", "Time", "Memory");
        Measurement.PrintRow("Import", $"{import.Seconds:F2} s", $"{import.Megabytes:F0} MB");
        Measurement.PrintRow("One day", $"{day.Seconds:F2} s", $"{day.Megabytes:F0} MB");
    }

    public static (string Folder, Measurement Import) Import()
    {
        string folder = Measurement.NewFolder("romania");
        return (
            folder,
            Measurement.OfRailwaySim(
                folder,
                runs: 3,
                "import",
                "gtfs",
                Measurement.Data("gtfs/romania.zip"),
                "--date=2026-06-17",
                "--output-dir=."
            )
        );
    }
}
