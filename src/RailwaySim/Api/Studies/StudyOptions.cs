namespace RailwaySim.Api;

/// <summary>The settings of a <see cref="Study"/>.</summary>
public sealed record StudyOptions
{
    /// <summary>The most days that a study can have.</summary>
    public static long MostDays => 1_000_000_000;

    /// <summary>The most threads that a study can have.</summary>
    public static int MostThreads => 4096;

    /// <summary>How many days to run, each with its own luck.</summary>
    public required long Days
    {
        get;
        init => field = Within(value, MostDays, nameof(Days));
    }

    /// <summary>The seed from which the seed of each day follows.</summary>
    public required ulong Seed { get; init; }

    /// <inheritdoc cref="RunOptions.Timestep"/>
    public TimeSpan Timestep
    {
        get;
        init => field = TimeConversions.CheckTimestep(value);
    } = TimeSpan.FromSeconds(1);

    /// <inheritdoc cref="RunOptions.Order"/>
    public TrainOrder Order
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = TrainOrder.LookAhead;

    /// <inheritdoc cref="RunOptions.Reroutes"/>
    public bool Reroutes { get; init; }

    /// <summary>Another railway or timetable to run each day under the same random events. Trains are matched by name.</summary>
    public Scenario? Variant { get; init; }

    /// <summary>
    /// Another order to run each day under: that of the variant if there is one, and else of the same scenario.
    /// </summary>
    public TrainOrder? VariantOrder { get; init; }

    /// <summary>How many days run at once. Without a number, one runs on each core. The results are the same for any.</summary>
    public int? Threads
    {
        get;
        init => field = value is { } count ? (int)Within(count, MostThreads, nameof(Threads)) : null;
    }

    private static long Within(long value, long most, string name)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(value, 1, name);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(value, most, name);
        return value;
    }
}
