using RailwaySim.Paths;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Planning.Linking;
using RailwaySim.Trains;

namespace RailwaySim.Planning;

/// <summary>One train's place in the queue for one resource. Numbers start at 1, so that the default is none.</summary>
internal readonly record struct ReservationId(int Index)
{
    public static ReservationId None => default;

    public bool Exists => Index != 0;
}

/// <summary>What the plan knows of one train.</summary>
internal struct PlannedTrain
{
    /// <summary>It may be replaced by one that differs from the first step that is not yet granted.</summary>
    public TrainPath Path;

    /// <summary>How many of its steps have been granted.</summary>
    public int Granted;

    /// <summary>False before the train has been fitted in, and after it has left the network.</summary>
    public bool IsPlanned;

    /// <summary>When the train was last expected to ask for <see cref="ExpectedStep"/>, by what it really did.</summary>
    public PlanTime ExpectedAt;

    public int ExpectedStep;

    /// <summary>Whether it is known to need a line that will be closed for good by the time it gets there.</summary>
    public bool IsBoundForClosure;

    /// <summary>The node that the train must not leave, because it could never arrive and blocks nobody there; or -1.</summary>
    public int KeptAtNode;

    /// <summary>How often a change of order has put another train ahead of it.</summary>
    public int TimesPassedOver;

    /// <summary>When it arrived, or <see cref="PlanTime.Past"/> if it was taken off. Null until then.</summary>
    public PlanTime? LeftAt;

    /// <summary>Whether it has arrived, and its vehicles keep the platform for another train.</summary>
    public bool IsParked;

    // Whether its vehicles are stabled before it and after it though the files do not say so, because they cannot keep the
    // platform.
    public bool StartsStabled;
    public bool EndsStabled;

    /// <summary>One for each of its Connection lines. Null while nothing has happened to any.</summary>
    public ConnectionState[]? Connections;

    // Where its times and reservations lie in the plan's arrays, and how many there is room for.
    public int FirstStep;
    public int FirstReservation;
    public int StepRoom;
    public int ReservationRoom;

    public TrainSchedule Schedule
    {
        readonly get;
        set
        {
            field = value;
            OnTime = value.OnTime;
            HasLinks = value.Links is not null;
        }
    }

    /// <summary>The schedule's. Most trains have none, and that is far cheaper to read here.</summary>
    public OnTimeRun? OnTime { get; private set; }

    /// <summary>Whether the schedule has any. It is copied here for the same reason.</summary>
    public bool HasLinks { get; private set; }

    public readonly Turnaround? TurnaroundAtOrigin => StartsStabled ? null : Schedule.Links?.AtOrigin;

    public readonly Turnaround? TurnaroundAtDestination => EndsStabled ? null : Schedule.Links?.AtDestination;

    public readonly ConnectionState ConnectionOf(ConnectionLink link) => Connections?[link.Number] ?? default;

    public readonly ReservationId ReservationOf(int hold) => new(FirstReservation + hold);
}
