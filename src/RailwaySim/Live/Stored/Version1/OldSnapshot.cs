using RailwaySim.Units;

namespace RailwaySim.Live.Stored.Version1;

// The parts of a version 1 snapshot that later versions do not have, as far as the migration needs them.

internal sealed record OldSnapshot(List<OldTrain> Trains, OldSignalling Signalling);

internal sealed record OldTrain(OldAuthority Authority, OldDriver Driver);

internal sealed record OldDriver(int HeadLeg, int TailLeg, int DrawnUpAt, Length Overhang);

internal sealed record OldAuthority(OldReach Reach, List<OldHeldClaim> Claims);

/// <summary>Where a train's authority ends.</summary>
/// <param name="Leg">The leg of the newest block; -1 until the train enters the network.</param>
/// <param name="HasPlatform">Whether it also has the platform after that leg, which was always granted apart.</param>
internal sealed record OldReach(int Leg, OldClaim LastBlock, bool HasPlatform, bool EndsAtNode);

internal sealed record OldHeldClaim(OldClaim Claim, Position FreedAt);

/// <summary>Has the numbers of <see cref="Paths.ClaimKind"/>.</summary>
internal enum OldClaimKind
{
    Block = 0,
    Platform = 1,
    Junction = 2,
}

internal sealed record OldClaim(OldClaimKind Kind, int Index, short Track, short Block);

/// <param name="Order">Moves that take each train under way to where it blocks nobody. The first move comes last.</param>
internal sealed record OldSignalling(List<OldRequest> Requests, List<OldMove> Order);

internal sealed record OldRequest(int Train, Tick Since);

/// <summary>A train runs up to a node of its route: into its platform, or to a lay-by at the end of the rail before it.</summary>
internal sealed record OldMove(int Train, int Node, bool IsToLayBy);
