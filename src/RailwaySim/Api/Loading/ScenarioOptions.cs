namespace RailwaySim.Api;

/// <summary>What a <see cref="Scenario"/> is loaded with, besides its network and its trains.</summary>
public sealed record ScenarioOptions
{
    /// <summary>More events, in the form of those in a network file.</summary>
    public InputText? Events { get; init; }

    /// <summary>
    /// The stock files that train lines may name. Without it, trains from a file may name those in that file's folder, and any
    /// other trains may name none.
    /// </summary>
    public StockFiles? StockFiles { get; init; }

    /// <summary>Whether a run that has a seed draws random events. It does unless this is set to false.</summary>
    public bool HasRandomEvents { get; init; } = true;

    /// <summary>Whether routes are found by A* instead of Dijkstra's search. Both find a route of the same cost.</summary>
    public bool RoutesByAStar { get; init; }

    /// <summary>
    /// Whether to accept a train file without trains, to add trains to a run or to search slots on an empty line.
    /// </summary>
    public bool MayHaveNoTrains { get; init; }
}
