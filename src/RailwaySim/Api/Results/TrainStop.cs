using RailwaySim.Formats.Reports;

namespace RailwaySim.Api;

/// <summary>A train's times at its origin, a call, a timed passing point or its destination.</summary>
public sealed class TrainStop
{
    internal TrainStop(TrainRun train, string node, bool isPass, StopTimes times)
    {
        Train = train;
        Node = node;
        IsPass = isPass;
        DueArrival = times.DueArrival?.ToClock();
        Arrival = times.Arrival?.ToClock();
        DueDeparture = times.DueDeparture?.ToClock();
        Departure = times.Departure?.ToClock();
    }

    /// <summary>The train.</summary>
    public TrainRun Train { get; }

    /// <summary>The name of the station or junction.</summary>
    public string Node { get; }

    /// <summary>Whether the train only passes. Its arrival and its departure are then the same.</summary>
    public bool IsPass { get; }

    /// <summary>The timetable's arrival, if it has one.</summary>
    public ClockTime? DueArrival { get; }

    /// <summary>When the train arrived. Null at its origin, and if it has not got here.</summary>
    public ClockTime? Arrival { get; }

    /// <summary>The timetable's departure, if it has one.</summary>
    public ClockTime? DueDeparture { get; }

    /// <summary>When the train left. Null at its destination, and if it has not left.</summary>
    public ClockTime? Departure { get; }

    /// <summary>How late it arrived, if both times are known.</summary>
    public TimeSpan? ArrivalDelay => Arrival - DueArrival;

    /// <summary>How late it left, if both times are known.</summary>
    public TimeSpan? DepartureDelay => Departure - DueDeparture;
}
