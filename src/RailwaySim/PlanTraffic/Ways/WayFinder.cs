using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.Routing;
using RailwaySim.TrackPlans;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Ways;

/// <summary>A train's ways, and what is the same on all of them.</summary>
/// <param name="Stations">All the stations that it passes, and what it does at each.</param>
/// <param name="StationOfTarget">For each target that was asked for, its index among those.</param>
internal sealed record FoundWays(TrainWays Ways, Target[] Stations, int[] StationOfTarget);

/// <summary>
/// Finds a train's ways in two searches. The first finds the quickest way, which fixes the stations that it passes and where it
/// reverses. The second finds all the platforms and tracks that it may use through those stations.
/// </summary>
internal sealed class WayFinder(TrackGraph graph, Roads roads, bool hasShortBlocks)
{
    /// <summary>Lets most searches look only near the way. See <see cref="WaySearch.MostSecondsBehind"/>.</summary>
    private const double MostSecondsBehind = 120;

    private readonly Dictionary<Request, FoundWays> found = [];

    /// <summary>Even a train without length stands on some track.</summary>
    public static Length LengthOf(Consist consist) => new(Math.Max(1, consist.Length.Nanometres));

    /// <param name="callsEverywhere">Whether the train also calls at each station between its targets.</param>
    /// <exception cref="NoRouteException">There is no way.</exception>
    public FoundWays Find(Consist consist, Target[] targets, bool callsEverywhere)
    {
        var request = new Request(consist, targets, callsEverywhere);
        if (!found.TryGetValue(request, out FoundWays? ways))
        {
            Length train = LengthOf(consist);
            List<Move> quickest = Quickest(targets, train);
            int[] stationOfTarget = new int[targets.Length];
            Target[] stations = StationsOn(quickest, targets, callsEverywhere, stationOfTarget);
            WaySearch search = SearchFixedWay(stations, train, ComesBack(quickest));
            ways = new FoundWays(Choose(search, consist, stations), stations, stationOfTarget);
            found.Add(request, ways);
        }

        return ways;
    }

    private static List<Move> MovesOf(WaySearch search) => search.Arrival.Way().ConvertAll(transition => transition.Move);

    /// <summary>Whether a way reverses, or is in a section twice.</summary>
    private static bool ComesBack(List<Move> way)
    {
        HashSet<Section> met = [];
        HashSet<TrackEdge> edges = [];
        Section? last = null;
        foreach (TrackEdge edge in way.SelectMany(move => move.Road.Edges.Take(move.LastEdge + 1)))
        {
            if ((edge.Section != last && !met.Add(edge.Section)) || !edges.Add(edge))
            {
                return true;
            }

            last = edge.Section;
        }

        return way.Exists(move => move.End == MoveEnd.Reverses);
    }

    private static Target[] StationsOn(List<Move> way, Target[] targets, bool callsEverywhere, int[] stationOfTarget)
    {
        Calling elsewhere = callsEverywhere ? Calling.CallsIfItCan : Calling.Passes;
        List<Target> stations = [targets[0] with { Reverses = false }];
        foreach ((int index, Move move) in way.Index())
        {
            int visits = 0;
            for (int edge = index == 0 ? move.Road.HeadEdge + 1 : 0; edge <= move.LastEdge; edge++)
            {
                foreach (StationMark mark in move.Road.Edges[edge].Marks)
                {
                    if (move.End != MoveEnd.AtSignal && visits == move.Visits.Length)
                    {
                        break;
                    }

                    if (mark.Station != stations[^1].Station)
                    {
                        stations.Add(new Target(mark.Station, elsewhere, Reverses: false));
                    }

                    if (visits == move.Visits.Length || move.Visits[visits].Edge != edge || move.Visits[visits].Mark != mark)
                    {
                        continue;
                    }

                    int target = move.Visits[visits].Target;
                    visits++;
                    bool reverses =
                        stations[^1].Reverses == true || (move.End == MoveEnd.Reverses && visits == move.Visits.Length);
                    bool isCall = target >= 0 && targets[target].Calling == Calling.Calls;
                    stations[^1] = (isCall ? targets[target] : stations[^1]) with { Reverses = reverses };
                    if (target >= 0)
                    {
                        stationOfTarget[target] = stations.Count - 1;
                    }
                }
            }
        }

        return [.. stations];
    }

