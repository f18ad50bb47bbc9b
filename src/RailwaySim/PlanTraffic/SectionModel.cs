using System.Collections.Concurrent;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.PlanTraffic.Holds;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic;

/// <summary>
/// The track model of a track plan. A train takes a whole route with one step, and frees its sections behind its tail. Each
/// station within the route ends a step, and the steps after it hold nothing more.
/// </summary>
/// <param name="timestep">Null where nobody plans, and so the paths need no times.</param>
internal sealed class SectionModel(PlanNetwork network, SimTime? timestep) : ITrackModel
{
    /// <summary>Timing a path is slow, so up to this many timed paths are kept for each kind of train.</summary>
    private const int MostPathsKept = 256;

    private readonly SignalledPlan plan = network.Plan;
    private readonly PlanZones zones = new(network.Plan.Overview);
    private readonly LineLimits limits = new(network);
    private readonly Dictionary<(TrainWays Ways, SimTime Dwell), AlikeTrains> kinds = [];
    private readonly ConcurrentDictionary<TrainPath, AlikeTrains> kindOfUsualPath = [];

    public SignallingSystem Signalling => plan.Signalling;

    public int ResourceCount => plan.Resources.Count;

    public int ZoneCount => zones.Count;

    public TrainPath UsualPath(Itinerary itinerary)
    {
        if (itinerary is not PlanItinerary { Ways: var ways } onPlan)
        {
            return PathOffThePlan(itinerary);
        }

        if (!kinds.TryGetValue((ways, itinerary.Service.Dwell), out AlikeTrains? kind))
        {
            kind = new AlikeTrains(onPlan, [.. ways.Steps.Select(zones.Add)]);
            kind.Usual = Build(kind, ways.Usual);
            kinds.Add((ways, itinerary.Service.Dwell), kind);
            kindOfUsualPath[kind.Usual] = kind;
        }

        return kind.Usual;
    }

    public StepGraph WaysOf(Itinerary itinerary, TrainPath usual) =>
        kindOfUsualPath.TryGetValue(usual, out AlikeTrains? kind) ? kind.Graph ??= GraphOf(kind) : new StepGraph(usual);

    public TrainPath Join(StepGraph graph, ReadOnlySpan<int> options) => PathOf(kindOfUsualPath[graph.Usual], options.ToArray());

    public IEnumerable<ZoneId> ZonesOf(IEnumerable<Rail> rails, string? track) => zones.Of(rails, track);

    public bool CanFollowOn(TrainPath arriving, TrainPath leaving)
    {
        Hold[] starting = leaving.HoldsOf(0).ToArray();
        return Array.Exists(arriving.Holds, kept =>
            arriving.IsKeptOnArrival(in kept) && Array.Exists(starting, hold => hold.Resource == kept.Resource)
        );
    }

    public bool CanStopBehind(TrainPath first, TrainPath second) =>
        ((PlanPath)second).LastStand.IsBehind(((PlanPath)first).LastStand);

    public bool IsPlaceToJoin(TrainPath arriving, Itinerary other)
    {
        var path = (PlanPath)arriving;
        List<Stand> others = [.. (other as PlanItinerary)?.Ways.LastStands ?? []];
        bool CanJoinAt(Stand own) => others.Exists(stand => stand.IsBehind(own) || own.IsBehind(stand));

        return CanJoinAt(path.LastStand) || !path.Ways.LastStands.Any(CanJoinAt);
    }

    public bool CanLeaveBefore(TrainPath first, TrainPath second)
    {
        Stand leaving = ((PlanPath)first).FirstStand;
        Stand staying = ((PlanPath)second).FirstStand;
        return staying.IsBehind(leaving) || staying.IsBackToBackWith(leaving);
    }

    public bool KeepsTrackUnder(TrainPath arriving, TrainPath leaving) =>
        ((PlanPath)leaving)
            .Stretches.TakeWhile(stretch => stretch.IsUnderTrain)
            .Select(stretch => leaving.Holds[stretch.Hold].Resource)
            .All(section => Array.Exists(arriving.Holds, kept => kept.Resource == section && arriving.IsKeptOnArrival(in kept)));

    public Claim? ClaimOf(TrainPath path, int hold) =>
        path.Holds[hold].Kind == HoldKind.Section ? new Claim(ClaimKind.Section, hold) : null;

    public string? SignalBefore(TrainPath path, int step) =>
        ((PlanPath)path).StepAt(step) is { IsFirst: true, Road.Route: { } route } ? route.Source.Name : null;

