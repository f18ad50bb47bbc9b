using RailwaySim.Disruptions;
using RailwaySim.Paths;
using RailwaySim.Paths.Blocks;
using RailwaySim.Paths.Times;
using RailwaySim.Signalling.Rules;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>A checked model: all that a run needs but its settings. Runs never change it.</summary>
internal sealed record TrafficModel(Network Network, IReadOnlyList<Itinerary> Itineraries, EventPlan Events)
{
    /// <param name="timestep">The tick with which to time the paths; null if they need no times.</param>
    public ITrackModel Compile(SimTime? timestep) =>
        Network is IHasTrackModel plan
            ? plan.Compile(timestep)
            : new BlockModel(Network, timestep is { } tick ? new PathTimer(tick) : null);
}

/// <param name="Reroutes">Whether trains go round closures by other routes.</param>
internal sealed record RunSettings(ulong Seed, SimTime Timestep, Order Order = Order.LookAhead, bool Reroutes = false)
{
    /// <summary>
    /// A caller's rule for who goes first, under <see cref="Order.Timetable"/>. It is internal so that the record does not print
    /// it, because the identity of a study is made from that text.
    /// </summary>
    internal Predicate<SafeSwap>? OwnRule { get; init; }
}
