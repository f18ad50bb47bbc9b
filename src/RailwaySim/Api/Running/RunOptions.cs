using RailwaySim.Engine;
using RailwaySim.Formats.Text;

namespace RailwaySim.Api;

/// <summary>The settings of one <see cref="Simulation"/>. One scenario with the same options always gives the same run.</summary>
public sealed record RunOptions
{
    /// <summary>A millisecond.</summary>
    public static TimeSpan ShortestTimestep => TimeConversions.SpanOfSeconds(Limits.ShortestTimestep);

    /// <summary>A minute.</summary>
    public static TimeSpan LongestTimestep => TimeConversions.SpanOfSeconds(Limits.LongestTimestep);

    /// <summary>The seed of the random events. Without one there are none, and only scheduled events happen.</summary>
    public ulong? Seed { get; init; }

    /// <summary>The length of a tick, from a millisecond to a minute. It is a second unless it is set.</summary>
    /// <seealso cref="Scenario.WarningForTimestep"/>
    public TimeSpan Timestep
    {
        get;
        init => field = TimeConversions.CheckTimestep(value);
    } = TimeSpan.FromSeconds(1);

    /// <summary>Who goes first.</summary>
    public TrainOrder Order
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = TrainOrder.LookAhead;

    /// <summary>Whether a train goes round a closure if that brings it to its calls sooner than waiting.</summary>
    public bool Reroutes { get; init; }

    /// <summary>
    /// Whether the run keeps its history, as it does unless this is set to false. Without it a run is quicker and needs less
    /// memory, but has no events to subscribe to, no stops and waits to read, and only its summary and statistics to write.
    /// </summary>
    public bool KeepsHistory { get; init; } = true;

    /// <summary>All but a rule of the caller's own.</summary>
    internal RunSettings ToSettings() => new(Seed ?? 0, Timestep.ToSimTime(), Order.Order, Reroutes);
}
