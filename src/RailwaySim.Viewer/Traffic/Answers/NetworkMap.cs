namespace RailwaySim.Viewer.Traffic.Answers;

// The answers name trains, nodes, rails and the parts of a plan by index. Times are seconds from the first midnight.

/// <summary>What stays the same until the railway is changed.</summary>
/// <param name="Plan">Null for a network file.</param>
internal sealed record NetworkMap(
    string Title,
    int Edition,
    bool IsGeographic,
    List<NodeInfo> Nodes,
    List<RailInfo> Rails,
    List<string> Trains,
    double Start,
    double Timestep,
    double End,
    PlanInfo? Plan
);

/// <param name="Ends">How many trains start or end here.</param>
internal sealed record NodeInfo(string Name, bool IsJunction, bool IsRetired, int Ends, double? X, double? Y);

internal sealed record RailInfo(int A, int B, double Km, double Limit, int Tracks, bool IsRetired);

/// <summary>A track plan as it is drawn. A line is x and y in turn, in kilometres east and south.</summary>
/// <param name="Rails">For each rail of the layout, the pieces between its two stations.</param>
internal sealed record PlanInfo(
    bool IsSchematic,
    bool CreditsOpenStreetMap,
    bool ShowsCaution,
    List<PieceInfo> Pieces,
    List<SwitchInfo> Switches,
    List<SignalInfo> Signals,
    List<PlatformInfo> Platforms,
    List<List<int>> Rails
);

/// <summary>Plain track between two signals, detectors or switches.</summary>
/// <param name="Name">The id of its track, or of the crossing or slip that it lies in.</param>
internal sealed record PieceInfo(string Name, double Metres, bool IsCrossing, double[] Line);

/// <summary>The lines of both legs start at the switch.</summary>
internal sealed record SwitchInfo(string Name, double[] Straight, double[] Branch);

/// <param name="Line">The track beside it, which ends at the signal and runs the way of the trains that obey it.</param>
internal sealed record SignalInfo(string Name, bool IsBufferStop, double[] Line);

internal sealed record PlatformInfo(int Node, string Id, double[] Line);
