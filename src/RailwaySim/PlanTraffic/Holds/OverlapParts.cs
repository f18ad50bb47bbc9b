using RailwaySim.Paths;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Holds;

/// <summary>The part of a section that lies in an overlap. It ends some way into a passage.</summary>
internal sealed record OverlapPart(ResourceId Resource, Passage Passage, Length Into);

/// <summary>
/// An overlap may end in the middle of a long section of plain line. It is clear once the train ahead has left the overlap, not
/// the whole section. So that part is a resource of its own: the route locks it, and each train in the section holds it too.
/// </summary>
internal sealed class OverlapParts
{
    private readonly Dictionary<Section, List<OverlapPart>> inSection = [];
    private readonly Dictionary<(SignalRoute Route, Section Section), ResourceId> ofRoute = [];

    /// <param name="take">Gives a new resource.</param>
    public OverlapParts(IEnumerable<SignalRoute> routes, Length overlap, Func<ResourceId> take)
    {
        foreach (SignalRoute route in routes)
        {
            Length left = overlap;
            foreach (Stage stage in Stage.Along(route.OverlapPassages))
            {
                stage.Passages[..^1].ForEach(passage => left -= passage.Piece.Length);
                Passage last = stage.Passages[^1];
                if (!stage.Section.HasJunction)
                {
                    ofRoute[(route, stage.Section)] = Find(
                        last,
                        left < last.Piece.Length ? left : last.Piece.Length,
                        take
                    ).Resource;
                }

                left -= last.Piece.Length;
            }
        }
    }

    public IReadOnlyList<OverlapPart> In(Section section) =>
        inSection.GetValueOrDefault(section) ?? (IReadOnlyList<OverlapPart>)[];

    /// <summary>Null if the route must lock the whole section.</summary>
    public ResourceId? Of(SignalRoute route, Section section) =>
        ofRoute.TryGetValue((route, section), out ResourceId part) ? part : null;

    private OverlapPart Find(Passage passage, Length into, Func<ResourceId> take)
    {
        inSection.TryAdd(passage.Piece.Section, []);
        List<OverlapPart> parts = inSection[passage.Piece.Section];
        if (parts.Find(part => part.Passage == passage && part.Into == into) is { } known)
        {
            return known;
        }

        parts.Add(new OverlapPart(take(), passage, into));
        return parts[^1];
    }
}
