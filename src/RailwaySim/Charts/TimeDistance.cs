namespace RailwaySim.Charts;

/// <summary>What a time-distance diagram shows. A point's X is in seconds from the first midnight, and its Y in kilometres along the line.</summary>
internal sealed record TimeDistance(DiagramLine Line, string Note, List<TrainPath> Paths, List<Stand> Stands, List<EventArea> Events);

/// <summary>One unbroken run of a train along the line.</summary>
internal sealed record TrainPath(int TrainIndex, string Name, List<Point> Points);

/// <summary>A part of a train's path in which it waited for track, or was held by an event.</summary>
internal sealed record Stand(bool IsWait, string Reason, List<Point> Points);

internal sealed record EventArea(string Title, string Detail, Point From, Point To);
