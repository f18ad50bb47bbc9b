using System.Xml.Linq;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.TrackPlans.Editing;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml3;

/// <summary>
/// Reads the signals of railML 3 that can stop a train, and their overlaps. Boards, distant signals and main signals are all
/// written alike, and their function is given apart, in the interlocking. Where the file leaves a doubt, a signal is not
/// trusted to stop a train.
/// </summary>
internal sealed class Railml3Signals(RailmlDocument xml, NetElements elements)
{
    private const double LongestOverlapMetres = 2000;
    private const double SamePlaceMetres = 0.01;

    private static readonly string[] MainFunctions =
    [
        "main",
        "combined",
        "entry",
        "exit",
        "block",
        "intermediate",
        "junction",
        "group",
    ];

    private readonly ILookup<string?, XElement> interlocked = All(xml.Root, "signalIL")
        .ToLookup(signal => Children(signal, "refersTo").Select(reference => Text(reference, "ref")).FirstOrDefault());

    private readonly Dictionary<string, (string Name, SpotLocation Spot)> byInterlockingId = [];

    /// <param name="stateOf">An element's state, if the file gives one.</param>
    public void Place(Func<XElement, string?> stateOf)
    {
        foreach (XElement signal in All(xml.Root, "signalIS").Select(xml.TakeWhole))
        {
            List<XElement> uses = [.. interlocked[Text(signal, "id") ?? ""].Select(xml.TakeWhole)];
            SpotLocation? spot = elements.SpotsOf(signal).FirstOrDefault();
            string? doubt = DoubtAbout(signal, uses, stateOf(signal)) ?? DoubtAbout(spot);
            if (doubt is not null)
            {
                xml.Warn($"These signals are not trusted to stop a train, as {doubt}", signal);
                continue;
            }

            string name = xml.UniqueName(signal, NameOf(signal));
            spot!.Track.Signals.Add(
                new EditableSignal(name, spot.At, spot.IsUp!.Value) { IsFixedStop = IsFixedStop(signal, uses) }
            );
            uses.ForEach(use => byInterlockingId[Text(use, "id") ?? ""] = (name, spot));
        }
    }

    /// <summary>
    /// The longest overlap that the file gives beyond each signal, by the signal's name. The tracks must be joined.
    /// </summary>
    public Dictionary<string, double> Overlaps()
    {
        Dictionary<string, double> overlaps = [];
        List<XElement> all = [.. All(xml.Root, "overlap").Select(xml.TakeWhole)];
        if (all.Count == 0)
        {
            return overlaps;
        }

        ILookup<string?, XElement> byId = xml.Root.Descendants().ToLookup(each => Text(each, "id"));
        IEnumerable<string> References(XElement parent, string child) =>
            Children(parent, child).Select(each => Text(each, "ref")).OfType<string>();

        foreach (XElement overlap in all)
        {
            IEnumerable<XElement> exits = All(xml.Root, "routeExit")
                .Where(exit => References(exit, "hasOverlap").Contains(Text(overlap, "id")));
            (string name, SpotLocation? from) = References(overlap, "relatedToTrackAsset")
                .Concat(exits.SelectMany(exit => References(exit, "refersTo")))
                .Where(byInterlockingId.ContainsKey)
                .Select(id => byInterlockingId[id])
                .FirstOrDefault();
            IEnumerable<SpotLocation> limits =
                References(overlap, "isLimitedBy").SelectMany(id => byId[id]).SelectMany(elements.SpotsOf);
            if (
                from is not null
                && (xml.Number(overlap, "length", 0, FurthestMetres) ?? limits.Max(limit => MetresBetween(from, limit)))
                    is { } metres
            )
            {
                overlaps[name] = Math.Max(metres, overlaps.GetValueOrDefault(name));
            }
            else
            {
                xml.Warn("These overlaps are not used, as their signal or their end was not found", overlap);
            }
        }

        return overlaps;
    }

    /// <summary>A stop that is never lifted, such as the board or lamp before a buffer stop.</summary>
    private static bool IsFixedStop(XElement signal, List<XElement> uses) =>
        Flag(signal, "isSwitchable") == false && uses.Exists(use => Word(use, "function") == "intermediatestop");

    /// <returns>Why it cannot stop a train, as words that follow "as"; null if it can.</returns>
    private static string? DoubtAbout(XElement signal, List<XElement> uses, string? state)
    {
        if (state is not (null or "operational" or "planned" or "conceptual"))
        {
            return $"their state is {state}";
        }

        if (IsFixedStop(signal, uses))
        {
            return null;
        }

        List<string> functions =
        [
            .. uses.Select(use => Word(use, "function"))
                .Concat(Children(signal, "isTrainMovementSignal").Select(each => Word(each, "type")))
                .OfType<string>(),
        ];
        if (!functions.Exists(function => MainFunctions.Contains(function) || function == "intermediatestop"))
        {
            return functions is [var function, ..] ? $"their function is {function}" : "they have no function";
        }

        bool showsNothing =
            Flag(signal, "isSwitchable") == false
            || uses.Exists(use => Flag(use, "isVirtual") == true)
            || Children(signal, "signalConstruction").Any(construction => Word(construction, "type") == "virtual");

        // A marker board shows no aspect, but under ETCS the cab signal stops a train there.
        return showsNothing && !Children(signal, "isEtcsSignal").Any()
            ? "they are virtual or not switchable, and are no ETCS signals"
            : null;
    }

    private static string? DoubtAbout(SpotLocation? spot) =>
        spot is null ? "they stand on no track"
        : spot.IsUp is null ? "they face neither way"
        : spot.Track.Signals.Exists(other => other.IsUp == spot.IsUp && Math.Abs(other.At - spot.At) < SamePlaceMetres)
            ? "another stands in the same place"
        : null;

    /// <returns>The shortest way ahead from a signal to a place, or null if there is none within reach.</returns>
    private static double? MetresBetween(SpotLocation signal, SpotLocation place)
    {
        EditableEnd first = signal.IsUp == true ? signal.Track.End : signal.Track.Start;
        HashSet<EditableEnd> met = [];
        PriorityQueue<EditableEnd, double> ends = new([(first, first.DistanceTo(signal.At))]);
        while (ends.TryDequeue(out EditableEnd? end, out double metres))
        {
            if (end.Track == place.Track && metres >= end.DistanceTo(place.At))
            {
                return metres - end.DistanceTo(place.At);
            }

            if (metres <= LongestOverlapMetres && met.Add(end))
            {
                ends.EnqueueRange(end.Onward.Select(next => (next, metres + next.Track.Metres)));
            }
        }

        return null;
    }
}
