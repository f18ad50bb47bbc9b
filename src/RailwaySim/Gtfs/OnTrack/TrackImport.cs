using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading;
using RailwaySim.Gtfs.Reading.Workings;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.Routing;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>One day of a GTFS feed, laid on real track.</summary>
internal sealed class TrackImport : IFeedImport
{
    private const double ShareOfReading = 0.5;

    private readonly Remarks remarks = new();

    /// <summary>Why trips, or parts of them, could not be laid.</summary>
    private readonly PlanNotes obstacles = new();

    private readonly TrackSource track;
    private readonly FeedTimetable given;
    private readonly bool isDateChosen;
    private readonly List<ScheduledTrip> trains = [];

    /// <summary>The trip of the feed that each train is, or is a part of.</summary>
    private readonly Dictionary<ScheduledTrip, ScheduledTrip> originals = [];

    /// <param name="progress">Is told the share of the work that is done.</param>
    public TrackImport(FeedFiles feed, Selection selection, TrackSource track, Action<double>? progress = null)
    {
        this.track = track;
        isDateChosen = selection.Date is not null;
        given = new FeedReader(feed, selection, remarks).Read(share => progress?.Invoke(ShareOfReading * share));
        EditablePlan plan = track.Plan;
        var places = new StopPlaces(plan);
        var laying = new TripLaying(places, obstacles);
        List<LaidTrain> laid = Lay(laying);
        RequireAny(laid.Count, feed, laying.Unmatched);
        laying.NoteUnmatched();
        new TimetableLimits(plan.Notes).Apply(laid);
        MissingLoops.Note(laid, places, plan.Notes);

        List<LaidCall> calls = [.. laid.Select(train => train.Calls).Distinct().SelectMany(journey => journey)];
        var platforms = new StationPlatforms(plan, places, [.. calls.Select(call => call.Place).Distinct()]);
        track.Complete(needed: calls.SelectMany(call => call.Way).Select(run => run.Track));

        // The ways that the simulation will take are found now, so that no train is written that it would refuse.
        WayFinder ways = SignalledPlan.Of(track.Load(), trackLines: "").Ways;
        Dictionary<List<LaidCall>, string?[]?> platformsOf = [];
        foreach ((int index, LaidTrain train) in laid.Index())
        {
            progress?.Invoke(double.Lerp(ShareOfReading, 1, (double)index / laid.Count));
            if (!platformsOf.TryGetValue(train.Calls, out string?[]? fixedPlatforms))
            {
                fixedPlatforms = PlatformsThatWork(train, platforms, ways);
                platformsOf.Add(train.Calls, fixedPlatforms);
            }

            Keep(train.Trip, fixedPlatforms);
        }

        RequireAny(trains.Count, feed, unmatched: []);
        plan.Notes.AddAll(obstacles);
        CarryLinksOver();
        Trains = new TrainFile(given with { Trains = trains }, _ => []);
    }

    public TrainFile Trains { get; }

    public void WriteNetwork(TextWriter writer) => track.Write(writer);

    public IEnumerable<string> Summary()
    {
        string why = isDateChosen ? "" : ", the day with most rail trips";
        yield return $"Laid {Wording.Count(trains.Count, "train")} of {given.Origin}{why}, "
            + $"on {Path.GetFileName(track.Name)}: {track.Contents()}.";
        foreach (string line in remarks.Lines.Concat(track.Remarks))
        {
            yield return Diagnostic.Printable(line);
        }
    }

    private static PlainConsist ConsistOf(Mode mode) =>
        new(
            Mass.FromTonnes(mode.Tonnes),
            Mode.Friction,
            Force.FromKilonewtons(mode.Kilonewtons),
            Force.FromKilonewtons(mode.Kilonewtons)
        )
        {
            Length = Length.FromMetres(mode.Metres),
        };

    private void RequireAny(int count, FeedFiles feed, IEnumerable<string> unmatched)
    {
        const int MostStops = 5;
        if (count > 0)
        {
            return;
        }

        List<string> causes = [.. obstacles.InBrief];
        List<string> stops = [.. unmatched.Take(MostStops + 1).Select((stop, index) => index < MostStops ? stop : "…")];
        if (stops.Count > 0)
        {
            causes.Insert(0, $"these stops match no track: {string.Join(", ", stops)}");
            causes.Insert(1, "Stops are matched by coordinates, and by name where the plan has no shapes");
        }

        throw new InputException(
            $"No trip of {given.Origin} can be laid on the track of {Path.GetFileName(track.Name)}",
            feed.Name,
            causes.Count > 0 ? string.Join(". ", causes) : "a trip needs two calls on the track, with a time at the first"
        );
    }

