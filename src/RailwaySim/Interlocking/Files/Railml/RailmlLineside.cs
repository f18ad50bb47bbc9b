using System.Xml.Linq;
using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.Units;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>Reads the speeds, gradients and platforms of railML 2 tracks, once those are laid and joined.</summary>
internal sealed class RailmlLineside(RailmlDocument xml, Dictionary<XElement, PlanTrack> tracks)
{
    private readonly ILookup<string?, XElement> byId = All(xml.Root, "speedProfile", "infraAttributes", "ocp")
        .ToLookup(each => Text(each, "id"));
    private readonly Dictionary<PlanTrack, List<SpeedBand>> lineSpeeds = [];
    private readonly Dictionary<PlanTrack, List<SpeedBand>> restrictions = [];

    public void Read(TrackPlan plan)
    {
        foreach ((XElement element, PlanTrack track) in tracks)
        {
            ReadSpeeds(element, track);
            ReadGradients(element, track);
            plan.Platforms.AddRange(All(element, "platformEdge").Select(edge => PlatformOf(edge, element)).OfType<Platform>());
        }

        CarrySpeedsOn();
        foreach (PlanTrack track in tracks.Values.Where(track => track.Length.Nanometres > 0))
        {
            track.LimitsUp.Clear();
            track.LimitsDown.Clear();
            List<SpeedBand> bands = [.. lineSpeeds[track], .. restrictions[track]];
            foreach ((double from, double to, double? up, double? down) in SpeedBands.Lowest(bands, track.Length.Metres))
            {
                track.LimitsUp.Add(StretchOf(from, to, SpeedOf(up ?? down), track));
                track.LimitsDown.Add(StretchOf(from, to, SpeedOf(down ?? up), track));
            }
        }
    }

    private static Speed SpeedOf(double? kmh) => kmh is { } given ? Speed.FromKilometresPerHour(given) : Speed.Unlimited;

    private static Stretch<T> StretchOf<T>(double from, double to, T value, PlanTrack track) =>
        new(Length.FromMetres(from), to >= track.Length.Metres ? track.Length : Length.FromMetres(to), value);

    private double PlaceOf(XElement element, XElement track) =>
        Math.Clamp(
            xml.PositionOf(xml.Take(element)) - xml.PositionOf(All(track, "trackBegin").First()),
            0,
            Math.Max(0, tracks[track].Length.Metres)
        );

    /// <summary>
    /// A change holds up to the next one of its speed profile. Of several profiles, the lowest binds every train.
    /// </summary>
    private void ReadSpeeds(XElement element, PlanTrack track)
    {
        lineSpeeds[track] = [];
        restrictions[track] = [];
        var profiles = All(element, "speedChange")
            .GroupBy(change => (Profile: ProfileOf(change, "speedProfile"), Direction: Word(change, "dir")));
        foreach (var changes in profiles)
        {
            bool isRestriction = changes.Key.Profile is { } profile && Word(profile, "influence") == "decreasing";
            List<(double At, double? Kmh)> ordered =
            [
                .. changes
                    .GroupBy(change => PlaceOf(change, element), (at, alike) => (At: at, alike.Min(KmhOf)))
                    .OrderBy(each => each.At),
            ];
            foreach ((int index, (double at, double? kmh)) in ordered.Index().Where(each => each.Item.Kmh is not null))
            {
                double before = index > 0 ? ordered[index - 1].At : 0;
                double after = index + 1 < ordered.Count ? ordered[index + 1].At : track.Length.Metres;
                SpeedBand[] bands = changes.Key.Direction switch
                {
                    "up" => [new(at, after, IsUp: true, kmh!.Value)],
                    "down" => [new(before, at, IsUp: false, kmh!.Value)],
                    _ => [new(at, after, IsUp: true, kmh!.Value), new(at, after, IsUp: false, kmh.Value)],
                };
                List<SpeedBand> ofItsKind = isRestriction ? restrictions[track] : lineSpeeds[track];
                ofItsKind.AddRange(bands);
            }
        }

        // A track with limits in one direction only has them in both.
        if (lineSpeeds[track].DistinctBy(band => band.IsUp).Count() == 1)
        {
            lineSpeeds[track].AddRange(lineSpeeds[track].ConvertAll(band => band with { IsUp = !band.IsUp }));
        }
    }

    private XElement? ProfileOf(XElement change, string kind) =>
        Text(change, "profileRef") is { } id && byId[id].FirstOrDefault(each => each.Name.LocalName == kind) is { } profile
            ? xml.Take(profile)
            : null;

