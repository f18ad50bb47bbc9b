using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Trains;

/// <summary>One train as the planner asks for it, before it has a route.</summary>
/// <param name="Dwell">The least time that it stands at each call on the way.</param>
internal sealed record Service(string Name, Consist Consist, Node From, Node To, SimTime Departure, SimTime Dwell)
{
    public IReadOnlyList<Node> Via { get; init; } = [];

    public int Priority { get; init; }
}
