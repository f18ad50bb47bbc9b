using System.Xml.Linq;
using RailwaySim.TrackPlans;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>Takes the overlaps from a file's own routes. Where several end at one signal, the longest holds for all.</summary>
internal sealed class RailmlOverlaps(RailmlDocument xml, Dictionary<XElement, PlanTrack> tracks, TrackPlan plan)
{
    private const double LongestMetres = 2000;

    public void Read()
    {
        List<XElement> routes = [.. All(xml.Root, "route").Where(route => Text(route, "overlapEndRef") is not null)];
        if (routes.Count == 0)
        {
            return;
        }

        ILookup<string?, XElement> byId = xml.Root.Descendants().ToLookup(each => Text(each, "id"));
        foreach (XElement route in routes)
        {
            Signal? exit = plan.FindSignal(PlanBuilder.TableName(Text(route, "exitRef") ?? ""));
            XElement? end = byId[Text(route, "overlapEndRef")].FirstOrDefault();
            if (exit is not null && end is not null && MetresBetween(exit, end) is { } metres)
            {
                exit.Overlap = Length.FromMetres(Math.Max(exit.Overlap.Metres, metres));
            }
            else
            {
                xml.Warn("The overlap is not used, as its end was not found beyond the last signal", route);
            }
        }
    }

    /// <returns>The shortest way ahead from a signal to an element, or null if there is none within reach.</returns>
    private double? MetresBetween(Signal signal, XElement element)
    {
        XElement? track = element.Ancestors().FirstOrDefault(tracks.ContainsKey);
        XElement? placed = element.AncestorsAndSelf().FirstOrDefault(each => Text(each, "pos") is not null);
        if (track is null || placed is null)
        {
            return null;
        }

        double at = xml.PositionOf(placed) - xml.PositionOf(All(track, "trackBegin").First());
        HashSet<Port> met = [];
        PriorityQueue<Port, double> exits = new([(signal.At, 0)]);
        while (exits.TryDequeue(out Port exit, out double metres) && metres <= LongestMetres)
        {
            if (exit.Beyond is not { } entry || !met.Add(entry))
            {
                continue;
            }

            if (entry.Piece.Span is { } span && span.Track == tracks[track] && at >= span.From.Metres && at <= span.To.Metres)
            {
                return metres + (entry.Side == Side.Back ? at - span.From.Metres : span.To.Metres - at);
            }

            exits.EnqueueRange(entry.Passages.Select(passage => passage.Out), metres + entry.Piece.Length.Metres);
        }

        return null;
    }
}
