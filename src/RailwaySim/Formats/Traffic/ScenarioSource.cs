using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.PlanTraffic;
using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Reading;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Traffic;

/// <summary>The texts that a scenario is read from, and how to read them.</summary>
internal sealed record ScenarioSource(SourceText Network, SourceText Trains, SourceText? Events = null)
{
    /// <summary>The words by which a comment in a network file says that its track was inferred from a timetable.</summary>
    public const string InferredMark = "GTFS has no track";

    public bool IsInferred => Network.Text.Contains($"# {InferredMark}", StringComparison.Ordinal);

    public Pathfinding Pathfinding { get; init; }

    public bool RandomEvents { get; init; } = true;

    public bool MayHaveNoTrains { get; init; }

    /// <summary>The stock files by the names that train lines give them. Reading adds those that it has to load.</summary>
    public Dictionary<string, SourceText> Stock { get; init; } = [];

    /// <summary>Decides which stock files may be opened.</summary>
    public StockOpener OpenStock { get; init; } = StockFileCache.OpenAnywhere;

    /// <summary>The names of all its files. Those of the stock are known once it has been read.</summary>
    public string?[] Files => [Network.Name, Trains.Name, Events?.Name, .. Stock.Values.Select(file => file.Name)];

    /// <exception cref="InputException">With the faults of all the files.</exception>
    public TrafficModel Read() => Read(known: null);

    /// <inheritdoc cref="Read()"/>
    /// <param name="known">A plan that is used again if the network file has just the same track.</param>
    public TrafficModel Read(SignalledPlan? known)
    {
        var faults = new FaultList();
        RefuseWrongFiles(faults);
        SignallingSystem signalling = SignallingReader.Read(Network, faults);
        TrackPlanFile? plan = ReadPlanFile(signalling, faults);
        Network network = plan is null
            ? NetworkReader.Read(Network, faults, signalling)
            : PlanNetwork.Of(Signal(plan.Plan, signalling, known));
        var events = new EventReader(network);
        if (plan is null)
        {
            events.Read(Network, faults, isNetworkFile: true);
        }
        else
        {
            events.Read(plan.OtherLines, isNetworkFile: true);
        }

        // Other files would only echo the faults of a network that has lost nodes or rails.
        faults.ThrowIfAny();
        if (Events is not null)
        {
            events.Read(Events, faults, isNetworkFile: false);
        }

        var trains = new TrainReader(network, StockFilesFor(faults));
        trains.Read(Trains, faults);
        List<Itinerary> itineraries = trains.Route(RouterFor(network));
        faults.ThrowIfAny();
        if (itineraries.Count == 0 && !MayHaveNoTrains)
        {
            throw new InputException("The train file has no trains", Trains.Name, Forms.Train.Hint);
        }

        foreach (TrackMaintenance works in events.Plan.Scheduled.OfType<TrackMaintenance>())
        {
            works.Rail.IsReversible |= works.ClosesOneTrack;
        }

        return new TrafficModel(network, itineraries, RandomEvents ? events.Plan : events.Plan.WithoutChance());
    }

    /// <summary>Null if the network file is no track plan.</summary>
    public SignalledPlan? ReadPlan()
    {
        SignallingSystem signalling = ReadSignalling();
        return ReadPlanFile(signalling, new FaultList()) is { } file ? Signal(file.Plan, signalling, known: null) : null;
    }

    /// <summary>For files that have been read before, and so have no faults.</summary>
    public SignallingSystem ReadSignalling() => SignallingReader.Read(Network, new FaultList());

    public StockFileCache StockFilesFor(FaultList faults) => new(Stock, Trains.Name, faults, OpenStock);

    public IRouter RouterFor(Network network) =>
        network is PlanNetwork plan ? new PlanRouter(plan) : new Router(network, Pathfinding);

    private static bool IsNetworkLine(Line? line) =>
        line is not null
        && (line.Is(Forms.Node.Keyword) || line.Is(Forms.Rail.Keyword) || line.Is(PlanForms.Track.Keyword))
        && line.Count < Forms.Train.Least;

    private static Line? FirstLineOf(SourceText file) =>
        file.Lines(new FaultList()).FirstOrDefault(line => !line.Is(Forms.Format.Keyword));

    /// <summary>A train may have any name, but its line has more fields than these.</summary>
    private static string? CommandFor(Line? first) =>
        first is null || first.Count >= Forms.Train.Least ? null
        : first.Is("Block") || first.Is("Point") ? "interlock"
        : first.Is("Locomotive") || first.Is("Wagon") ? "dispatch"
        : null;

    private TrackPlanFile? ReadPlanFile(SignallingSystem signalling, FaultList faults) =>
        TrackPlanReader.IsTrackPlan(Network) ? TrackPlanReader.Read(Network, faults, signalling.LongestBlock) : null;

    private SignalledPlan Signal(TrackPlan plan, SignallingSystem signalling, SignalledPlan? known)
    {
        if (plan.Platforms.Count == 0)
        {
            throw new InputException("The track plan has no platforms to run between", plan.Name, PlanForms.Platform.Hint);
        }

        IEnumerable<Line> lines = Network
            .Lines(new FaultList())
            .Where(line => Array.Exists(PlanForms.All, form => line.Is(form.Keyword)));
        string trackLines = string.Join('\n', lines.Select(line => line.Content.TrimEnd().ToString()));
        return known?.TrackLines == trackLines && known.Signalling == signalling
            ? known
            : SignalledPlan.Of(plan, trackLines, signalling);
    }

    private void RefuseWrongFiles(FaultList faults)
    {
        var unheeded = new FaultList();
        if (!Network.Lines(faults).Any())
        {
            throw new InputException("The network file is empty: it has no nodes", Network.Name, Forms.Node.Hint);
        }

        foreach (SourceText file in (SourceText[])[Network, Trains])
        {
            if (CommandFor(FirstLineOf(file)) is { } command)
            {
                throw new InputException(
                    $"'{file.Name}' seems to be for another command",
                    file.Name,
                    $"try railway_sim {command}"
                );
            }
        }

        if (IsNetworkLine(FirstLineOf(Trains)))
        {
            string swapped = Network.Lines(unheeded).Any(IsNetworkLine) ? "" : "The files seem to be swapped: ";
            throw new InputException(
                $"{swapped}'{Trains.Name}' is a network file",
                Trains.Name,
                "the network file comes first, then the train file"
            );
        }
    }
}
