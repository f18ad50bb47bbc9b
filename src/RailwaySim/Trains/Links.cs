using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Trains;

/// <summary>A Next line: the train's vehicles go on to work another train.</summary>
/// <param name="Turn">The least time from the arrival to that train's departure.</param>
/// <param name="IsStabled">Whether the vehicles leave the platform meanwhile.</param>
internal sealed record NextWorking(string Train, SimTime Turn, bool IsStabled);

/// <summary>A Connection line: the train waits at a node for passengers from another.</summary>
/// <param name="MostWait">It gives up so long after it could otherwise have left.</param>
internal sealed record Connection(string Feeder, Node Node, SimTime Change, SimTime MostWait)
{
    public static readonly SimTime UsualWait = SimTime.FromMinutes(10);
}

/// <summary>A <see cref="NextWorking"/> between two trains, by their indices.</summary>
/// <param name="Vehicle">The train that brings the vehicles.</param>
/// <param name="Number">Which of that train's Next lines it is.</param>
internal sealed record VehicleLink(int Vehicle, int Number, int Train, NextWorking Line);

/// <summary>A <see cref="Connection"/> between two trains, by their indices and those of the node on their routes.</summary>
/// <param name="Number">Which of the waiting train's Connection lines it is.</param>
internal sealed record ConnectionLink(int Train, int Number, int Node, int Feeder, int FeederNode, Connection Line);

/// <summary>
/// Trains whose vehicles stay at one platform from the first arrival to the last departure. With several arrivals, portions join;
/// with several departures, they split.
/// </summary>
/// <param name="Id">From 1.</param>
internal sealed record Turnaround(int Id, List<int> Arriving, List<int> Leaving)
{
    public bool HasPortions => Arriving.Count > 1 || Leaving.Count > 1;
}

/// <summary>All the links that one train has a part in.</summary>
internal sealed class LinksOfTrain
{
    /// <summary>From the trains that bring its vehicles.</summary>
    public List<VehicleLink> Vehicles { get; } = [];

    /// <summary>To the trains that its vehicles work next.</summary>
    public List<VehicleLink> Next { get; } = [];

    public List<ConnectionLink> Awaited { get; } = [];

    public List<ConnectionLink> Fed { get; } = [];

    public Turnaround? AtOrigin { get; set; }

    public Turnaround? AtDestination { get; set; }

    /// <summary>Whether it, or any train that its vehicles go on to work, keeps a platform or is in a connection.</summary>
    public bool BindsOthers { get; set; }
}
