using RailwaySim.Calibration.Fitting;
using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Calibration.Records;
using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Calibration;

/// <param name="Events">The lines of the events file.</param>
/// <param name="Fitted">The whole record beside the forecast of the events.</param>
/// <param name="Halves">
/// Each half of the days beside a forecast that was fitted to the other half; none with too few days.
/// </param>
/// <param name="Kinds">The kinds of service that have parameters of their own.</param>
internal sealed record CalibrationResult(
    RunningRecord Record,
    ulong Seed,
    string Events,
    RecordAndForecast Fitted,
    List<RecordAndForecast> Halves,
    List<TrainGroup> Kinds
)
{
    public bool IsInferred { get; init; }

    /// <summary>Whether the network file has events. The fit takes what they cost like knock-on delay.</summary>
    public bool HasOwnEvents { get; init; }
}

/// <summary>Fits an events file to a record of real running, and judges the fit on days that it has not seen.</summary>
internal sealed class Calibrator
{
    public const int FewestDaysToCrossValidate = 4;

    private const int DaysOfAForecast = 32;
    private const int PrimaryDays = 200;

    private readonly DaySimulator simulator;
    private readonly bool isInferred;
    private readonly bool hasOwnEvents;

    /// <exception cref="InputException">A file cannot be read, or the record says nothing of the trains.</exception>
    public Calibrator(ScenarioSource source, SourceText record)
    {
        if (Array.Find([source.Network, source.Trains], LooksLikeARecord) is { } misplaced)
        {
            throw new InputException(
                $"The files seem to be swapped: '{misplaced.Name}' is a record",
                misplaced.Name,
                "the network file comes first, then the train file, then the record"
            );
        }

        TrafficModel scenario = source.Read();
        hasOwnEvents = scenario.Events.Scheduled.Count + scenario.Events.Hazards.Count > 0;
        if (scenario.Events.Variations.Any(line => line.Varied == Varied.Scale))
        {
            throw new InputException(
                "The network file has Variation scale lines, which would multiply the fitted delays",
                source.Network.Name,
                "take them out to calibrate"
            );
        }

        simulator = new DaySimulator(scenario);
        Record = RecordReader.Read(record, simulator.Points);
        isInferred = source.IsInferred;
    }

    public RunningRecord Record { get; }

    /// <summary>The share of the work that is done. Any thread may ask.</summary>
    public double Progress =>
        (double)simulator.DaysDone / ((CrossValidates ? 3 : 1) * (Fit.DaysSimulated(simulator.Points) + DaysOfAForecast));

    private bool CrossValidates => Record.Days.Count >= FewestDaysToCrossValidate;

    public CalibrationResult Run(ulong seed)
    {
        var chance = new Chance(seed);
        var all = new RecordedDelays(Record.Days);
        DelayModel model = Fit.Run(simulator, all, chance.For("fit"));
        List<RecordAndForecast> halves = [];
        for (int half = 0; CrossValidates && half < 2; half++)
        {
            // The days take turns, so that both halves have all seasons.
            var judged = new RecordedDelays([.. Record.Days.Where((_, day) => day % 2 == half)]);
            var others = new RecordedDelays([.. Record.Days.Except(judged.Days)]);
            halves.Add(
                Compare(Fit.Run(simulator, others, chance.For("fit").For(half)), judged, chance.For("forecast").For(half))
            );
        }

        List<TrainGroup> kinds = model.Groups.Count == 1 ? [] : model.Groups.FindAll(group => group.Kind is not null);
        RecordAndForecast fitted = Compare(model, all, chance.For("forecast"));
        return new CalibrationResult(Record, seed, EventsText.Lines(model), fitted, halves, kinds)
        {
            IsInferred = isInferred,
            HasOwnEvents = hasOwnEvents,
        };
    }

    private static bool LooksLikeARecord(SourceText file) =>
        file.RawLines()
            .Take(1)
            .Any(line => line.Text.ToString().Split(',', ';', '\t').Contains("train", StringComparer.OrdinalIgnoreCase));

    private RecordAndForecast Compare(DelayModel model, RecordedDelays recorded, Chance chance)
    {
        string events = EventsText.Lines(model);
        SimulatedDay[] forecast = simulator.Simulate(events, simulator.SpreadSeeds(chance, DaysOfAForecast));
        return new RecordAndForecast(simulator.Points, recorded, forecast)
        {
            PrimaryDays = simulator.PrimaryDelays(events, simulator.SpreadSeeds(chance.For("primary"), PrimaryDays)),
        };
    }
}
