using RailwaySim.Api;
using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;

namespace RailwaySim;

/// <summary>
/// How a train's day went. Times count from the first midnight. A train that stalled has no arrival and no delay.
/// </summary>
public sealed record TrainResult(string Name, TimeSpan Departure, TimeSpan? Arrival, TimeSpan? Delay, TimeSpan Waited);

/// <summary>Simulates a day of traffic in one call. <see cref="Simulation"/> can do the same, and much more.</summary>
public static class Traffic
{
    /// <summary>
    /// Takes the texts of a network file and a train file. One seed gives one day; without a seed there are no random events.
    /// </summary>
    /// <remarks>
    /// A train line with <c>stock=</c> opens that file wherever it is, as it has since release 1.0, though no fault quotes from
    /// it. For a text that you do not trust, use <see cref="Scenario.FromText"/>, which opens none.
    /// </remarks>
    /// <exception cref="FormatException">With the line and cause of each fault in them.</exception>
    public static IReadOnlyList<TrainResult> Simulate(string network, string trains, ulong? seed = null) =>
        InputException.AsFormatException(() =>
        {
            Scenario scenario = Scenario.Load(
                new InputText(new SourceText(nameof(network), network)),
                new InputText(new SourceText(nameof(trains), trains)),
                new ScenarioOptions { StockFiles = new StockFiles(OpenWithoutQuoting) }
            );
            RunResult result = new Simulation(scenario, new RunOptions { Seed = seed, KeepsHistory = false }).RunToEnd();
            return result.Trains.Select(ResultOf).ToList();
        });

    private static TrainResult ResultOf(TrainRun train) =>
        new(train.Name, train.DueDeparture.SinceMidnight, train.Arrival?.SinceMidnight, train.Delay, train.Waited);

    /// <summary>
    /// The fault is the same whatever is wrong, so that a text can learn nothing of a file that is no stock file.
    /// </summary>
    private static SourceText? OpenWithoutQuoting(Field name, string _)
    {
        try
        {
            SourceText text = SourceText.Load(name.Text);
            StockReader.Read(text);
            return text;
        }
        catch (InputException)
        {
            name.Line.Fault(
                $"Stock file '{name.Text}' not found, or not a sound stock file",
                "Scenario.FromText with ScenarioOptions.StockFiles says what is wrong with it"
            );
            return null;
        }
    }
}
