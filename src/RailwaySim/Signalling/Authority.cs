using System.Runtime.CompilerServices;
using RailwaySim.Collections;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Signalling;

/// <summary>A hold of a train's path that has been granted and not yet freed.</summary>
/// <param name="Resource">For a pool, the unit that the train got.</param>
/// <param name="FreedAt">The hold's own position and its overlap, less what the train has drawn up at a platform.</param>
internal readonly record struct HeldResource(int Hold, ResourceId Resource, Position FreedAt);

/// <summary>The order in which requests are weighed: the higher priority first, then the longer wait.</summary>
internal readonly record struct Rank(PlanTime AskedAt, int Priority, int Train) : IComparable<Rank>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Rank other) =>
        Priority != other.Priority ? other.Priority.CompareTo(Priority)
        : AskedAt != other.AskedAt ? AskedAt.Microseconds.CompareTo(other.AskedAt.Microseconds)
        : Train.CompareTo(other.Train);
}

/// <summary>
/// A train's movement authority: the steps of its path that it has been granted, at whose end it must be able to stop, and what
/// it still holds of them. It is also the train's request for the next step.
/// </summary>
internal sealed class Authority(int trainIndex, Itinerary itinerary, TrainPath path)
{
    // Copied here because ranking reads it for every request.
    private readonly int priority = itinerary.Service.Priority;
    private HeldResource[] held = [];
    private int heldCount;
    private StepTraits traits = StepTraits.EndsAtNode | StepTraits.Stands;

    public int TrainIndex { get; } = trainIndex;

    /// <summary>Changes only when the track is laid anew under a live run.</summary>
    public Itinerary Itinerary { get; set; } = itinerary;

    /// <summary>The path as of the last grant. The signaller may still choose another way beyond the authority.</summary>
    public TrainPath Path { get; private set; } = path;

    public Route Route => Path.Route;

    /// <summary>How many steps have been granted. With none, the train is still off the network.</summary>
    public int Granted { get; private set; }

    /// <summary>The position that the head may go to.</summary>
    public Position End { get; private set; }

    /// <summary>The index on the route of the node at which the authority ends, or else of the next one.</summary>
    public int NodeAhead { get; private set; }

    public bool EndsAtNode => (traits & StepTraits.EndsAtNode) != 0;

    /// <summary>Whether the train must come to a stand at the end, whatever the signaller says.</summary>
    public bool EndsAtStand => (traits & StepTraits.Stands) != 0;

    /// <summary>Whether the authority ends in a station without length.</summary>
    public bool EndsAtPlatform => (traits & StepTraits.DrawsUp) != 0;

    public bool IsComplete => Granted == Path.Steps.Length;

    /// <summary>In the order in which they were granted.</summary>
    public ReadOnlySpan<HeldResource> Held => held.AsSpan(0, heldCount);

    /// <summary>The position of the head at which the tail next frees something.</summary>
    public Position NextRelease { get; private set; } = Position.Nowhere;

    /// <summary>The index on the route of the first node from which on the train still holds or needs the track.</summary>
    public int OldestNode =>
        Held is [var oldest, ..] && Path.Holds[oldest.Hold] is var hold
            ? Path.Steps[hold.Step].Leg + (hold.Kind == HoldKind.Platform ? 1 : 0)
            : 0;

    public bool IsAsking { get; set; }

    /// <summary>Whether its request is to be weighed in this tick.</summary>
    public bool IsDue { get; set; }

    public PlanTime AskedAt { get; set; }

    /// <summary>If its turn has come but its route is still being set, when that will be done.</summary>
    public PlanTime? RouteSetAt { get; set; }

    public PlanTime GrantedAt { get; set; }

    /// <summary>If the train has come to a stand since its last grant, when it expects to go on.</summary>
    public PlanTime? StandsUntil { get; set; }

    public Rank Rank => new(AskedAt, priority, TrainIndex);

    public bool Outranks(Authority other) => Rank.CompareTo(other.Rank) < 0;

    /// <summary>Moves the end of the authority to that of so many steps of a path.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Extend(TrainPath path, int granted)
    {
        Path = path;
        Granted = granted;
        if (granted > 0)
        {
            ref readonly Step last = ref path.Steps[granted - 1];
            End = last.End;
            NodeAhead = last.Node;
            traits = last.Traits;
        }
    }

    /// <summary>Takes up a saved state, but for what is held.</summary>
    public void Restore(TrainPath path, SignalledTrainState state)
    {
        Extend(path, state.Granted);
        heldCount = 0;
        NextRelease = Position.Nowhere;
        IsAsking = state.AskedAt is not null;
        IsDue = false;
        AskedAt = state.AskedAt ?? default;
        RouteSetAt = state.RouteSetAt;
        GrantedAt = state.GrantedAt;
        StandsUntil = state.StandsUntil;
    }

    /// <summary>Has the cache fetch the objects that it refers to.</summary>
    public void PrefetchParts()
    {
        Prefetch.Object(held, cacheLines: 2);
        Prefetch.Object(Path, cacheLines: 2);
        Prefetch.Object(Itinerary, cacheLines: 2);
    }

    /// <summary>Has the cache fetch the part of its path about its end.</summary>
    public void PrefetchPresentStep()
    {
        int hold = heldCount > 0 ? held[0].Hold : 0;
        Prefetch.Object(Path.Steps, cacheLines: 1);
        Prefetch.Item(Path.Steps, Granted - 1);
        Prefetch.Item(Path.Steps, Granted + 1);
        Prefetch.Object(Path.Holds, cacheLines: 1);
        Prefetch.Item(Path.Holds, hold);
        Prefetch.Item(Path.Holds, hold + 2);
    }

    public void Add(HeldResource resource)
    {
        if (heldCount == held.Length)
        {
            Array.Resize(ref held, Math.Max(4, 2 * heldCount));
        }

        held[heldCount++] = resource;
        NextRelease = Position.Min(NextRelease, resource.FreedAt);
    }

    public void RemoveAt(int index)
    {
        for (heldCount--; index < heldCount; index++)
        {
            held[index] = held[index + 1];
        }

        FindNextRelease();
    }

    /// <summary>
    /// A station of a network file adds no length to a path, so a train that stands at its platform draws that much of itself off
    /// the rails behind.
    /// </summary>
    public void DrawUp()
    {
        Length drawn = Path.ClearedByStanding(Granted - 1) - End;
        foreach (ref HeldResource resource in held.AsSpan(0, heldCount))
        {
            bool isThisPlatform = Path.Holds[resource.Hold] is { Kind: HoldKind.Platform } hold && hold.Step == Granted - 1;
            resource = isThisPlatform ? resource : resource with { FreedAt = resource.FreedAt - drawn };
        }

        FindNextRelease();
    }

    /// <summary>A train that stands at the end of its authority needs no overlap beyond the track that it has left.</summary>
    public void GiveUpOverlaps()
    {
        Length overlap = Path.Signalling.Overlap;
        if (overlap == default)
        {
            return;
        }

        foreach (ref HeldResource resource in held.AsSpan(0, heldCount))
        {
            if (Path.Holds[resource.Hold].HasOverlap && resource.FreedAt - overlap <= End)
            {
                resource = resource with { FreedAt = resource.FreedAt - overlap };
            }
        }

        FindNextRelease();
    }

    private void FindNextRelease()
    {
        NextRelease = Position.Nowhere;
        foreach (HeldResource resource in Held)
        {
            NextRelease = Position.Min(NextRelease, resource.FreedAt);
        }
    }
}