    /// <summary>
    /// The limit that a change sets, or null if it ends a restriction. Some files give the real limits in attributes that the
    /// change refers to.
    /// </summary>
    private double? KmhOf(XElement change) =>
        (ProfileOf(change, "infraAttributes") is { } attributes ? All(attributes, "speed") : [])
            .Append(change)
            .Select(each => Word(each, "vMax") == "end" ? null : xml.Number(xml.Take(each), "vMax", 0, HighestKmh))
            .Where(kmh => kmh >= 1)
            .Min();

    /// <summary>A limit holds on from one track into the next, up to that track's first change.</summary>
    private void CarrySpeedsOn()
    {
        HashSet<Port> met = [];
        PriorityQueue<Port, double> exits = new(
            from track in tracks.Values
            from port in track.Pieces.SelectMany(piece => piece.Ports)
            let kmh = LineSpeedAt(port)
            where kmh is not null
            select (port, kmh.Value)
        );
        while (exits.TryDequeue(out Port exit, out double kmh))
        {
            if (exit.Beyond is not { } entry || !met.Add(entry))
            {
                continue;
            }

            bool isUp = entry.Side == Side.Back;
            if (entry.Piece.Span is { } span)
            {
                // Only the stretch before the track's own first limit is open, and a restriction cannot end where none began.
                IEnumerable<SpeedBand> own = lineSpeeds[span.Track].Where(band => band.IsUp == isUp);
                double from = isUp
                    ? span.From.Metres
                    : own.Where(band => band.From < span.To.Metres).Select(band => band.To).Append(span.From.Metres).Max();
                double to = isUp
                    ? own.Where(band => band.To > span.From.Metres).Select(band => band.From).Append(span.To.Metres).Min()
                    : span.To.Metres;
                if (from < to)
                {
                    lineSpeeds[span.Track].Add(new SpeedBand(from, to, isUp, kmh));
                }

                if (from > span.From.Metres || to < span.To.Metres)
                {
                    continue;
                }
            }

            exits.EnqueueRange(entry.Passages.Select(passage => passage.Out), kmh);
        }
    }

    /// <summary>The limit of a train that leaves a piece of a track there.</summary>
    private double? LineSpeedAt(Port exit)
    {
        TrackSpan span = exit.Piece.Span!.Value;
        bool isUp = exit.Side == Side.Front;
        double at = (isUp ? span.To : span.From).Metres;
        return lineSpeeds[span.Track]
            .Where(band => band.IsUp == isUp && band.From <= at && at <= band.To)
            .Min(band => (double?)band.Kmh);
    }

    private void ReadGradients(XElement element, PlanTrack track)
    {
        List<(double At, double Permille)> changes =
        [
            .. All(element, "gradientChange")
                .OrderBy(change => Word(change, "dir") == "down")
                .Select(change =>
                    (At: PlaceOf(change, element), xml.Number(change, "slope", -SteepestPermille, SteepestPermille) ?? 0)
                )
                .Append((At: 0, 0))
                .DistinctBy(change => change.At)
                .Where(change => change.At == 0 || change.At < track.Length.Metres)
                .OrderBy(change => change.At),
        ];
        track.Gradients.Clear();
        foreach ((int index, (double at, double permille)) in changes.Index())
        {
            double to = index + 1 < changes.Count ? changes[index + 1].At : track.Length.Metres;
            track.Gradients.Add(StretchOf(at, to, Gradient.FromPermille(permille), track));
        }
    }

    /// <summary>A platform's station is the one it refers to, or that of the nearest cross-section on its track.</summary>
    private Platform? PlatformOf(XElement edge, XElement element)
    {
        PlanTrack track = tracks[element];
        double at = PlaceOf(edge, element);
        double metres = xml.Number(edge, "length", 0, FurthestMetres) ?? TrackMode.Rail.PlatformMetres;
        double from = Word(edge, "dir") == "down" ? Math.Max(0, at - metres) : at;
        double to = Word(edge, "dir") == "down" ? at : Math.Min(track.Length.Metres, at + metres);
        if (to - from < 1 || IsOutOfUse(edge))
        {
            xml.Warn("These platform edges are out of use, or have no length on their track", edge);
            return null;
        }

        string? reference = Text(edge, "ocpRef")
            ?? All(element, "crossSection")
                .OrderBy(each => Math.Abs(PlaceOf(each, element) - at))
                .Select(each => Text(each, "ocpRef"))
                .FirstOrDefault();
        XElement? station = reference is null ? null : byId[reference].Select(xml.Take).FirstOrDefault();
        string name = PlainName.Of(station is null ? null : Text(station, "name") ?? Text(station, "code"))
            ?? NameOf(station ?? edge);
        Stretch<string> extent = StretchOf(
            from,
            to,
            PlainName.Of(Text(edge, "name") ?? Text(element, "name")) ?? NameOf(edge),
            track
        );
        return new Platform(name, extent.Value, track, extent.From, extent.To, xml.LineOf(edge));
    }
}
