using System.Numerics;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Signalling;

/// <summary>
/// A train's movement authority: an unbroken run of claims along its route, from the oldest under its tail
/// to the newest, at whose end it must be able to stop.
/// </summary>
internal sealed class Authority(int trainIndex, Itinerary itinerary, IWhereabouts whereabouts)
{
    private readonly long length = itinerary.Service.Consist.Length.Nanometres;

    // A ring, whose size is a power of two.
    private HeldClaim[] held = [];
    private int oldest;
    private Sketch.Piece piece;

    public int TrainIndex { get; } = trainIndex;

    public Itinerary Itinerary { get; } = itinerary;

    public Route Route { get; } = itinerary.Route;

    public IWhereabouts Whereabouts { get; } = whereabouts;

    public int Count { get; private set; }

    /// <summary>The position that the head may go to.</summary>
    public long End { get; private set; }

    /// <summary>The leg of the newest block; -1 until the train enters the network.</summary>
    public int Leg { get; private set; } = -1;

    /// <summary>The track and number of the newest block.</summary>
    public Claim LastBlock { get; private set; }

    /// <summary>Whether the newest claim is the platform at <see cref="NodeAhead"/>.</summary>
    public bool HasPlatform { get; private set; }

    /// <summary>Whether the authority ends at <see cref="NodeAhead"/>, so that the next claim is on the next leg.</summary>
    public bool EndsAtNode { get; private set; } = true;

    public int NodeAhead => Leg + 1;

    /// <summary>The position of the head at which the tail frees the oldest claim.</summary>
    public long NextRelease => Count == 0 ? long.MaxValue : held[oldest].FreedAt;

    /// <summary>
    /// Whether the authority ends at a platform that fits, so that the train will free all else without a further grant.
    /// </summary>
    public bool IsBerthed => HasPlatform && FitsAt(NodeAhead);

    public Request Request => field ??= new Request(this);

    /// <summary>The node at which the deadlock rule has booked the train a platform, or -1.</summary>
    public int Refuge { get; set; } = -1;

    /// <summary>Counts the plans made for the train, so that the moves of replaced ones can be told.</summary>
    public int PlanEdition { get; set; }

    public ref Sketch.Piece Piece => ref piece;

    public Claim this[int age] => At(age).Claim;

    public bool FitsAt(int node) => Route.Nodes[node].Fits(Itinerary.Service.Consist.Length);

    /// <summary>Whether the train reverses at a node with its tail still on the rail.</summary>
    public bool TurnsBackAt(int node) => Route.ReversesAt(node) && !FitsAt(node);

    /// <summary>Whether the tail will still be on a leg, or in a node, when the head is at the end of the authority.</summary>
    public bool KeepsLeg(int leg) => !IsBerthed && Route.Offsets[leg + 1] + length >= End;

    /// <inheritdoc cref="KeepsLeg"/>
    public bool KeepsNode(int node) => node == NodeAhead || KeepsLeg(node - 1);

    /// <summary>How much of the train is left on the rail while it stands at a platform.</summary>
    public long OverhangAt(int node) => Math.Max(0, length - Route.Nodes[node].PlatformLength.Nanometres);

    /// <summary>The blocks of a leg that the tail has left.</summary>
    public int BlocksClearedOn(int leg) => this[0] is { Kind: ClaimKind.Block } tail && tail.Index == leg ? tail.Block : 0;

    /// <summary>Whether a claim that has just been freed was the train's last block on its track.</summary>
    public bool HasLeftTrackWith(Claim freed) =>
        freed.Kind == ClaimKind.Block && (Count == 0 || this[0].Kind != ClaimKind.Block || this[0].Index != freed.Index);

    public void Push(Claim claim)
    {
        if (Count == held.Length)
        {
            held = Count == 0 ? new HeldClaim[4] : [.. held.AsSpan(oldest), .. held.AsSpan(0, oldest), .. new HeldClaim[Count]];
            oldest = 0;
        }

        long end = claim.EndOn(Route);
        At(Count++) = new HeldClaim(claim, end + length + 1);
        End = end;
        HasPlatform = claim.Kind == ClaimKind.Platform;
        EndsAtNode = HasPlatform;
        if (claim.Kind == ClaimKind.Block)
        {
            (Leg, LastBlock) = (claim.Index, claim);
            EndsAtNode = claim.Block + 1 == Route.Rails[Leg].Blocks && Route.Nodes[Leg + 1].IsJunction;
        }
    }

    public Claim PopOldest()
    {
        Claim claim = this[0];
        oldest = (oldest + 1) & (held.Length - 1);
        Count--;
        return claim;
    }

    public Reach Mark() => new(Count, End, Leg, LastBlock, HasPlatform, EndsAtNode);

    /// <summary>Forgets the claims pushed since a mark.</summary>
    public void Restore(Reach mark) => (Count, End, Leg, LastBlock, HasPlatform, EndsAtNode) = mark;

    /// <summary>
    /// A station adds no length to a path, so a train that stands at a platform draws that much of itself off the rails
    /// behind.
    /// </summary>
    public void DrawUp()
    {
        long overhang = OverhangAt(NodeAhead);
        for (int age = 0; age < Count - 1; age++)
        {
            ref HeldClaim behind = ref At(age);
            behind = behind with { FreedAt = overhang == 0 ? End : behind.FreedAt - (length - overhang) };
        }
    }

    public AuthorityState Save() => new(Mark(), [.. Enumerable.Range(0, Count).Select(age => At(age))], Refuge);

    public void Restore(AuthorityState state)
    {
        held = new HeldClaim[BitOperations.RoundUpToPowerOf2((uint)state.Claims.Count)];
        state.Claims.CopyTo(held);
        (oldest, Refuge) = (0, state.Refuge);
        Restore(state.Reach);
    }

    private ref HeldClaim At(int age) => ref held[(oldest + age) & (held.Length - 1)];

    internal readonly record struct Reach(int Count, long End, int Leg, Claim LastBlock, bool HasPlatform, bool EndsAtNode);
}

/// <summary>What a signaller can see of a train.</summary>
internal interface IWhereabouts
{
    /// <summary>The position of its head at present.</summary>
    long Position { get; }

    /// <summary>The tick at which its present or latest stand ends.</summary>
    long ReadyAt { get; }
}
