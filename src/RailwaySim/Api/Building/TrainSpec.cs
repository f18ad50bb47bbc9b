namespace RailwaySim.Api;

/// <summary>
/// A train as a planner asks for it. It never changes: <c>with</c> and its methods give a new one, so one can serve as a pattern.
/// </summary>
/// <remarks>
/// A name may hold anything but a double quote or a control character. Times are rounded up to whole seconds.
/// Whether the train fits the railway is checked when it is added to one.
/// </remarks>
public sealed record TrainSpec
{
    /// <summary>A train that takes the quickest path between two stations, and does not stop on the way.</summary>
    public TrainSpec(string name, StockSpec stock, string from, string to, ClockTime departure)
    {
        Name = name;
        Stock = stock;
        From = from;
        To = to;
        Departure = departure;
    }

    /// <summary>What results call it.</summary>
    public string Name
    {
        get;
        init => field = Checked(value);
    }

    /// <summary>Its rolling stock.</summary>
    public StockSpec Stock
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    }

    /// <summary>The station at which it starts.</summary>
    public string From
    {
        get;
        init => field = Checked(value);
    }

    /// <summary>The station at which it ends.</summary>
    public string To
    {
        get;
        init => field = Checked(value);
    }

    /// <summary>When it is to leave.</summary>
    public ClockTime Departure { get; init; }

    /// <summary>
    /// The least time that it stands at a call. If this is above zero and the train is given no calls, it calls at every station.
    /// </summary>
    public TimeSpan Dwell { get; init; }

    /// <summary>The delay of a train of priority <c>p</c> counts 1 + <c>p</c> times. A negative one counts less.</summary>
    public int Priority { get; init; }

    /// <summary>The kind of service, such as <c>Freight</c>, by which a rule or a Variation line can pick trains.</summary>
    public string? Kind
    {
        get;
        init => field = value is null ? null : Checked(value);
    }

    /// <summary>Whether it drives just fast enough to keep its times, instead of as fast as it can.</summary>
    public bool DrivesToTime { get; init; }

    /// <summary>The share by which its running times are longer while it is on time: 0.05 for 5 %.</summary>
    public double Margin { get; init; }

    private string? ViaNodes { get; init; }

    /// <summary>The lines under its own, each after a line end.</summary>
    private string LinesBelow { get; init; } = "";

    /// <summary>The same train, routed through one more node.</summary>
    public TrainSpec Via(string node) =>
        this with
        {
            ViaNodes = ViaNodes is null ? Words.Name(node) : $"{ViaNodes},{Words.Name(node)}",
        };

    /// <summary>
    /// The same train with one more call. Calls are given in the order of the journey, and the last may be at the destination.
    /// The route leads through every call, so one off the direct way makes the train go there, and reverse if need be.
    /// </summary>
    /// <param name="arrival">When it is due, if the timetable says.</param>
    /// <param name="departure">The time before which it does not leave, if the timetable says.</param>
    /// <param name="platform">On a track plan, the platform that it must use.</param>
    public TrainSpec CallingAt(string station, ClockTime? arrival = null, ClockTime? departure = null, string? platform = null) =>
        And(
            $"Stop {Words.Name(station)} {Words.Time(arrival)} {Words.Time(departure)}"
                + Words.Option("platform", platform is null ? null : Words.Name(platform))
        );

    /// <summary>The same train with a passing time, for which it is not early.</summary>
    public TrainSpec Passing(string node, ClockTime time) => And($"Pass {Words.Name(node)} {Words.Time(time)}");

    /// <summary>The same train, whose vehicles go on to work another.</summary>
    /// <param name="turnaround">The least time from this train's arrival to the other's departure.</param>
    /// <param name="isStabled">Whether the vehicles leave the platform in between.</param>
    public TrainSpec ThenWorking(string train, TimeSpan turnaround, bool isStabled = false) =>
        And($"Next {Words.Name(train)} turn={Words.Duration(turnaround)}{(isStabled ? " stabled" : "")}");

    /// <summary>The same train, which holds at a station for the passengers of another.</summary>
    /// <param name="changeTime">How long after the feeder's arrival it may leave.</param>
    /// <param name="longestWait">For how long it holds before it gives the connection up.</param>
    public TrainSpec WaitingFor(string feeder, string station, TimeSpan changeTime, TimeSpan longestWait) =>
        And(
            $"Connection {Words.Name(feeder)} {Words.Name(station)} {Words.Duration(changeTime)}"
                + Words.Option("wait", Words.Duration(longestWait))
        );

    /// <summary>Its lines in a train file.</summary>
    public override string ToString() =>
        $"{Words.Name(Name)} {Stock.Fields} {Words.Name(From)} {Words.Name(To)} {Words.Time(Departure)} {Words.Duration(Dwell)}"
        + Stock.Options
        + Words.Option("via", ViaNodes)
        + Words.Option("priority", Priority == 0 ? null : Priority)
        + Words.Option("kind", Kind is null ? null : Words.Name(Kind))
        + Words.Option("driving", DrivesToTime ? "timed" : null)
        + Words.Option("margin", Margin == 0 ? null : 100 * Margin)
        + LinesBelow;

    private static string Checked(string name)
    {
        Words.Name(name);
        return name;
    }

    private TrainSpec And(string line) => this with { LinesBelow = $"{LinesBelow}\n  {line}" };
}
