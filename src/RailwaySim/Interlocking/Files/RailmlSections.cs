using RailwaySim.Collections;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Files;

/// <summary>Gathers the pieces between section boundaries into sections, and names them.</summary>
internal sealed class RailmlSections
{
    private const int MostNamesInAName = 3;

    private readonly HashSet<Port> boundaries = [];
    private readonly Dictionary<Piece, Piece> crossedBy = [];

    public void Part(Port one, Port other) => boundaries.UnionWith([one, other]);

    public void Cross(Piece one, Piece other) => (crossedBy[one], crossedBy[other]) = (other, one);

    public void Form(List<Piece> pieces)
    {
        HashSet<Piece> met = [];
        Dictionary<string, int> namesakes = new(StringComparer.OrdinalIgnoreCase);
        foreach (Piece first in pieces)
        {
            if (Reach.From(first, Neighbours, met) is [_, ..] section)
            {
                string name = NameOf(section);
                int count = namesakes[name] = namesakes.GetValueOrDefault(name) + 1;
                Section.Form(count > 1 ? $"{name}.{count}" : name, section);
            }
        }
    }

    /// <summary>
    /// After its switches and crossings or, without any, after the track and position at which its longest piece starts.
    /// </summary>
    private static string NameOf(List<Piece> section) =>
        section.FindAll(piece => piece.IsPoint || piece.IsCrossing) is [_, ..] junctions
            ? string.Join(
                '+',
                junctions.Select(junction => junction.Name).Distinct().Order(TrackPlan.ByNumber).Take(MostNamesInAName)
            )
            : section.MaxBy(piece => piece.Length.Nanometres)!.Name;

    private IEnumerable<Piece> Neighbours(Piece piece) =>
        piece.Ports
            .Where(port => !boundaries.Contains(port))
            .Select(port => port.Beyond?.Piece)
            .Append(crossedBy.GetValueOrDefault(piece))
            .OfType<Piece>();
}