    /// <summary>For a train that was withdrawn before an edit of the plan took its track away. It never runs.</summary>
    private static TrainPath PathOffThePlan(Itinerary itinerary)
    {
        var path = new PathBuilder(SignallingSystem.Default);
        path.Add(new Segment(Position.Start, Speed.Unlimited, default, default, default));
        path.Add(new Step { Node = itinerary.Route.Legs, Traits = StepTraits.EndsAtNode | StepTraits.Stands });
        return path.Finish(itinerary.Route, itinerary.Service.Consist);
    }

    /// <summary>
    /// A way from the start to the arrival that takes a given step. After it, the way prefers steps that are on no path yet.
    /// </summary>
    private static int[] WayThrough(int step, TrainWays ways, int[] before, StepOption[] options)
    {
        List<int> way = [];
        for (int earlier = step; earlier >= 0; earlier = before[earlier])
        {
            way.Add(earlier);
        }

        way.Reverse();
        while (ways.Steps[way[^1]].Next is [var first, ..] next)
        {
            way.Add(next.FirstOrDefault(option => options[option].Path is null, first));
        }

        return [.. way];
    }

    /// <summary>Each option gets its times from one whole path that has it.</summary>
    private StepGraph GraphOf(AlikeTrains kind)
    {
        TrainWays ways = kind.Itinerary.Ways;
        if (ways.Steps.Count == ways.Usual.Length)
        {
            return new StepGraph(kind.Usual);
        }

        var options = new StepOption[ways.Steps.Count];
        int[] before = new int[options.Length];
        Array.Fill(before, -1);
        void TakeTimes(TrainPath path, int[] way)
        {
            foreach ((int index, int option) in way.Index().Where(taken => options[taken.Item].Path is null))
            {
                options[option] = new StepOption(path, index, ways.Steps[option].Next) { Penalty = ways.Steps[option].Penalty };
                before[option] = index == 0 ? -1 : way[index - 1];
            }
        }

        TakeTimes(kind.Usual, ways.Usual);
        for (int option = 0; option < options.Length; option++)
        {
            if (options[option].Path is null)
            {
                int[] way = WayThrough(option, ways, before, options);
                TakeTimes(PathOf(kind, way), way);
            }

            foreach (int next in ways.Steps[option].Next.Where(next => before[next] < 0))
            {
                before[next] = option;
            }
        }

        return new StepGraph(kind.Usual, ways.Usual, options, ways.First);
    }

    private PlanPath PathOf(AlikeTrains kind, int[] way)
    {
        if (!kind.Paths.TryGetValue(way, out PlanPath? path))
        {
            path = Build(kind, way);
            path.Options = way;
            if (kind.Paths.Count >= MostPathsKept)
            {
                kind.Paths.Clear();
            }

            kind.Paths[way] = path;
        }

        return path;
    }

    private PlanPath Build(AlikeTrains kind, int[] way)
    {
        PlanItinerary itinerary = kind.Itinerary;
        TrainWays ways = itinerary.Ways;
        var builder = new PathBuilder(Signalling);
        var parts = new StepParts(plan, limits, ways.Train, builder);
        for (int index = 0; index < way.Length; index++)
        {
            parts.Add(ways.Steps[way[index]], index == 0 ? null : ways.Steps[way[index - 1]], kind.Zones[way[index]]);
        }

        Route route = way == ways.Usual ? itinerary.Route : itinerary.Route.WithOffsets(ways.OffsetsOn(way));
        var path = new PlanPath(builder.Finish(route, itinerary.Service.Consist, ways.LowestFelt), plan.Resources, ways, way)
        {
            Signalling = Signalling,
        };
        if (timestep is { } tick)
        {
            new PathTimer(tick).Time(path, itinerary);
        }

        return path;
    }

    /// <summary>What trains that run alike share. Threads that race to fill it in make the same values.</summary>
    /// <param name="zones">The zone of each of their steps.</param>
    private sealed class AlikeTrains(PlanItinerary itinerary, ZoneId[] zones)
    {
        public PlanItinerary Itinerary { get; } = itinerary;

        public ZoneId[] Zones { get; } = zones;

        public PlanPath Usual { get; set; } = null!;

        public StepGraph? Graph { get; set; }

        public ConcurrentDictionary<int[], PlanPath> Paths { get; } =
            new(
                EqualityComparer<int[]>.Create(
                    (one, other) => one.AsSpan().SequenceEqual(other),
                    way => way.Aggregate(HashCode.Combine)
                )
            );
    }
}
