namespace RailwaySim.Viewer.Traffic.Answers;

/// <summary>The time-distance diagram of a line. Points are seconds and kilometres in turn.</summary>
/// <param name="Blocks">The timetable's blocking times. They and its conflicts are empty unless they are asked for.</param>
internal sealed record Diagram(
    List<int> Nodes,
    List<double> Km,
    List<DiagramPath> Paths,
    List<DiagramStand> Stands,
    List<DiagramEvent> Events,
    List<DiagramEvent> Blocks,
    List<DiagramEvent> Conflicts
);

internal sealed record DiagramPath(int Train, List<double> Points);

internal sealed record DiagramStand(bool IsWait, string Reason, List<double> Points);

/// <param name="Points">Two opposite corners of the area that it covers.</param>
internal sealed record DiagramEvent(string Title, List<double> Points);
