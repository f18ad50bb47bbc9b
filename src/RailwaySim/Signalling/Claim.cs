using RailwaySim.Track;

namespace RailwaySim.Signalling;

internal enum ClaimKind : byte
{
    Block,
    Platform,
    Junction,
}

/// <summary>One piece of track held by one train.</summary>
/// <param name="Index">The leg of a block, or the node of a platform or junction, on the train's route.</param>
/// <param name="Block">Counted from 0 in the direction of travel.</param>
internal readonly record struct Claim(ClaimKind Kind, int Index, short Track = 0, short Block = 0)
{
    public long StartOn(Route route) =>
        route.Offsets[Index] + (Kind == ClaimKind.Block ? route.Rails[Index].EndOfBlocks(Block) : 0);

    public long EndOn(Route route) =>
        route.Offsets[Index] + (Kind == ClaimKind.Block ? route.Rails[Index].EndOfBlocks(Block + 1) : 0);
}
