using RailwaySim.Signalling.Rules;

namespace RailwaySim.Api;

/// <summary>Two trains that need the same track, and may safely have it in either order.</summary>
public sealed class Contest
{
    internal Contest(SafeSwap swap)
    {
        Time = swap.Now.ToClock();
        Place = swap.Place.ToString();
        First = new Contender(swap.First);
        Second = new Contender(swap.Second);
        AddedDelay = TimeConversions.SpanOfSeconds(swap.AddedCost);
    }

    /// <summary>The time on the clock.</summary>
    public ClockTime Time { get; }

    /// <summary>The node or the rail at which the second train would wait.</summary>
    public string Place { get; }

    /// <summary>The train that goes first if nothing is changed.</summary>
    public Contender First { get; }

    /// <summary>The train that waits if nothing is changed.</summary>
    public Contender Second { get; }

    /// <summary>
    /// What the swap is forecast to add to the delay of all trains, each weighted by its priority. It is negative for a gain.
    /// </summary>
    public TimeSpan AddedDelay { get; }
}

/// <summary>
/// One train of a <see cref="Contest"/>. Its arrivals are those at its destination, forecast with no further swap.
/// </summary>
public sealed class Contender
{
    internal Contender(Rival rival)
    {
        Number = rival.Train.TrainIndex + 1;
        Name = rival.Train.Itinerary.Service.Name;
        Kind = rival.Train.Itinerary.Service.Kind;
        Priority = rival.Train.Itinerary.Service.Priority;
        AskingSince = rival.Train.IsAsking ? rival.Train.AskedAt.ToClock() : null;
        DueArrival = rival.Due.ToClock();
        ArrivalIfKept = rival.IfKept.ToClock();
        ArrivalIfSwapped = rival.IfSwapped.ToClock();
    }

    /// <inheritdoc cref="TrainRun.Number"/>
    public int Number { get; }

    /// <inheritdoc cref="TrainSpec.Name"/>
    public string Name { get; }

    /// <inheritdoc cref="TrainSpec.Kind"/>
    public string? Kind { get; }

    /// <inheritdoc cref="TrainSpec.Priority"/>
    public int Priority { get; }

    /// <summary>Since when it has been asking for its next piece of track. Null if it needs none yet.</summary>
    public ClockTime? AskingSince { get; }

    /// <inheritdoc cref="TrainRun.DueArrival"/>
    public ClockTime DueArrival { get; }

    /// <summary>When it arrives if the order is kept.</summary>
    public ClockTime ArrivalIfKept { get; }

    /// <summary>When it arrives if the two swap.</summary>
    public ClockTime ArrivalIfSwapped { get; }
}
