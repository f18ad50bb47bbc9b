namespace RailwaySim.Bench;

/// <summary>One day, whole process against whole process.</summary>
internal static class AgainstSumo
{
    public static GridDay[] Days => [new(side: 20, trains: 4000), new(side: 12, trains: 700)];

    public static void Run()
    {
        Measurement.PrintHeader("Day", "SUMO", "RailwaySim", "Times as fast", "Memory", "Mean trip against SUMO's");
        foreach (GridDay day in Days)
        {
            string folder = day.Write();
            SumoDay sumo = SumoDay.Measure(day);
            Measurement ours = Measurement.OfRailwaySim(folder, runs: 9, GridDay.Arguments);
            double trip = Measurement.Column(Path.Join(folder, "stats.csv"), "travel_time").Average();
            Measurement.PrintRow(
                day.Title,
                $"{sumo.Process.Seconds:F1} s",
                $"{ours.Seconds:F3} s",
                $"{sumo.Process.Seconds / ours.Seconds:F0}",
                $"{ours.Megabytes:F0} MB",
                $"{100 * ((trip / sumo.MeanTripSeconds) - 1):+0.00;-0.00} %"
            );
        }
    }
}
