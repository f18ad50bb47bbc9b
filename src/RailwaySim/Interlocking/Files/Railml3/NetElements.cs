using System.Xml.Linq;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.TrackPlans.Editing;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml3;

/// <summary>A place on a track.</summary>
/// <param name="IsUp">The direction in which the thing there applies; null for both.</param>
internal sealed record SpotLocation(EditableTrack Track, double At, bool? IsUp)
{
    public EditableEnd NearestEnd => At < Track.Metres / 2 ? Track.Start : Track.End;
}

/// <summary>The part of a linear location that lies on one track.</summary>
/// <param name="RunsUp">Whether the location runs as the track does.</param>
/// <param name="IsUp">The direction in which the thing applies; null for both.</param>
internal sealed record LinearLocation(EditableTrack Track, double From, double To, bool RunsUp, bool? IsUp);

/// <summary>
/// The tracks of a railML 3 file, which are its net elements at the finest level, and the places of things on them.
/// </summary>
internal sealed class NetElements
{
    private const double AssumedMetres = 100;

    /// <summary>Files round positions and lengths differently.</summary>
    private const double ToleranceMetres = 1;

    private readonly RailmlDocument xml;
    private readonly Dictionary<string, (EditableTrack Track, XElement Element)> byId = [];
    private readonly HashSet<string?> allIds;

    public NetElements(RailmlDocument xml, EditablePlan plan)
    {
        this.xml = xml;
        allIds = [.. All(xml.Root, "netElement").Select(element => Text(element, "id"))];
        HashSet<string?> micro =
        [
            .. All(xml.Root, "level").Where(level => Word(level, "descriptionLevel") == "micro").SelectMany(ReferencesIn),
        ];
        foreach (XElement element in All(xml.Root, "netElement").Select(xml.TakeWhole))
        {
            string id = Text(element, "id") ?? IdOf(element);
            if (All(element, "elementPart").Any() || (micro.Count > 0 && !micro.Contains(id)))
            {
                continue;
            }

            var track = new EditableTrack(plan.NewTrackId(NameOf(element)), MetresOf(element), TrackMode.Rail);
            plan.Tracks.Add(track);
            if (!byId.TryAdd(id, (track, element)))
            {
                xml.Fault(element, "another net element has the same id");
            }
        }
    }

    public static IEnumerable<string> ReferencesIn(XElement element) =>
        element.Descendants().Select(each => Text(each, "ref")).OfType<string>();

    /// <returns>Null for an element of a coarser level, and for one that is not there. The latter is a fault.</returns>
    public EditableTrack? Find(XElement user, string? id)
    {
        if (id is null || !allIds.Contains(id))
        {
            xml.Fault(user, $"it refers to '{id}', which is no net element");
        }

        return byId.GetValueOrDefault(id ?? "").Track;
    }

    public List<SpotLocation> SpotsOf(XElement thing) =>
        [
            .. from location in Children(thing, "spotLocation")
            let id = Text(location, "netElementRef")
            let track = Find(thing, id)
            where track is not null
            let at = PositionOf(location, id, "")
            where at is not null
            select new SpotLocation(track, at.Value, DirectionOf(location)),
        ];

    public List<LinearLocation> ExtentsOf(XElement thing) =>
        [
            .. from location in Children(thing, "linearLocation").Concat(Children(thing, "areaLocation"))
            from part in Children(location, "associatedNetElement")
            let id = Text(part, "netElementRef")
            let track = Find(thing, id)
            where track is not null
            let begin = PositionOf(part, id, "Begin") ?? 0
            let end = PositionOf(part, id, "End") ?? track.Metres
            let runsUp = Flag(part, "keepsOrientation") != false && begin <= end
            let isAlong = DirectionOf(location)
            select new LinearLocation(
                track,
                Math.Min(begin, end),
                Math.Max(begin, end),
                runsUp,
                isAlong is null ? null : isAlong == runsUp
            ),
        ];

    private static bool? DirectionOf(XElement location) =>
        Word(location, "applicationDirection") switch
        {
            "normal" => true,
            "reverse" => false,
            _ => null,
        };

    private double MetresOf(XElement element)
    {
        double? metres = xml.Number(element, "length", 0, FurthestMetres)
            ?? MeasuresOf(element, null).Select(each => (double?)Math.Abs(each.End - each.Start)).FirstOrDefault();
        if (metres is null)
        {
            xml.Warn("Taken to be 100 m long, as these net elements have neither a length nor measures", element);
        }

        return Math.Clamp(metres ?? AssumedMetres, EditablePlan.LinkMetres, FurthestMetres);
    }

    /// <summary>The measures along a line at an element's start and end, in one positioning system or in each.</summary>
    private IEnumerable<(double Start, double End)> MeasuresOf(XElement element, string? system) =>
        from coordinate in All(element, "linearCoordinate")
        where system is null || Text(coordinate, "positioningSystemRef") == system
        group coordinate by Text(coordinate, "positioningSystemRef") into alike
        let ordered = alike
            .OrderBy(each => xml.Number(each.Parent!, "intrinsicCoord", 0, 1))
            .Select(MeasureOf)
            .OfType<double>()
            .ToList()
        where ordered.Count > 1 && ordered[0] != ordered[^1]
        select (ordered[0], ordered[^1]);

    private double? MeasureOf(XElement coordinate) => xml.Number(coordinate, "measure", -FurthestMetres, FurthestMetres);

    /// <summary>
    /// The metres along a track at which a location lies. The file may give them, or a share of the track's length, or a
    /// measure along the line.
    /// </summary>
    /// <param name="which">Begin or End for a linear location, and empty for a spot.</param>
    private double? PositionOf(XElement location, string id, string which)
    {
        (EditableTrack track, XElement element) = byId[id];
        IEnumerable<double?> byMeasure =
            from coordinate in Children(location, $"linearCoordinate{which}")
            from measures in MeasuresOf(element, Text(coordinate, "positioningSystemRef"))
            select (MeasureOf(coordinate) - measures.Start) / (measures.End - measures.Start) * track.Metres;
        double? at = xml.Number(location, $"pos{which}", -FurthestMetres, FurthestMetres)
            ?? xml.Number(location, $"intrinsicCoord{which}", 0, 1) * track.Metres
            ?? byMeasure.FirstOrDefault();

        // A stretch that overhangs is cut, but a signal must not be moved.
        if (which.Length == 0 && !(at >= -ToleranceMetres && at <= track.Metres + ToleranceMetres))
        {
            xml.Fault(location.Parent!, $"it has no position that lies on net element '{id}'");
        }

        return at is { } metres ? Math.Clamp(metres, 0, track.Metres) : null;
    }
}
