namespace RailwaySim.Motion;

/// <summary>Takes one train to the end of its authority, and never beyond. Units are those of <see cref="Clock"/>.</summary>
internal interface IDriver
{
    /// <summary>Whether the end of the authority would slow the train in this tick.</summary>
    bool NeedsAuthority(long position, long speed, long authority);

    Movement Drive(long position, long speed, long authority);

    /// <summary>The train stands at a platform, with so much of its length left on the rail behind.</summary>
    void DrawUp(int node, long overhang);

    /// <summary>The conditions on the line have changed.</summary>
    void LookAgain();

    DriverState State { get; set; }
}

internal readonly record struct DriverState(int HeadLeg, int TailLeg, int DrawnUpAt, long Overhang);
