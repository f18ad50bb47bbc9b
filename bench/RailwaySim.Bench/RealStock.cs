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
        Measurement[] RunAll(string[] arguments) =>
            Measurement.InTurns(runs: 5, [.. folders.Select(folder => new Command(folder, Measurement.Launcher, arguments))]);

        Measurement[] bare = RunAll(GridDay.Arguments);
        Measurement[] logged = RunAll([.. GridDay.Arguments.Where(argument => argument != "--no-results")]);
        Measurement.PrintHeader("Trains", "Time, CPU and memory", "Against the first", "With result files", "Against the first");
        foreach ((int index, string name) in Trains.Prepend("plain").Index())
        {
            Measurement.PrintRow(
                name,
                bare[index].Summary,
                $"{bare[index].Seconds / bare[0].Seconds:F2}",
                logged[index].Summary,
                $"{logged[index].Seconds / logged[0].Seconds:F2}"
            );
        }
    }
}
