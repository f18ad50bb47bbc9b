namespace RailwaySim.Api;

/// <summary>The settings of a <see cref="CapacityAnalysis"/>.</summary>
public sealed record CapacityOptions
{
    /// <summary>Nodes that the line runs through, by the quickest path. Without them, the line is the busiest route.</summary>
    public IReadOnlyList<string>? Line { get; init; }

    /// <summary>Only the trains that enter the line in this window count for it. Without one, all do.</summary>
    public TimeWindow? Window { get; init; }

    /// <inheritdoc cref="RunOptions.Timestep"/>
    public TimeSpan Timestep { get; init => field = TimeConversions.CheckTimestep(value); } = TimeSpan.FromSeconds(1);
}
