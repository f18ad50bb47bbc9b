using RailwaySim.Routing;
using RailwaySim.Track;

namespace RailwaySim.Disruptions;

/// <summary>Carries events over to a variant of their network, by the names of the nodes.</summary>
internal sealed class Transfer(Network variant)
{
    private Dijkstra? paths;

    /// <summary>
    /// None where the place is gone. Works on a rail that the variant has cut up, say with a loop, fall on all its pieces.
    /// </summary>
    public Disruption[] Of(Disruption disruption)
    {
        if (disruption is not TrackMaintenance works)
        {
            return
                variant.FindNode((disruption is Weather weather ? weather.Centre : ((NodeDisruption)disruption).Node).Name)
                    is { } node
                ? [disruption.On(_ => node, rail => rail)]
                : [];
        }

        Rail[] pieces =
            (variant.FindNode(works.Rail.A.Name), variant.FindNode(works.Rail.B.Name)) is not ({ } a, { } b) ? []
            : variant.FindRail(a, b) is { } same ? [same]
            : (paths ??= new Dijkstra(variant)).Find(a, b) is { } path
            && path.Sum(rail => rail.Length.Kilometres) <= 1.25 * works.Rail.Length.Kilometres
                ? path
            : [];
        return Array.ConvertAll(pieces, piece => works.On(node => node, _ => piece));
    }
}
