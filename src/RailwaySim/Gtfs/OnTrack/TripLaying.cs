using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>
/// Lays trips on the track. The places of all a trip's calls are chosen together, as one wrong platform would make a long detour.
/// Where the track gives out, the trip falls into parts.
/// </summary>
internal sealed class TripLaying(StopPlaces places, PlanNotes notes)
{
    // A way between two stops may be so many times their distance, and so much more for a loop. A longer one is not the trip's
    // own.
    private const double LongestDetour = 3;
    private const double MetresForALoop = 3000;

    private readonly Dictionary<StopKey[], List<List<LaidCall>>> laid = new(
        EqualityComparer<StopKey[]>.Create(
            (one, other) => one!.SequenceEqual(other!),
            stops => HashCode.Combine(stops[0], stops[^1], stops.Length)
        )
    );

    /// <summary>The stops that match no track, and whether a trip calls at each between two that do.</summary>
    private readonly OrderedDictionary<StopKey, bool> unmatched = [];

    /// <summary>One stop of each station that matches no track, with its distance. Take few, as far ones are slow.</summary>
    public IEnumerable<string> Unmatched => unmatched.Keys.DistinctBy(stop => stop.Station).Select(Describe);

    /// <returns>The parts that lie on the track, each with two calls or more.</returns>
    public List<List<LaidCall>> Lay(ScheduledTrip trip)
    {
        StopKey[] stops = [.. trip.Calls.Select(StopKey.Of)];
        if (!laid.TryGetValue(stops, out List<List<LaidCall>>? parts))
        {
            parts = Lay(stops);
            laid.Add(stops, parts);
        }

        return parts;
    }

    /// <summary>To be called once all trips are laid.</summary>
    public void NoteUnmatched()
    {
        foreach ((StopKey stop, bool isBetweenOthers) in unmatched)
        {
            if (isBetweenOthers || places.MetresToTrack(stop) is not null)
            {
                notes.Add("Left out: stops that match no track", Describe(stop));
            }
            else
            {
                notes.Add("Left out: stops that are not on the plan", stop.Station.Name);
            }
        }
    }

    private static double LongestWay(StopKey from, StopKey to) =>
        from.Point is { } here && to.Point is { } there
            ? (LongestDetour * here.MetresTo(there)) + MetresForALoop
            : double.PositiveInfinity;

    private List<List<LaidCall>> Lay(StopKey[] stops)
    {
        List<int> onTheMap = [.. Enumerable.Range(0, stops.Length).Where(index => places.Of(stops[index]).Count > 0)];
        foreach (int index in Enumerable.Range(0, stops.Length).Except(onTheMap))
        {
            bool isBetweenOthers = onTheMap.Count > 0 && onTheMap[0] < index && index < onTheMap[^1];
            unmatched[stops[index]] = isBetweenOthers || unmatched.GetValueOrDefault(stops[index]);
        }

        List<List<LaidCall>> parts = [];
        List<LaidCall> last = [];
        foreach ((int position, int index) in onTheMap.Index())
        {
            List<LaidCall> next = Onward(last, stops, index);
            if (next.Count == 0 && position + 1 < onTheMap.Count && Onward(last, stops, onTheMap[position + 1]).Count > 0)
            {
                notes.Add("Left out: calls at stops that the trip's track does not lead to", Describe(stops[index]));
                continue;
            }

            if (next.Count == 0 && last.Count > 0)
            {
                notes.Add(
                    "Cut: trips between stops that no legal way joins",
                    $"{stops[last[0].Index].Station.Name} → {stops[index].Station.Name}"
                );
                parts.Add(last.MinBy(call => call.Cost)!.Journey());
            }

            last = next.Count > 0 ? next : Starts(stops, index);
        }

        parts.Add(last.MinBy(call => call.Cost)?.Journey() ?? []);
        return parts.FindAll(part => part.Count > 1);
    }

    private List<LaidCall> Starts(StopKey[] stops, int index) =>
        [
            .. from place in places.Of(stops[index])
            from towards in place.Track.Ends
            where towards.IsAllowed
            select new LaidCall(index, place, towards, place.Penalty),
        ];

    /// <summary>
    /// A train file cannot have two calls in a row at one station, as a trip has that leaves the map and comes back.
    /// </summary>
    private List<LaidCall> Onward(List<LaidCall> last, StopKey[] stops, int index) =>
        last.Count == 0 || stops[last[0].Index].Station == stops[index].Station
            ? []
            : HopSearch.Run(last, index, places.Of(stops[index]), LongestWay(stops[last[0].Index], stops[index]));

    private string Describe(StopKey stop)
    {
        // Distances are measured on a flat map, which does not hold across a continent.
        string where = places.MetresToAnyTrack(stop) switch
        {
            null => stop.Point is null ? "no coordinates" : "no station of that name",
            < 2000 and double metres => $"{NumberText.Show(metres, "0")} m from the nearest track",
            < 500_000 and double metres => $"{NumberText.Show(metres / 1000, "0.#")} km from the nearest track",
            _ => "over 500 km from the nearest track",
        };
        return $"{stop.Station.Name} ({where})";
    }
}
