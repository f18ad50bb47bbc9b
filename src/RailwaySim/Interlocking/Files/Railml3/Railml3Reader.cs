using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.TrackPlans.Editing;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml3;

/// <summary>Reads railML 3.1 and 3.2 infrastructure, in which everything is placed on a network of net elements.</summary>
internal sealed class Railml3Reader
{
    private readonly RailmlDocument xml;
    private readonly NetElements elements;
    private readonly ILookup<string?, string?> states;

    /// <exception cref="Formats.Text.InputException">It has track that cannot be modelled.</exception>
    public Railml3Reader(XmlSource source)
    {
        xml = new RailmlDocument(source);
        elements = new NetElements(xml, Plan);
        states = All(xml.Root, "elementState")
            .Select(xml.TakeWhole)
            .ToLookup(state => Text(state, "refersToElement"), state => Word(state, "value") ?? Word(state.Parent!, "value"));
        All(xml.Root, "network", "positioning", "speedProfile", "visualizations").ToList().ForEach(each => xml.TakeWhole(each));
        ReadSpeeds();
        ReadGradients();
        new NetRelations(xml, elements, Plan).Join(IsInUse);
        var signals = new Railml3Signals(xml, elements);
        signals.Place(StateOf);
        Overlaps = signals.Overlaps();
        ReadDetectors();
        ReadPlatforms();
        ReadEnds();
        RemoveClosedTracks();
        if (Plan.Tracks.Count == 0)
        {
            xml.Fault(xml.Root, "it has no net elements of the micro level that are in use, and so no tracks");
        }

        xml.Faults.ThrowIfAny();
        Warnings = [.. xml.Warnings];
    }

    public EditablePlan Plan { get; } = new();

    /// <summary>The length of each overlap in metres, by the name of its signal.</summary>
    public Dictionary<string, double> Overlaps { get; }

    public List<string> Warnings { get; }

    private static string? GivenName(XElement element) =>
        Children(element, "name").Select(name => PlainName.Of(Text(name, "name"))).FirstOrDefault();

    /// <summary>An element's state. If it has several, for different times, the one in which it is of least use counts.</summary>
    private string? StateOf(XElement element) =>
        states[Text(element, "id") ?? ""]
            .OrderBy(state => state is null or "operational" or "planned" or "conceptual")
            .FirstOrDefault();

    private bool IsInUse(XElement element)
    {
        bool isInUse = StateOf(element) is not ("closed" or "disabled" or "dismantled" or "withdrawn");
        if (!isInUse)
        {
            xml.Warn("Not used, as they are closed or disabled, even if only for a time", element);
        }

        return isInUse;
    }

    private IEnumerable<XElement> InUse(params string[] names) => All(xml.Root, names).Select(xml.TakeWhole).Where(IsInUse);

    /// <summary>
    /// Of several speed profiles, the lowest binds every train. Temporary and planned restrictions do not count.
    /// </summary>
    private void ReadSpeeds()
    {
        ILookup<EditableTrack, SpeedBand> bands = (
            from section in InUse("speedSection")
            let kmh = xml.Number(section, "maxSpeed", 0, HighestKmh)
            where kmh >= 1 && Flag(section, "isTemporary") != true && StateOf(section) != "planned"
            from extent in elements.ExtentsOf(section)
            from isUp in (bool[])[true, false]
            where extent.IsUp != !isUp
            select (extent.Track, Band: new SpeedBand(extent.From, extent.To, isUp, kmh.Value))
        ).ToLookup(each => each.Track, each => each.Band);
        Plan.Tracks.ForEach(track => SpeedBands.Apply([.. bands[track]], track));
    }

