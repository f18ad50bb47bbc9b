using System.Collections.Concurrent;
using System.Globalization;
using RailwaySim.Motion;
using RailwaySim.Paths.Times;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths.Blocks;

/// <summary>
/// The track model of a network file. Each block is a step, and so is a platform that may be scarce. A junction comes only
/// together with the block beyond it, so no train stands in one. A zone is one track of a rail.
/// </summary>
/// <param name="timer">Null where nobody plans, and so the paths need no times.</param>
internal sealed class BlockModel(Network network, PathTimer? timer) : ITrackModel
{
    private static readonly SimTime OtherTrackPenalty = SimTime.FromSeconds(1);

    private readonly BlockResources resources = new(network);
    private readonly TimedRuns? timedRuns = timer is null ? null : new TimedRuns(timer);
    private readonly PathBuilder builder = new(network.Signalling);
    private readonly Dictionary<Itinerary, TrainPath> usualPaths = new(new RunsAlike());
    private readonly ConcurrentDictionary<TrainPath, StepGraph> graphs = [];

    public SignallingSystem Signalling => network.Signalling;

    public int ResourceCount => resources.Count;

    public int ZoneCount => resources.ZoneCount;

    public TrainPath UsualPath(Itinerary itinerary)
    {
        if (!usualPaths.TryGetValue(itinerary, out TrainPath? path))
        {
            path = Build(itinerary, choice: 0, builder);
            timedRuns?.Time(path, itinerary);
            usualPaths.Add(itinerary, path);
        }

        return path;
    }

    public StepGraph WaysOf(Itinerary itinerary, TrainPath usual)
    {
        foreach (Rail rail in itinerary.Route.Rails)
        {
            if (BlockResources.ChoicesOn(rail) > 1)
            {
                return graphs.TryGetValue(usual, out StepGraph? known)
                    ? known
                    : graphs.GetOrAdd(usual, GraphOfTracks(itinerary, usual));
            }
        }

        return new StepGraph(usual);
    }

    public TrainPath Join(StepGraph graph, ReadOnlySpan<int> options)
    {
        var joined = new PathBuilder(Signalling);
        foreach (int option in options)
        {
            joined.Copy(graph[option].Path, graph[option].Step);
        }

        TrainPath path = joined.Finish(graph.Usual.Route, graph.Usual.Consist);
        path.Options = options.ToArray();
        return path;
    }

    public IEnumerable<ZoneId> ZonesOf(IEnumerable<Rail> rails, string? track) =>
        from rail in rails
        from number in track is null ? Enumerable.Range(0, rail.AllTracks) : [int.Parse(track, CultureInfo.InvariantCulture) - 1]
        select resources.Zone(rail, number);

    public Claim? ClaimOf(TrainPath path, int hold)
    {
        ref readonly Hold held = ref path.Holds[hold];
        int leg = path.Steps[held.Step].Leg;
        return held.Kind switch
        {
            HoldKind.Block => resources.ClaimOf(held.Resource, path.Route, leg),
            HoldKind.OriginPlatform => new Claim(ClaimKind.Platform, 0),
            HoldKind.Platform => new Claim(ClaimKind.Platform, leg + 1),
            HoldKind.Junction => new Claim(ClaimKind.Junction, leg),
            _ => null,
        };
    }

    /// <summary>The position of the head at which the tail has left a point.</summary>
    private static Position TailPast(Position point, Itinerary itinerary) =>
        point + itinerary.Service.Consist.Length + new Length(1);

    /// <summary>
    /// A train that turns back leaves on the track that it came on, so that leg has the choice of the one before.
    /// </summary>
    private static int LegThatChooses(Itinerary itinerary, int leg)
    {
        while (itinerary.TurnsBackAt(leg))
        {
            leg--;
        }

        return leg;
    }

    /// <param name="choice">The choice of track on each rail that has so many. Elsewhere the train takes its own.</param>
    private TrainPath Build(Itinerary itinerary, int choice, PathBuilder path)
    {
        Route route = itinerary.Route;
        for (int leg = 0; leg < route.Legs; leg++)
        {
            Rail rail = route.Rails[leg];
            var start = new Position(route.Offsets[leg]);
            int chosen = choice < BlockResources.ChoicesOn(rail) ? choice : 0;
            int track = BlockResources.TrackOf(rail, route.RunsFromA(LegThatChooses(itinerary, leg)), chosen);
            ZoneId zone = resources.Zone(rail, track);
            var segment = new Segment(start, rail.Limit, route.GradientOf(leg), itinerary.WorstGradientFrom(leg), zone);
            path.Add(route.ReversesAt(leg) ? segment with { Behind = segment.Gradient } : segment);
            if (route.Nodes[leg].IsJunction)
            {
                AddJunction(path, resources.Junction(route, leg, chosen), TailPast(start, itinerary));
            }
            else if (leg == 0)
            {
                AddPlatform(path, itinerary, 0);
            }

            AddLeg(path, itinerary, leg, track);
        }

        return path.Finish(route, itinerary.Service.Consist);
    }

    private Hold HoldOf(HoldKind kind, ResourceId resource, Position freedAt) =>
        new()
        {
            Kind = kind,
            Resource = resource,
            FreedAt = freedAt,
            Units = 1,
            HasOverlap = Signalling.Overlap != default,
        };

