using RailwaySim.Capacity;
using RailwaySim.Capacity.Blocking;
using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Live;
using RailwaySim.Trains;

namespace RailwaySim.Viewer.Traffic;

/// <summary>
/// The blocking times and conflicts of a live run's timetable. They are worked out when first asked for, and after a change.
/// </summary>
internal sealed class BlockingOverlay(LiveRun live)
{
    private BlockingTimes? day;
    private List<TimetableConflict> conflicts = [];
    private int edition;

    /// <summary>Adds those between two moments to a diagram.</summary>
    public TimeDistance LayOver(TimeDistance diagram, double from, double to)
    {
        bool IsShown(BlockArea area) => area.To.X > from && area.From.X < to;

        List<LineRun> runs = LineRun.On(diagram.Line, Day().Trains);

        // A blocking time reaches a little beyond the run itself.
        const double MarginSeconds = 3600;
        runs.RemoveAll(run => run.Leaves.Seconds < from - MarginSeconds || run.Enters.Seconds > to + MarginSeconds);
        return diagram with
        {
            Blocks = [.. runs.SelectMany(run => Stairways.Of(run, run.Times, diagram.Line)).Where(IsShown)],
            Conflicts = Stairways.Of(conflicts, runs).FindAll(IsShown),
        };
    }

    private BlockingTimes Day()
    {
        if (day is null || edition != live.Edition)
        {
            TrafficRun run = live.Run;
            List<Itinerary> trains =
            [
                .. run.Trains.Where(IsInTimetable).Select(train => train.Itinerary.Booked ?? train.Itinerary),
            ];
            day = new BlockingTimes(run.Scenario with { Itineraries = trains }, run.Settings.Timestep);
            conflicts = ConflictFinder.Find(day);
            edition = live.Edition;
        }

        return day;
    }

    private static bool IsInTimetable(Train train) =>
        train.Status != TrainStatus.Removed && !train.Itinerary.Route.Rails.Any(rail => rail.IsRetired);
}
