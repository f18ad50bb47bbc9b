using RailwaySim.Capacity;
using RailwaySim.Capacity.Reports;
using RailwaySim.Capacity.Slots;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Routing;
using RailwaySim.Trains;

namespace RailwaySim.Api;

/// <summary>Fits new trains into a timetable one after another, each on the earliest path that delays no other train.</summary>
/// <remarks>Only one thread may use a search at a time.</remarks>
public sealed class SlotSearch
{
    private readonly Scenario scenario;
    private readonly InputText newTrains;
    private readonly Window? window;
    private readonly FreshCopies<Timetable> timetables;

    /// <summary>A search for the trains of a train file, which may name the stock files that the scenario may.</summary>
    /// <param name="window">When they may leave. Without one, each may leave from its own departure on.</param>
    /// <exception cref="InputException">With the faults of the new trains.</exception>
    public SlotSearch(Scenario scenario, InputText newTrains, TimeWindow? window = null)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        ArgumentNullException.ThrowIfNull(newTrains);
        this.scenario = scenario;
        this.newTrains = newTrains;
        this.window = window?.ToWindow();
        var first = new Timetable(scenario, newTrains);
        timetables = new FreshCopies<Timetable>(first, () => new Timetable(scenario, newTrains));
        InputNames = [.. scenario.InputNames, newTrains.Name, .. first.Wanted.StockFiles];
    }

    /// <inheritdoc cref="Scenario.InputNames"/>
    public IReadOnlyList<string> InputNames { get; }

    /// <summary>
    /// Why a slot may not hold in a real run, in sentences without their full stops. This runs the timetable once.
    /// </summary>
    public IReadOnlyList<string> Warnings => field ??= timetables.Peek().Caveat is { } caveat ? [caveat] : Array.Empty<string>();

    /// <summary>A search for trains that were built in code.</summary>
    /// <param name="window">When they may leave. Without one, each may leave from its own departure on.</param>
    /// <exception cref="InputException">With the faults of the new trains.</exception>
    public static SlotSearch For(Scenario scenario, IEnumerable<TrainSpec> newTrains, TimeWindow? window = null)
    {
        ArgumentNullException.ThrowIfNull(newTrains);
        return new SlotSearch(scenario, InputText.FromString(string.Join('\n', newTrains), "new trains"), window);
    }

    /// <summary>Searches. A train that has no slot is no exception, but one of <see cref="SlotResult.Failures"/>.</summary>
    /// <param name="onSlot">Is given each slot as soon as it is found.</param>
    /// <param name="progress">Is told the share of the trains that have been tried, from 0 to 1.</param>
    public SlotResult Run(
        Action<Slot>? onSlot = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        cancellationToken.ThrowIfCancellationRequested();
        Timetable timetable = timetables.Take();
        SlotPlanner planner = timetable.Planner;
        List<Itinerary> trains = timetable.Wanted.Itineraries;
        List<Slot> slots = [];
        List<Diagnostic> failures = [];
        foreach (Itinerary train in trains)
        {
            if (planner.Fit(train, window, () => cancellationToken.ThrowIfCancellationRequested()) is { } found)
            {
                slots.Add(new Slot(found, planner.OthersHaveConflicts));
                onSlot?.Invoke(slots[^1]);
            }
            else
            {
                string message = SlotText.NoSlot(train.Service, window, planner.TrainsInTheWayOf(train, window));
                failures.Add(new Diagnostic(message, newTrains.Name, hint: window is null ? null : "try a wider --window"));
            }

            progress?.Report((double)(slots.Count + failures.Count) / trains.Count);
        }

        return new SlotResult(slots, failures, timetable.Wanted, scenario.Trains.Folder is null ? null : scenario.Trains.Name);
    }

    /// <summary>The old trains and the new ones on one network. A search changes it.</summary>
    private sealed class Timetable
    {
        private readonly TrafficModel others;
        private readonly IRouter router;

        public Timetable(Scenario scenario, InputText newTrains)
        {
            ScenarioSource source = scenario.Source;
            others = scenario.TakeModel();
            router = source.RouterFor(others.Network);
            Wanted = new NewTrains(newTrains.Source, others.Network, router, source.OpenStock);
        }

        public NewTrains Wanted { get; }

        public SlotPlanner Planner => field ??= new SlotPlanner(others, router);

        public string? Caveat => SlotText.Caveat(others.Itineraries, Planner.OthersHaveConflicts);
    }
}