    private void ReadGradients()
    {
        foreach (XElement curve in InUse("gradientCurve"))
        {
            double permille = xml.Number(curve, "gradient", -SteepestPermille, SteepestPermille) ?? 0;
            foreach ((EditableTrack track, double from, double to, bool runsUp, _) in elements.ExtentsOf(curve))
            {
                if (track.Slopes.Exists(other => other.From < to && from < other.To))
                {
                    xml.Warn("These gradients are not used where they overlap an earlier one", curve);
                }
                else
                {
                    track.Slopes.Add(new SlopeStretch(from, to, runsUp ? permille : -permille));
                }
            }
        }
    }

    /// <summary>A clearance point is a place, and detects nothing.</summary>
    private void ReadDetectors()
    {
        IEnumerable<XElement> detectors = InUse("trainDetectionElement")
            .Where(each => Word(each, "type") is not ("clearancepoint" or "virtualclearancepoint"));
        foreach (SpotLocation spot in detectors.SelectMany(elements.SpotsOf))
        {
            spot.Track.Detectors.Add(spot.At);
        }
    }

    /// <summary>
    /// An edge lies along one track. A platform that has edges lies between tracks, and only names their station.
    /// </summary>
    private void ReadPlatforms()
    {
        List<XElement> stations = [.. InUse("operationalPoint")];
        ILookup<string, XElement> owners = stations
            .Concat(All(xml.Root, "platform"))
            .SelectMany(owner => NetElements.ReferencesIn(owner), (owner, id) => (Owner: owner, Id: id))
            .ToLookup(each => each.Id, each => each.Owner);
        IEnumerable<XElement> OwnersOf(XElement thing) =>
            owners[Text(thing, "id") ?? ""].Concat(owners[Text(thing, "belongsToParent") ?? ""]);

        ILookup<EditableTrack, (XElement Station, double At)> spots = stations
            .SelectMany(elements.SpotsOf, (station, spot) => (Station: station, Spot: spot))
            .ToLookup(each => each.Spot.Track, each => (each.Station, each.Spot.At));
        foreach (XElement edge in InUse("platformEdge", "platform").Where(each => !Children(each, "ownsPlatformEdge").Any()))
        {
            if (
                elements.ExtentsOf(edge).MaxBy(extent => extent.To - extent.From) is not { } extent
                || extent.To - extent.From < 1
            )
            {
                xml.Warn("These platforms are not used, as they lie along no track", edge);
                continue;
            }

            XElement station = OwnersOf(edge)
                .Concat(OwnersOf(edge).SelectMany(OwnersOf))
                .Where(owner => owner.Name.LocalName == "operationalPoint")
                .Concat(spots[extent.Track].OrderBy(spot => Math.Abs(spot.At - extent.From)).Select(spot => spot.Station))
                .FirstOrDefault(edge);
            extent.Track.Platforms.Add(
                new EditablePlatform(
                    GivenName(station) ?? NameOf(station),
                    GivenName(edge) ?? NameOf(edge),
                    extent.From,
                    extent.To
                )
            );
        }
    }

    /// <summary>Only a buffer stop that is in use keeps trains from coming in at an end.</summary>
    private void ReadEnds()
    {
        HashSet<EditableEnd> EndsAt(IEnumerable<XElement> things) =>
            [.. things.SelectMany(elements.SpotsOf).Select(spot => spot.NearestEnd)];

        HashSet<EditableEnd> stopped = EndsAt(InUse("bufferStop"));
        HashSet<EditableEnd> open = EndsAt(InUse("border").Where(border => Flag(border, "isOpenEnd") == true));
        foreach (EditableEnd end in Plan.Ends.Where(end => end.Junction is null && !stopped.Contains(end)))
        {
            end.IsOpen = true;
            if (!open.Contains(end))
            {
                xml.Warn("Taken to be open ends, as they have no buffer stop in use", end.Name);
            }
        }
    }

    private void RemoveClosedTracks()
    {
        IEnumerable<XElement> closed = All(xml.Root, "track").Select(xml.TakeWhole).Where(track => !IsInUse(track));
        Plan.Remove([.. closed.SelectMany(elements.ExtentsOf).Select(extent => extent.Track)]);
    }
}
