using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Motion;
using RailwaySim.Motion.Forces;
using RailwaySim.Routing;
using RailwaySim.Trains;

namespace RailwaySim.Api;

/// <summary>
/// A railway with its trains and events, which has been checked and routed. It never changes, so any number of runs, studies and
/// analyses can start from one scenario, also on several threads.
/// </summary>
/// <seealso cref="ScenarioBuilder"/>
public sealed class Scenario
{
    /// <summary>Below this timestep, rounding can change the rates of a weak train notably.</summary>
    private const double FineTimestepSeconds = 0.1;

    private readonly FreshCopies<TrafficModel> models;

    /// <param name="model">What the source has been read as.</param>
    internal Scenario(ScenarioSource source, TrafficModel model, InputText? trains = null)
    {
        Source = source;
        Trains = trains ?? new InputText(source.Trains);
        HasTrains = model.Itineraries.Count > 0;
        models = new FreshCopies<TrafficModel>(model, () => CopyOfSource().Read());
    }

    /// <summary>
    /// The network file or track plan. For a scenario that was built in code, this is the file that it amounts to.
    /// </summary>
    public InputText Network => field ??= new InputText(Source.Network);

    /// <summary>The train file, in the same way.</summary>
    public InputText Trains { get; }

    /// <summary>The events that were given apart from the network, if any were.</summary>
    public InputText? Events => field ??= Source.Events is { } events ? new InputText(events) : null;

    /// <summary>The paths or names of all that it was read from, with the stock files.</summary>
    public IReadOnlyList<string> InputNames => [.. Source.Files.OfType<string>()];

    /// <summary>The names of its stations and junctions.</summary>
    public IReadOnlyList<string> NodeNames => field ??= [.. models.Peek().Network.Nodes.Select(node => node.Name)];

    /// <summary>The names of its trains, in the order of the input. Trains may share a name.</summary>
    public IReadOnlyList<string> TrainNames => field ??= [.. models.Peek().Itineraries.Select(train => train.Service.Name)];

    internal ScenarioSource Source { get; }

    internal bool HasTrains { get; }

    /// <summary>Loads a network file or track plan, and a train file.</summary>
    /// <exception cref="InputException">With the faults of the inputs.</exception>
    public static Scenario Load(InputText network, InputText trains, ScenarioOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(network);
        ArgumentNullException.ThrowIfNull(trains);
        ScenarioSource source = SourceOf(network, trains, options ?? new ScenarioOptions());
        return new Scenario(source, source.Read(), trains);
    }

    /// <summary>Loads a scenario from the paths of its two files.</summary>
    /// <exception cref="InputException">With the faults of the inputs.</exception>
    public static Scenario FromFiles(string networkPath, string trainsPath, ScenarioOptions? options = null) =>
        Load(InputText.FromFile(networkPath), InputText.FromFile(trainsPath), options);

    /// <summary>Loads a scenario from the contents of its two files. It opens no file that the options do not allow.</summary>
    /// <exception cref="InputException">
    /// With the faults of the inputs, which are named <c>network</c> and <c>trains</c>.
    /// </exception>
    public static Scenario FromText(string network, string trains, ScenarioOptions? options = null) =>
        Load(InputText.FromString(network, nameof(network)), InputText.FromString(trains, nameof(trains)), options);

    /// <summary>A scenario like this one, with more trains.</summary>
    /// <exception cref="InputException">They do not fit the railway.</exception>
    public Scenario WithTrains(params IEnumerable<TrainSpec> trains)
    {
        ArgumentNullException.ThrowIfNull(trains);
        InputText all = Trains.And(trains.Select(train => train.ToString()));
        ScenarioSource source = CopyOfSource() with { Trains = all.Source };
        return new Scenario(source, source.Read(), all);
    }

    /// <summary>A scenario like this one, with more events.</summary>
    /// <exception cref="InputException">They do not fit the railway.</exception>
    public Scenario WithEvents(params IEnumerable<EventSpec> events)
    {
        ArgumentNullException.ThrowIfNull(events);
        InputText all = (Events ?? InputText.FromString("", nameof(events))).And(events.Select(each => each.ToString()));
        ScenarioSource source = CopyOfSource() with { Events = all.Source };
        return new Scenario(source, source.Read(), Trains);
    }

    /// <summary>
    /// The nodes on the quickest path through some nodes. A diagram or an analysis would take that as its line.
    /// </summary>
    /// <exception cref="InputException">A node is unknown, or no path joins them.</exception>
    public IReadOnlyList<string> FindLine(params IReadOnlyList<string> through)
    {
        ArgumentNullException.ThrowIfNull(through);
        return LineChoice.NamesOn(LineChoice.Of(models.Peek(), through));
    }

    /// <summary>Finds before a run whether <see cref="RunResult.WriteResultFiles"/> would have too many rows to write.</summary>
    /// <exception cref="InputException">A train would have over 1,000,000 at this interval.</exception>
    public void CheckResultInterval(TimeSpan interval)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(interval.TotalMicroseconds, 1, nameof(interval));
        foreach (Itinerary itinerary in models.Peek().Itineraries)
        {
            ResultFile.CheckRows(itinerary, itinerary.Estimate, interval.ToSimTime());
        }
    }

    /// <summary>A warning if a timestep is so short that it rounds the acceleration of a train notably, or else null.</summary>
    public string? WarningForTimestep(TimeSpan timestep)
    {
        var clock = new Clock(TimeConversions.CheckTimestep(timestep).ToSimTime());
        Itinerary? weak =
            clock.Timestep.Seconds < FineTimestepSeconds
                ? models.Peek().Itineraries.FirstOrDefault(train => Fitness.IsTooWeakFor(clock, train.Service.Consist))
                : null;
        return weak is null
            ? null
            : $"Train '{weak.Service.Name}' changes speed so slowly that this timestep rounds its rates by over 2 %; "
                + "a longer --timestep is more exact";
    }

    internal static ScenarioSource SourceOf(InputText network, InputText trains, ScenarioOptions options) =>
        new(network.Source, trains.Source, options.Events?.Source)
        {
            Pathfinding = options.RoutesByAStar ? Pathfinding.AStar : Pathfinding.Dijkstra,
            RandomEvents = options.HasRandomEvents,
            MayHaveNoTrains = options.MayHaveNoTrains,
            OpenStock = (options.StockFiles ?? StockFiles.DefaultFor(trains)).Open,
        };

    /// <summary>A model for one user, who may change its network.</summary>
    internal TrafficModel TakeModel() => models.Take();

    /// <summary>Reading a source adds to its stock, so each reader has its own.</summary>
    internal ScenarioSource CopyOfSource() => Source with { Stock = new(Source.Stock) };

    /// <exception cref="ArgumentException">The scenario is null or has no trains.</exception>
    internal static void RequireTrains(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        if (!scenario.HasTrains)
        {
            throw new ArgumentException("The scenario has no trains.", nameof(scenario));
        }
    }
}
