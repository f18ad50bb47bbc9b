namespace RailwaySim.Bench;

/// <summary>The grid day with real rolling stock, which should cost at most twice as much as with plain trains.</summary>
internal static class RealStock
{
    private static readonly string[] Trains = ["local", "longdistance", "freight"];

    public static void Run()
    {
        var day = new GridDay(side: 20, trains: 4000);
        string WithStock(string name)
        {
            string stock = Measurement.Data($"railtoolkit/trains/{name}.yaml");
            string LineOf(Trip trip, int index) => $"{trip.Line($"T{index}")} {trip.Via} stock=\"{stock}\"";
            return day.Write($"grid-{name}", day.Trips.Select(LineOf));
        }

        string[] folders = [day.Write(), .. Trains.Select(WithStock)];
        Measurement[] runs = Measurement.InTurns(
            runs: 5,
            [.. folders.Select(folder => new Command(folder, Measurement.Launcher, GridDay.Arguments))]
        );
        Measurement.PrintHeader("Trains", "Time, CPU and memory", "Time against the first");
        foreach ((string name, Measurement run) in Trains.Prepend("plain").Zip(runs))
        {
            Measurement.PrintRow(name, run.Summary, $"{run.Seconds / runs[0].Seconds:F2}");
        }
    }
}
