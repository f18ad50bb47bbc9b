using RailwaySim.Charts;
using RailwaySim.Track;

namespace RailwaySim.Dispatch.Reports;

/// <summary>Planned against resolved paths along the busiest route, with the waits marked.</summary>
internal static class PlanDiagram
{
    private const int MostHoldsInATip = 9;
    private const int MostNamesInALabel = 3;

    public static void Write(TextWriter writer, FreightSchedule plan)
    {
        DiagramLine line = DiagramLine.Busiest(plan.Timings.ConvertAll(timing => timing.Train.Route));
        Dictionary<Freight, Timing> timings = plan.Timings.ToDictionary(timing => timing.Train);
        IEnumerable<DrawnStand?> waits = plan.Holds
            .GroupBy(hold => (hold.Second, hold.Node))
            .Select(holds => WaitOf(timings[holds.Key.Second], holds.Key.Node, holds, line));
        List<TrainCurve> resolved = [.. plan.Timings.SelectMany((timing, index) => PathsOf(timing, index, line))];
        List<TrainCurve> planned =
        [
            .. plan.Timings.SelectMany(
                (timing, index) => timing.Delay > 0 ? PathsOf(Timing.Unhindered(timing.Train), index, line) : []
            ),
        ];
        var diagram = new TimeDistance(
            line,
            $"{PlanWords.Minutes(plan.Delay)} of delay in all",
            resolved,
            [.. waits.OfType<DrawnStand>()],
            []
        )
        {
            Planned = planned,
        };
        new TimeDistanceChart(diagram).WriteTo(writer);
    }

    /// <returns>Null for a wait off the line.</returns>
    private static DrawnStand? WaitOf(Timing timing, int node, IEnumerable<FreightHold> holds, DiagramLine line)
    {
        if (line.KilometreOf(timing.Train.Route.Nodes[node]) is not { } place)
        {
            return null;
        }

        string tip = string.Join(". ", holds.Take(MostHoldsInATip).Select(PlanWords.Of));
        string others = string.Join(", ", holds.Select(hold => hold.First.Name).Distinct().Take(MostNamesInALabel));
        string label = $"{timing.Train.Name}: {PlanWords.Minutes(timing.Waits[node])} for {others}";
        return new DrawnStand(IsWait: true, tip, [new(timing.Arrivals[node], place), new(timing.Enters(node), place)], label);
    }

    private static IEnumerable<TrainCurve> PathsOf(Timing timing, int index, DiagramLine line)
    {
        Route route = timing.Train.Route;
        List<Point> points = [];
        for (int leg = 0; leg <= route.Legs; leg++)
        {
            if (leg < route.Legs && line.Has(route.Rails[leg]))
            {
                double from = line.KilometreOf(route.Nodes[leg])!.Value;
                double to = line.KilometreOf(route.Nodes[leg + 1])!.Value;
                points.AddRange([
                    new(timing.Arrivals[leg], from),
                    new(timing.Enters(leg), from),
                    new(timing.Arrivals[leg + 1], to),
                ]);
            }
            else if (points.Count > 0)
            {
                yield return new TrainCurve(index, timing.Train.Name, points);
                points = [];
            }
        }
    }
}
