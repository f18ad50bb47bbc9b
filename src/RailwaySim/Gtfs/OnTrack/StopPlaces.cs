using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>A stop of the feed, as far as it matters for finding its track.</summary>
/// <param name="Code">The feed's name for the platform.</param>
internal readonly record struct StopKey(Station Station, Location? Location, string? Code)
{
    public ShapePoint? Point => Location is { } at ? new ShapePoint(at.North, at.East) : null;

    public static StopKey Of(Call call) => new(call.Station, call.Stop?.Location ?? call.Station.Location, call.Platform);
}

/// <summary>A place on a track at which a stop may be.</summary>
/// <param name="Platform">The platform that the plan has there, if any.</param>
/// <param name="Penalty">How unlikely it is, in seconds of detour.</param>
internal sealed record StopPlace(StopKey Stop, EditableTrack Track, double At, EditablePlatform? Platform, double Penalty);

/// <summary>
/// Finds the places at which each stop may be: by its coordinates where the plan has shapes, and else by its name.
/// </summary>
internal sealed class StopPlaces(EditablePlan plan)
{
    /// <summary>A railway station's coordinates are often those of its building.</summary>
    private const double ReachOfARailStop = 400;
    private const double ReachOfOtherStops = 200;

    /// <summary>A stop that is further beyond the end of a track is off the map.</summary>
    private const double ReachBeyondAnEnd = 50;

    /// <summary>An unmatched stop that is further from any track is simply elsewhere.</summary>
    private const double NearTheMapMetres = 2000;

    private const int MostPlaces = 60;

    // Penalties in seconds.
    private const double ForEachMetreOfARailStop = 0.2;
    private const double ForEachMetreOfOtherStops = 1;
    private const double ForNoRailPlatform = 240;
    private const double ForNoOtherPlatform = 40;
    private const double ForAnotherName = 10;
    private const double ForAnotherCode = 600;
    private const double ForAnotherMode = 300;

    private readonly TrackIndex index = new(plan.Tracks);
    private readonly Dictionary<StopKey, List<StopPlace>> found = [];

    private readonly ILookup<string, (EditableTrack Track, EditablePlatform Platform)> byName = plan
        .Tracks.SelectMany(track => track.Platforms, (track, platform) => (track, platform))
        .ToLookup(each => each.platform.Station, StringComparer.OrdinalIgnoreCase);

    public static TrackMode TrackModeOf(Mode mode) =>
        mode == Mode.Rail ? TrackMode.Rail
        : mode == Mode.Metro || mode == Mode.Monorail ? TrackMode.Metro
        : TrackMode.Tram;

    public static bool HasTheFeedsCode(StopPlace place) => HasTheCodeOf(place.Stop, place.Platform);

    public static bool HasTheCodeOf(StopKey stop, EditablePlatform? platform) =>
        stop.Code is { } code
        && string.Equals(code.TrimStart('0'), platform?.Id?.TrimStart('0'), StringComparison.OrdinalIgnoreCase);

    /// <summary>Empty if the stop is not on the plan.</summary>
    public List<StopPlace> Of(StopKey stop)
    {
        if (!found.TryGetValue(stop, out List<StopPlace>? places))
        {
            places = [.. ByCoordinates(stop), .. ByName(stop)];
            bool isCodeKnown = places.Exists(HasTheFeedsCode);
            places =
            [
                .. places
                    .Select(place =>
                        isCodeKnown && !HasTheFeedsCode(place) ? place with { Penalty = place.Penalty + ForAnotherCode } : place
                    )
                    .OrderBy(place => place.Penalty)
                    .Take(MostPlaces),
            ];
            found.Add(stop, places);
        }

        return places;
    }

    /// <summary>Null if no track is anywhere near.</summary>
    public double? MetresToTrack(StopKey stop) =>
        stop.Point is { } point ? index.Near(point, NearTheMapMetres).FirstOrDefault()?.Distance : null;

    /// <summary>However far that is, which is slow to find. Null if the stop or the plan has no coordinates.</summary>
    public double? MetresToAnyTrack(StopKey stop) =>
        stop.Point is { } point ? MetresToTrack(stop) ?? TrackIndex.MetresToNearest(plan.Tracks, point) : null;

    /// <summary>Whether another track runs beside a place, on which trains could pass.</summary>
    public bool HasTrackBeside(EditableTrack track, double at)
    {
        const double BesideMetres = 25;
        return track.Shape.Count > 1
            && index
                .Near(TrackIndex.Locate(track, at).Point, BesideMetres)
                .Exists(near => near.Track != track && near.Track.Mode == track.Mode && near.IsAbreast);
    }

    private IEnumerable<StopPlace> ByName(StopKey stop) =>
        from each in byName[stop.Station.Name]
        where stop.Point is null || each.Track.Shape.Count < 2
        select new StopPlace(stop, each.Track, Math.Clamp(each.Platform.Middle, 0, each.Track.Metres), each.Platform, 0);

    private IEnumerable<StopPlace> ByCoordinates(StopKey stop)
    {
        if (stop.Point is not { } point)
        {
            yield break;
        }

        TrackMode mode = TrackModeOf(stop.Station.Mode);
        bool isRail = mode == TrackMode.Rail;
        double reach = isRail ? ReachOfARailStop : ReachOfOtherStops;
        double forEachMetre = isRail ? ForEachMetreOfARailStop : ForEachMetreOfOtherStops;
        foreach (NearPlace near in index.Near(point, reach))
        {
            EditableTrack track = near.Track;
            double forMode = track.Mode == mode ? 0 : ForAnotherMode;
            foreach (EditablePlatform platform in track.Platforms)
            {
                double metres = double.Hypot(near.Distance, near.At - Math.Clamp(near.At, platform.From, platform.To));
                double forName = platform.Station.Equals(stop.Station.Name, StringComparison.OrdinalIgnoreCase)
                    ? 0
                    : ForAnotherName;
                if (metres <= reach)
                {
                    double at = Math.Clamp(platform.Middle, 0, track.Metres);
                    yield return new StopPlace(stop, track, at, platform, forMode + forName + (forEachMetre * metres));
                }
            }

            if (near.IsAbreast || near.Distance <= ReachBeyondAnEnd)
            {
                // A train that stands on a short track blocks the junctions at its ends.
                double forNoPlatform =
                    (isRail ? ForNoRailPlatform : ForNoOtherPlatform) * (track.Metres < mode.BerthMetres ? 2 : 1);
                yield return new StopPlace(stop, track, near.At, null, forMode + forNoPlatform + (forEachMetre * near.Distance));
            }
        }
    }
}