    private List<LaidTrain> Lay(TripLaying laying)
    {
        List<LaidTrain> laid = [];
        Dictionary<string, int> names = given.Trains.ToDictionary(trip => trip.Name, _ => 1);
        foreach (ScheduledTrip trip in given.Trains)
        {
            int before = laid.Count;
            foreach (List<LaidCall> whole in laying.Lay(trip))
            {
                // A train file needs a time at the first call.
                int first = whole.FindIndex(call => trip.Calls[call.Index].Departure is not null);
                if (first < 0 || first == whole.Count - 1)
                {
                    continue;
                }

                List<LaidCall> part = first == 0 ? whole : whole[first..];
                List<Call> calls = part.ConvertAll(call => trip.Calls[call.Index]);
                calls[0] = calls[0] with { IsPass = false };
                calls[^1] = calls[^1] with { IsPass = false };
                string name = laid.Count == before ? trip.Name : UniqueNames.Claim(trip.Name, names);
                var train = new ScheduledTrip(name, calls, trip.Days) { Kind = trip.Kind };
                originals[train] = trip;
                laid.Add(new LaidTrain(train, part));
            }

            CountLostCalls(trip, laid[before..]);
        }

        return laid;
    }

    private void CountLostCalls(ScheduledTrip trip, List<LaidTrain> parts)
    {
        if (parts.Count == 0)
        {
            remarks.Count("Left out: trips without two calls on the track", example: trip.Name);
            return;
        }

        static int CallsSpanned(LaidTrain part) => part.Calls[^1].Index - part.Calls[0].Index + 1;

        bool isCut = CallsSpanned(parts[0]) < trip.Calls.Count;
        bool skips = parts.Exists(part => part.Calls.Count < CallsSpanned(part));
        remarks.Count("Cut to their calls on the track: trips", isCut ? 1 : 0, trip.Name);
        remarks.Count("Running on past a stop that is left out: trips", skips ? 1 : 0, trip.Name);
    }

    /// <returns>For each call its fixed platform, if it has one. Null if the train has no way even with a free choice.</returns>
    private string?[]? PlatformsThatWork(LaidTrain train, StationPlatforms platforms, WayFinder ways)
    {
        List<Call> calls = train.Trip.Calls;
        string?[] wanted = [.. train.Calls.Select((call, index) => calls[index].IsPass ? null : platforms.FixedAt(call.Place))];
        string? cause = null;
        foreach (string?[] choice in (string?[][])[wanted, new string?[calls.Count]])
        {
            try
            {
                Target[] targets =
                [
                    .. calls.Select(
                        (call, index) =>
                            new Target(call.Station.Name, call.IsPass ? Calling.Passes : Calling.Calls, choice[index])
                    ),
                ];
                ways.Find(ConsistOf(train.Trip.Mode), targets, callsEverywhere: false);
                if (cause is not null)
                {
                    track.Plan.Notes.Add(
                        "Left to the signaller: the platforms of trips that cannot use their own",
                        $"like {train.Trip.Name} ({cause})"
                    );
                }

                return choice;
            }
            catch (NoRouteException fault)
            {
                cause = fault.Message;
            }
        }

        obstacles.Add("Left out: trips that have no way under the signals", $"like {train.Trip.Name} ({cause})");
        return null;
    }

    private void Keep(ScheduledTrip train, string?[]? fixedPlatforms)
    {
        if (fixedPlatforms is null)
        {
            remarks.Count("Left out: trains that have no way under the signals", example: train.Name);
            return;
        }

        for (int index = 0; index < train.Calls.Count; index++)
        {
            train.Calls[index] = train.Calls[index] with { FixedPlatform = fixedPlatforms[index] };
        }

        trains.Add(train);
    }

    /// <summary>
    /// A feed does not give the way from one platform to another, nor where in a terminal loop its trams queue. Such vehicles are
    /// stabled between their trips.
    /// </summary>
    private void CarryLinksOver()
    {
        ILookup<ScheduledTrip, ScheduledTrip> parts = trains.ToLookup(train => originals[train]);
        var links = new TripLinks(remarks);
        foreach (ScheduledTrip train in trains)
        {
            ScheduledTrip original = originals[train];
            bool endsAsInTheFeed = train.Calls[^1].Station == original.Calls[^1].Station && train == parts[original].Last();
            foreach ((ScheduledTrip next, bool isStabled) in original.Next)
            {
                if (
                    endsAsInTheFeed
                    && parts[next].FirstOrDefault() is { } onward
                    && onward.Calls[0].Station == train.Calls[^1].Station
                )
                {
                    bool moves = train.Mode == Mode.Tram || onward.Calls[0].FixedPlatform != train.Calls[^1].FixedPlatform;
                    train.Next.Add(new NextTrip(onward, isStabled || moves));
                }
            }

            foreach (TimedTransfer transfer in original.Connections)
            {
                if (
                    parts[transfer.Feeder].FirstOrDefault(part => part.Calls.Exists(call => call.Station == transfer.Station)) is
                    { } feeder
                )
                {
                    links.AddConnection(feeder, train, transfer.Station, transfer.ChangeTime);
                }
            }
        }
    }
}
