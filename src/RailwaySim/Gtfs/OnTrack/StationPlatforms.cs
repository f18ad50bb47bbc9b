using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>Gives the plan a platform at each place where a train calls, and the feed's name for its station.</summary>
internal sealed class StationPlatforms
{
    private readonly Dictionary<StopPlace, EditablePlatform> platforms = [];
    private readonly Dictionary<EditablePlatform, Station> owners = [];
    private readonly HashSet<StopPlace> namedByTheFeed;

    public StationPlatforms(EditablePlan plan, StopPlaces places, List<StopPlace> used)
    {
        namedByTheFeed = [.. used.Where(StopPlaces.HasTheFeedsCode)];
        foreach (StopPlace place in used.OrderBy(place => place.Platform is null).ThenBy(place => place.Penalty))
        {
            Station station = place.Stop.Station;
            bool isFree = place.Platform is not null && owners.GetValueOrDefault(place.Platform, station) == station;
            platforms[place] = isFree ? place.Platform! : Assume(place, plan.Notes);
            owners[platforms[place]] = station;
            if (place.Stop.Code is { } code && !StopPlaces.HasTheCodeOf(place.Stop, platforms[place]))
            {
                plan.Notes.Add(
                    "Not used: platform codes of the feed that the plan lacks, or that a trip cannot reach",
                    $"{station.Name} ({code})"
                );
            }
        }

        // The station's other platforms are there for the signaller to choose.
        foreach (StopPlace place in used)
        {
            foreach (StopPlace other in places.Of(place.Stop).Where(other => other.Track.Mode == place.Track.Mode))
            {
                if (other.Platform is { } platform && platform.Station == (place.Platform?.Station ?? place.Stop.Station.Name))
                {
                    owners.TryAdd(platform, place.Stop.Station);
                }
            }
        }

        HashSet<string> names = [.. owners.Values.Select(station => station.Name)];
        foreach (EditablePlatform platform in plan.Tracks.SelectMany(track => track.Platforms))
        {
            platform.Station = owners.GetValueOrDefault(platform)?.Name
                ?? (names.Contains(platform.Station) ? $"{platform.Station} (not served)" : platform.Station);
        }
    }

    /// <summary>
    /// The platform that a call must use; null if the signaller may choose. Trams and metros have a platform for each stop of the
    /// feed, whereas a railway station is often one stop. Ids are settled only once the plan is complete.
    /// </summary>
    public string? FixedAt(StopPlace place) =>
        namedByTheFeed.Contains(place) || (place.Stop.Station.Mode != Mode.Rail && place.Track.Shape.Count > 1)
            ? platforms[place].Id
            : null;

    private EditablePlatform Assume(StopPlace place, PlanNotes notes)
    {
        Station station = place.Stop.Station;
        double metres = StopPlaces.TrackModeOf(station.Mode).PlatformMetres;
        EditablePlatform? platform = place.Track.Platforms.Find(other =>
            owners.GetValueOrDefault(other) == station && other.From - metres < place.At && place.At < other.To + metres
        );
        if (platform is null)
        {
            platform = new EditablePlatform(station.Name, place.Stop.Code, place.At - (metres / 2), place.At + (metres / 2));
            place.Track.Platforms.Add(platform);
            notes.Add("Assumed: platforms where the feed has a stop", station.Name);
        }

        return platform;
    }
}
