using RailwaySim.Capacity.Blocking;
using RailwaySim.Charts;

namespace RailwaySim.Capacity.Reports;

/// <summary>
/// The blocking-time stairways of a line with their conflicts, and beside them the same trains pushed together.
/// </summary>
internal sealed class StairwayChart
{
    private readonly TimeDistance compressed;

    public StairwayChart(BlockingTimes day, List<TimetableConflict> conflicts, LineCapacity line)
    {
        ILookup<int, TrainCurve> curves = new RunOnLine(day.Logbook, line.Line).Project().Paths.ToLookup(path => path.TrainIndex);
        List<TrainCurve> paths = line.Runs.ConvertAll(run => CurveOf(run, curves[run.Train.Index]));
        List<List<BlockArea>> stairways = line.Runs.ConvertAll(run =>
            Stairways.Of(run, run.Blocks.Select(block => block.Time), line.Line)
        );
        Timetable = new TimeDistanceChart(
            new TimeDistance(line.Line, $"{CapacityWording.Of(day.Scenario.Network.Signalling)}", paths, [], [])
            {
                Blocks = [.. stairways.SelectMany(steps => steps)],
                Conflicts = Stairways.Of(conflicts, line.Runs),
            }
        );

        double[] shifts = Array.ConvertAll(line.Occupancy.Compression.Shifts(), shift => shift.Seconds);
        string note = $"occupancy {CapacityWording.Percent(line.Occupancy.Percent)}";
        compressed = new TimeDistance(line.Line, note, [.. paths.Zip(shifts, Shifted)], [], [])
        {
            Title = "Pushed together",
            Blocks = [.. stairways.Zip(shifts, Shifted).SelectMany(steps => steps)],
        };
    }

    public TimeDistanceChart Timetable { get; }

    /// <summary>The trains pushed together, for a page that shows them under the timetable.</summary>
    public TimeDistanceChart CompressedBelow => Timetable.Below(compressed);

    /// <summary>Writes one sheet with the two side by side.</summary>
    public void WriteTo(TextWriter writer) => TimeDistanceChart.Write(writer, Timetable, Timetable.Beside(compressed));

    /// <summary>A train that reverses on the line has one curve for several runs.</summary>
    private static TrainCurve CurveOf(LineRun run, IEnumerable<TrainCurve> curves)
    {
        List<Point> points =
        [
            new(run.Enters.Seconds, run.StartKilometre),
            .. curves
                .SelectMany(curve => curve.Points)
                .Where(point => point.X > run.Enters.Seconds && point.X < run.Leaves.Seconds),
            new(run.Leaves.Seconds, run.EndKilometre),
        ];
        return new TrainCurve(run.Train.Index, run.Train.Name, points);
    }

    private static TrainCurve Shifted(TrainCurve curve, double seconds) =>
        curve with
        {
            Points = curve.Points.ConvertAll(point => point.Plus(seconds, 0)),
        };

    private static List<BlockArea> Shifted(List<BlockArea> steps, double seconds) =>
        steps.ConvertAll(step => step with { From = step.From.Plus(seconds, 0), To = step.To.Plus(seconds, 0) });
}
