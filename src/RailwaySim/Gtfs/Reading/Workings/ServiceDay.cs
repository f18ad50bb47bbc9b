using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Trips;

namespace RailwaySim.Gtfs.Reading.Workings;

/// <summary>Makes the trains of one date: each movement once, named, and linked to others.</summary>
internal static class ServiceDay
{
    public static List<ScheduledTrip> Trains(List<FeedTrip> all, DateOnly date, Transfers transfers, Remarks remarks)
    {
        OrderedDictionary<List<Call>, ScheduledTrip> different = new(SameJourney.Comparer);
        List<(FeedTrip Source, ScheduledTrip Trip)> made = [];
        foreach (FeedTrip source in all.Where(trip => trip.Service.RunsOn(date)))
        {
            foreach (List<Call> calls in source.Journeys)
            {
                bool isNew = different.TryAdd(calls, new ScheduledTrip("", calls, source.Days), out int index);
                remarks.Count("Merged: trips that repeat another's stations and times", isNew ? 0 : 1);
                made.Add((source, different.GetAt(index).Value));
            }
        }

        Name([.. made.DistinctBy(each => each.Trip)]);
        GiveKinds([.. made.DistinctBy(each => each.Trip)]);
        var coupling = new Coupling([.. different.Values], remarks);
        var links = new TripLinks(remarks);
        coupling.LinkPortions(links);
        transfers.Link([.. made.Select(each => new DayTrip(each.Source, coupling.TrainsOf(each.Trip)))], links);

        List<ScheduledTrip> trains = [.. coupling.Trains.OrderBy(train => train.Departure)];
        Dictionary<string, int> taken = [];
        trains.ForEach(train => train.Name = UniqueNames.Claim(train.Name, taken));
        return trains;
    }

    /// <summary>Some feeds have a route for each train, which is no kind of service.</summary>
    private static void GiveKinds(List<(FeedTrip Source, ScheduledTrip Trip)> trips)
    {
        const int FewestOfAKind = 5;
        static string? NameOf(FeedRoute route) => route.Names.Select(PlainName.Of).OfType<string>().FirstOrDefault();

        foreach (var kind in trips.GroupBy(each => NameOf(each.Source.Route)))
        {
            bool isAKind = kind.Count() >= FewestOfAKind;
            foreach ((_, ScheduledTrip trip) in kind)
            {
                trip.Kind = isAKind ? kind.Key : null;
            }
        }
    }

    /// <summary>A train goes by its number, unless others have that too.</summary>
    private static void Name(List<(FeedTrip Source, ScheduledTrip Trip)> trips)
    {
        var users = trips.Select(each => each.Source).Distinct().CountBy(source => source.Number ?? "").ToDictionary();
        foreach ((FeedTrip source, ScheduledTrip trip) in trips)
        {
            string name = source.Number is { } number && users[number] == 1 ? number : PlainName.Of(source.Id) ?? "Trip";
            trip.Name = source.Frequencies.Count == 0 ? name : $"{name}_{TimeText.TimeOfDay(trip.Departure)}";
        }
    }
}

/// <summary>A journey of the day, with the trains that make it: several, if it is coupled to another for a part.</summary>
internal sealed record DayTrip(FeedTrip Source, List<ScheduledTrip> Trains);