    private TrainWays Choose(WaySearch search, Consist consist, Target[] stations)
    {
        Length train = LengthOf(consist);
        List<Transition> usual = search.Arrival.Way();
        var gradients = new WayGradients(usual, consist);
        if (search.Transitions.CountBy(move => move.To).All(ways => ways.Value == 1))
        {
            return new TrainWays(train, usual, usual, gradients, hasShortBlocks);
        }

        IEnumerable<(int Target, long Shortfall)> ShortfallsOf(Transition transition)
        {
            Road road = transition.Move.Road;
            IEnumerable<(int Target, Platform Platform)> stands = transition
                .Move.Visits.Where(visit => visit.Stands)
                .Select(visit => (visit.Target, visit.Mark.Platform!));
            stands = transition.From == search.Start ? stands.Prepend((0, road.Platform!)) : stands;
            return stands.Select(stand =>
                (stand.Target, MoveFinder.Shortfall(stand.Platform, train, stations[stand.Target].Portion))
            );
        }

        Dictionary<int, long> usualShortfall = usual.SelectMany(ShortfallsOf).ToDictionary();
        var choice = new WayChoice(search, transition =>
            ShortfallsOf(transition).All(stand => stand.Shortfall <= usualShortfall[stand.Target])
            && gradients.Allows(transition.Move)
        );
        return new TrainWays(train, choice.InOrder, choice.Usual, gradients, hasShortBlocks);
    }

    private static NoRouteException Refusal(MissingSignal missing)
    {
        (Platform platform, bool isReversal, TrackEdge before, Piece point) = missing;
        string at = NumberText.Show(before.PlaceOnTrack(before.Length).Metres, "0.###");
        string track = Tokenizer.Quote(before.Span!.Value.Track.Id);
        return new NoRouteException(
            $"The train {(isReversal ? "reverses" : "starts")} at platform '{platform.Id}' of '{platform.Station}', "
                + $"and has no signal between its head and switch '{point.Name}'",
            $"add a line such as: Signal NAME {track} {at} {(before.IsUp ? "up" : "down")}"
        );
    }

    private List<Move> Quickest(Target[] targets, Length train)
    {
        var search = new WaySearch(graph, roads, targets, train, isFixed: false)
        {
            MostSecondsBehind = MostSecondsBehind,
            TracksItsTail = false,
        };

        // A search that looks only near the way may be led into shunting that a wider one avoids.
        if (!search.Run() || MovesOf(search).Exists(move => move.End == MoveEnd.Reverses || move.Road.Lacks is not null))
        {
            search = new WaySearch(graph, roads, targets, train, isFixed: false);
            if (!search.Run())
            {
                static string Name(Target target) =>
                    target.Platform is { } id ? $"platform '{id}' of {target.Station}" : target.Station;
                int missed = search.FirstTargetOutOfReach;
                throw new NoRouteException(
                    $"No route found from {Name(targets[missed - 1])} to {Name(targets[missed])}",
                    "a train runs from signal to signal, keeps to one-way track, and reverses only at a platform"
                );
            }
        }

        List<Move> way = MovesOf(search);
        return way.Find(move => move.Road.Lacks is not null) is { } unsignalled ? throw Refusal(unsignalled.Road.Lacks!) : way;
    }

    /// <summary>Also settles where a train that calls if it can does so.</summary>
    private WaySearch SearchFixedWay(Target[] stations, Length train, bool comesBack)
    {
        var search = new WaySearch(graph, roads, [.. stations], train, isFixed: true) { TracksItsTail = comesBack };
        if (!search.Run())
        {
            int missed = search.FirstTargetOutOfReach;
            string where = $"between '{stations[missed - 1].Station}' and '{stations[missed].Station}'";
            throw new NoRouteException(
                search.HasMetOwnTail
                    ? $"The train is longer than its loop {where}, and would run into its own tail"
                    : $"No route found {where} on which the train can make all its calls"
            );
        }

        bool isSettled = true;
        foreach (Visit visit in MovesOf(search).SelectMany(move => move.Visits))
        {
            if (stations[visit.Target].Calling == Calling.CallsIfItCan)
            {
                stations[visit.Target] = stations[visit.Target] with { Calling = visit.Stands ? Calling.Calls : Calling.Passes };
                isSettled = false;
            }
        }

        return isSettled ? search : SearchFixedWay(stations, train, comesBack);
    }

    private readonly record struct Request(Consist Consist, Target[] Targets, bool CallsEverywhere)
    {
        public bool Equals(Request other) =>
            Consist == other.Consist && CallsEverywhere == other.CallsEverywhere && Targets.SequenceEqual(other.Targets);

        public override int GetHashCode() => Targets.Aggregate(Consist.GetHashCode(), HashCode.Combine);
    }
}
