using System.Runtime.InteropServices;
using RailwaySim.Units;

namespace RailwaySim.Paths;

/// <summary>Something that only one train may have at a time. The track model numbers them from 0.</summary>
internal readonly record struct ResourceId(int Index)
{
    /// <summary>Stands for what never runs out, such as a platform of a station without a limit.</summary>
    public static ResourceId None => new(-1);

    public bool Exists => Index >= 0;

    /// <summary>The resources of a pool have numbers in a row.</summary>
    public ResourceId Unit(int unit) => new(Index + unit);
}

internal enum HoldKind : byte
{
    Block,

    /// <summary>The platform that a train starts from.</summary>
    OriginPlatform,

    /// <summary>The platform at the end of the step.</summary>
    Platform,

    Junction,
    Section,

    /// <summary>No track of its own: it only keeps two movements apart, and results do not show it.</summary>
    Lock,

    /// <summary>The part of a section that is the overlap of a signal. Results do not show it either.</summary>
    OverlapPart,
}

/// <summary>A resource that a train takes with one step of its path, and keeps until its tail is clear.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct Hold
{
    /// <summary>The position of the head at which the tail is clear.</summary>
    public Position FreedAt;

    /// <summary>For a pool, its first unit.</summary>
    public ResourceId Resource;

    public int Step;

    /// <summary>The last step that must be granted before the train can free the resource.</summary>
    public int FreedAfter;

    /// <summary>The seconds from that grant until an unhindered train frees it.</summary>
    public float ClearingSeconds;

    /// <summary>More than 1 for a pool of like resources, of which any one will do.</summary>
    public short Units;

    public HoldKind Kind;

    // Two flags share a byte, because holds are the largest part of a path.
    private byte flags;

    /// <summary>
    /// The unit to take if it is free, 0 or 1. The two directions prefer different ones, so that they seldom wait for each other.
    /// </summary>
    public int PreferredUnit
    {
        readonly get => flags & 1;
        init => flags = (byte)((flags & ~1) | value);
    }

    /// <summary>Whether a train that runs on keeps it until its tail has cleared the overlap beyond it too.</summary>
    public bool HasOverlap
    {
        readonly get => (flags & 2) != 0;
        init => flags = (byte)((flags & ~2) | (value ? 2 : 0));
    }

    public readonly bool IsPool => Units > 1;

    public readonly SimTime Clearing => new((long)(ClearingSeconds * 1e6));
}
