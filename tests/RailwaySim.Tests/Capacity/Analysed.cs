using RailwaySim.Capacity;
using RailwaySim.Capacity.Blocking;
using RailwaySim.Capacity.Reports;
using RailwaySim.Capacity.Slots;
using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Routing;
using RailwaySim.Units;

namespace RailwaySim.Tests.Capacity;

/// <summary>A day as <c>capacity</c> and <c>slot</c> see it, through the files that users get.</summary>
internal sealed class Analysed(Day day)
{
    public BlockingTimes Times => field ??= new BlockingTimes(day.Source.Read(), day.Settings.Timestep);

    public List<CsvRow> Conflicts =>
        Csv.Read(Run.Written(writer => CapacityCsv.WriteConflicts(writer, ConflictFinder.Find(Times))));

    /// <param name="window">Such as <c>10h00,11h00</c>.</param>
    public static Window? WindowOf(string window) =>
        window?.Split(',') is [var from, var to]
            ? new Window(SimTime.FromSeconds(Run.At(from)), SimTime.FromSeconds(Run.At(to)))
            : null;

    public LineCapacity Line(string from, string to, string window = null)
    {
        var network = Times.Scenario.Network;
        return new LineCapacity(
            DiagramLine.Through(network, [network.FindNode(from), network.FindNode(to)]),
            Times.Trains,
            WindowOf(window)
        );
    }

    public List<CsvRow> Headways(string from, string to) =>
        Csv.Read(Run.Written(writer => CapacityCsv.WriteHeadways(writer, Line(from, to).Headways)));

    /// <returns>The lines that are to be appended, or null if a train has no slot.</returns>
    public string SlotsFor(string newTrains, string window = null)
    {
        TrafficModel others = day.Source.Read();
        IRouter router = day.Source.RouterFor(others.Network);
        var wanted = new NewTrains(new SourceText("new.txt", newTrains), others.Network, router);
        var planner = new SlotPlanner(others, router);
        List<TrainSlot> slots = wanted.Itineraries.ConvertAll(train => planner.Fit(train, WindowOf(window)));
        return slots.Contains(null) ? null : Run.Written(writer => wanted.Write(writer, slots, "trains.txt"));
    }
}
