using RailwaySim.Disruptions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>Something that disturbs trains, to be added to a scenario or to a run. Without an end it lasts for ever.</summary>
public sealed record EventSpec
{
    private readonly string line;

    private EventSpec(string line) => this.line = line;

    /// <summary>Every train that reaches a node must stop there for so long.</summary>
    public static EventSpec SignalFailure(string node, TimeSpan stop, ClockTime start, ClockTime? end = null) =>
        new($"SignalFailure {Words.Name(node)} {Words.Duration(stop)} {Period(start, end)}");

    /// <summary>Trains that call at a station stand so much longer.</summary>
    public static EventSpec StationDelay(string station, TimeSpan extraStop, ClockTime start, ClockTime? end = null) =>
        new($"StationDelay {Words.Name(station)} {Words.Duration(extraStop)} {Period(start, end)}");

    /// <summary>Works lower the limit between two nodes.</summary>
    /// <param name="speedFactor">The share of the limit that is left, from 0 to 1.</param>
    public static EventSpec TrackWorks(string from, string to, double speedFactor, ClockTime start, ClockTime? end = null) =>
        new($"TrackMaintenance {Words.Name(from)} {Words.Name(to)} {Words.Number(speedFactor)} {Period(start, end)}");

    /// <summary>No train may enter the line between two nodes.</summary>
    /// <param name="track">The only track that is closed: its number from 1 or, on a track plan, its id.</param>
    public static EventSpec Closure(string from, string to, ClockTime start, ClockTime? end = null, string? track = null) =>
        new(TrackWorks(from, to, 0, start, end).line + Words.Option("track", track is null ? null : Words.Name(track)));

    /// <summary>Weather lowers the limit and adds friction on the rails around a node.</summary>
    /// <param name="speedFactor">The share of the limit that is left, from 0 to 1.</param>
    /// <param name="extraFriction">What is added to the friction of each train.</param>
    public static EventSpec Weather(
        string name,
        string centre,
        Length radius,
        double speedFactor,
        double extraFriction,
        ClockTime start,
        ClockTime? end = null
    ) =>
        new(
            $"Weather {Words.Name(name)} {Words.Name(centre)} {Words.Number(radius.Kilometres)} {Words.Number(speedFactor)} "
                + $"{Words.Number(extraFriction)} {Period(start, end)}"
        );

    /// <summary>Each train that reaches a node is held with some probability, in a run that has a seed.</summary>
    public static EventSpec Hazard(string name, string node, double probability, TimeSpan hold) =>
        new($"Event {Words.Name(name)} {Words.Number(probability)} {Words.Duration(hold)} {Words.Name(node)}");

    /// <summary>Any one line of an events file, such as a Rate or a Variation line. It is checked when it is added.</summary>
    public static EventSpec FromLine(string line) => new(Words.OneLine(line));

    /// <summary>Its line in an events file.</summary>
    public override string ToString() => line;

    /// <exception cref="InputException">It does not fit the reader's network. The faults quote no line.</exception>
    internal EventPlan ReadWith(EventReader reader, SimTime now)
    {
        var faults = new FaultList();
        reader.ReadOne(new Line(null, null, line.AsMemory().Trim(), faults) { Now = now });
        return faults.Count == 0
            ? reader.Plan
            : throw new InputException([.. faults.All.Select(fault => fault with { Content = null })]);
    }

    private static string Period(ClockTime start, ClockTime? end) =>
        end is null ? Words.Time(start) : $"{Words.Time(start)} {Words.Time(end)}";
}
