using System.Text.Json;
using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic.Answers;

namespace RailwaySim.Viewer.Traffic;

/// <summary>
/// The live time-distance diagram: the last so many seconds along a train's route, between two nodes, or on the busiest line.
/// </summary>
internal static class LineView
{
    // As many as can be told apart in the height that the page has.
    private const int MostRails = 32;

    public static Diagram Of(Session session, BlockingOverlay overlay, JsonElement details, Tick tick)
    {
        double to = session.Run.Clock.TimeAt(tick).Seconds;
        double from = to - details.GetProperty("span").GetDouble();
        DiagramLine line = Choose(session, details);
        TimeDistance diagram = new RunOnLine(session.Logbook, line).Project(from).Between(from, to);
        if (details.TryGetProperty("blocking", out JsonElement blocking) && blocking.GetBoolean())
        {
            diagram = overlay.LayOver(diagram, from, to);
        }

        return new Diagram(
            [.. line.Route.Nodes.Select(node => node.Index)],
            [.. Enumerable.Range(0, line.Route.Legs + 1).Select(line.Route.KilometreOf)],
            [
                .. diagram.Paths.Select(path => new DiagramPath(path.TrainIndex, Flat(path.Points))),
                .. diagram.Layovers.Select(layover => PathOf(layover, from, to)),
            ],
            [.. diagram.Stands.Select(stand => new DiagramStand(stand.IsWait, stand.Reason, Flat(stand.Points)))],
            [
                .. diagram.Events
                    .Where(area => area.From.X < to && area.To.X > from)
                    .Select(area =>
                        new DiagramEvent(area.Title, Flat([area.From, area.To with { X = Math.Min(to, area.To.X) }]))
                    ),
            ],
            [.. (diagram.Blocks ?? []).Select(area => AreaOf(area, to))],
            [.. diagram.Conflicts.Select(area => AreaOf(area, to))]
        );
    }

    private static DiagramEvent AreaOf(BlockArea area, double until) =>
        new(area.Description, Flat([area.From, area.To with { X = Math.Min(until, area.To.X) }]));

    /// <summary>The line of the train that arrives goes on along the platform, to where its vehicle leaves again.</summary>
    private static DiagramPath PathOf(Layover layover, double from, double to)
    {
        var start = new Point(Math.Max(from, layover.From), layover.Kilometre);
        return new DiagramPath(layover.TrainIndex, Flat([start, start with { X = Math.Min(to, layover.To) }]));
    }

    private static List<double> Flat(List<Point> points) =>
        [.. points.SelectMany(point => (double[])[Math.Round(point.X), Math.Round(point.Y, 2)])];

    private static DiagramLine Choose(Session session, JsonElement details)
    {
        if (details.TryGetProperty("between", out JsonElement ends))
        {
            return Between(session.Run.Scenario.Network, ends);
        }

        if (details.TryGetProperty("train", out JsonElement train))
        {
            Route route = session.Run.Trains[train.GetInt32()].Itinerary.Route;
            return new DiagramLine(route.Nodes[0], route.Rails);
        }

        return DiagramLine.Busiest([.. session.Run.Scenario.Itineraries.Select(itinerary => itinerary.Route)], MostRails);
    }

    private static DiagramLine Between(Network network, JsonElement ends)
    {
        List<Node> nodes = [.. ends.EnumerateArray().Take(2).Select(index => network.Nodes[index.GetInt32()])];
        try
        {
            return DiagramLine.Through(network, nodes);
        }
        catch (NoRouteException fault)
        {
            throw new InputException(fault.Message);
        }
    }
}