    private void AddJunction(PathBuilder path, IEnumerable<ResourceId> lanes, Position freedAt)
    {
        HoldKind kind = HoldKind.Junction;
        foreach (ResourceId lane in lanes)
        {
            path.Add(HoldOf(kind, lane, freedAt));
            kind = HoldKind.Lock;
        }
    }

    private void AddLeg(PathBuilder path, Itinerary itinerary, int leg, int track)
    {
        Route route = itinerary.Route;
        Rail rail = route.Rails[leg];
        Node node = route.Nodes[leg + 1];
        var step = new Step
        {
            Node = leg + 1,
            Zone = resources.Zone(rail, track),
            SecondsAtLimit = (float)(rail.Limit.SecondsFor(rail.Length) / rail.Blocks),
            Traits = itinerary.TurnsBackAt(leg) ? StepTraits.TurnsBack : StepTraits.None,
        };

        // A platform that is sure to be free comes with the last block, which saves a step. A train that turns back keeps only
        // its platform, so there the two are apart.
        bool hasPlatformStep = node.IsStation && (!node.HasUnlimitedPlatforms || itinerary.TurnsBackAt(leg + 1));
        for (int block = 0; block < rail.Blocks; block++)
        {
            step.End = new Position(route.Offsets[leg] + rail.EndOfBlocks(block + 1));
            ResourceId resource = resources.Block(rail, route.RunsFromA(leg), track, block);
            path.Add(HoldOf(HoldKind.Block, resource, TailPast(step.End, itinerary)));
            if (block < rail.Blocks - 1 || hasPlatformStep)
            {
                path.Add(step);
                step.Traits = StepTraits.ContinuesLine;
            }
        }

        if (node.IsStation)
        {
            AddPlatform(path, itinerary, leg + 1);
            step.Traits |= StepTraits.DrawsUp;
            step.Traits |= node.Fits(itinerary.Service.Consist.Length) ? StepTraits.None : StepTraits.Overhangs;
        }

        step.Traits |= StepTraits.EndsAtNode | (itinerary.StandsAt(leg + 1) ? StepTraits.Stands : StepTraits.None);
        step.SecondsAtLimit = hasPlatformStep ? 0 : step.SecondsAtLimit;
        path.Add(step);
    }

    private void AddPlatform(PathBuilder path, Itinerary itinerary, int node)
    {
        Route route = itinerary.Route;
        Node station = route.Nodes[node];
        bool runsUp = route.Nodes[Math.Max(0, node - 1)].Index < route.Nodes[Math.Min(route.Legs, node + 1)].Index;
        HoldKind kind = node == 0 ? HoldKind.OriginPlatform : HoldKind.Platform;
        path.Add(
            HoldOf(kind, resources.FirstPlatform(station), TailPast(new Position(route.Offsets[node]), itinerary)) with
            {
                Units = (short)(station.HasUnlimitedPlatforms ? 1 : station.Platforms),
                PreferredUnit = runsUp || station.Platforms == 1 || station.HasUnlimitedPlatforms ? 0 : 1,
            }
        );
    }

    /// <summary>Each step has an option for each choice of track. A train changes track only where it enters a rail.</summary>
    private StepGraph GraphOfTracks(Itinerary itinerary, TrainPath usual)
    {
        Route route = itinerary.Route;
        var variants = new TrainPath[route.Rails.Max(BlockResources.ChoicesOn)];
        variants[0] = usual;
        for (int choice = 1; choice < variants.Length; choice++)
        {
            variants[choice] = Build(itinerary, choice, new PathBuilder(Signalling));
            TimedRuns.CopyTimes(usual, variants[choice]);
        }

        int ChoicesAt(int step) => step > usual.LastStep ? 0 : BlockResources.ChoicesOn(route.Rails[usual.Steps[step].Leg]);

        List<StepOption> options = [];
        int[] usualOptions = new int[usual.Steps.Length];
        for (int step = 0; step < usual.Steps.Length; step++)
        {
            usualOptions[step] = options.Count;
            int firstOfNext = options.Count + ChoicesAt(step);
            bool keepsTrack = step < usual.LastStep && (usual.Steps[step + 1].ContinuesLine || usual.Steps[step + 1].TurnsBack);
            bool choosesTrack = !usual.Steps[step].ContinuesLine && !usual.Steps[step].TurnsBack;
            int[] anyTrack = [.. Enumerable.Range(firstOfNext, ChoicesAt(step + 1))];
            for (int choice = 0; choice < ChoicesAt(step); choice++)
            {
                int leg = usual.Steps[step].Leg;
                Rail rail = route.Rails[leg];
                bool fromA = route.RunsFromA(leg);
                bool passes = choosesTrack && BlockResources.TrackOf(rail, fromA, choice) == rail.Tracks;
                options.Add(
                    new StepOption(variants[choice], step, keepsTrack ? [firstOfNext + choice] : anyTrack)
                    {
                        Penalty = choosesTrack && choice > 0 ? OtherTrackPenalty : SimTime.Zero,
                        Passes = passes ? resources.Block(rail, fromA, rail.OwnTrack(fromA), rail.Blocks - 1) : null,
                        InsteadOf = choosesTrack && BlockResources.IsWrongLine(rail, choice) ? usual.Steps[step].Zone : null,
                    }
                );
            }
        }

        return new StepGraph(usual, usualOptions, [.. options], [.. Enumerable.Range(0, ChoicesAt(0))]);
    }
}
