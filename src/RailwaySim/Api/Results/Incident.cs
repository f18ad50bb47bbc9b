using RailwaySim.Disruptions;
using RailwaySim.Formats.Reports;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>The kind of an <see cref="Incident"/>. Later releases may add kinds.</summary>
public enum IncidentKind
{
    /// <summary>Calls at a station take longer.</summary>
    StationDelay,

    /// <summary>A line is slowed or closed.</summary>
    TrackMaintenance,

    /// <summary>Every train must stop at a node.</summary>
    SignalFailure,

    /// <summary>The lines around a node are slow or slippery.</summary>
    Weather,

    /// <summary>A chance that holds single trains at a place.</summary>
    Hazard,
}

/// <summary>
/// An event that has happened in a run, whether it was scheduled or drawn. Two are equal if they are the same event.
/// </summary>
public sealed record Incident
{
    private readonly Cause cause;

    internal Incident(Cause cause) => this.cause = cause;

    /// <summary>What kind of event it is.</summary>
    public IncidentKind Kind => cause is Disruption disruption ? (IncidentKind)disruption.Kind : IncidentKind.Hazard;

    /// <summary>What and where, such as <c>Signal failure at Loop</c>.</summary>
    public string Title => Wording.Title(cause);

    /// <summary>What it does to a train, such as <c>a stop of 5m</c>.</summary>
    public string Effect => Wording.Effect(cause);

    /// <summary>When it begins. Null for a hazard, which is always there.</summary>
    public ClockTime? Start => (cause as Disruption)?.Start.ToClock();

    /// <summary>When it ends. Null if it never does.</summary>
    public ClockTime? End => cause is Disruption disruption && disruption.End < SimTime.Never ? disruption.End.ToClock() : null;

    /// <summary>Whether it depends on the seed.</summary>
    public bool IsRandom => cause is not Disruption { IsRandom: false };

    /// <summary>Its title.</summary>
    public override string ToString() => Title;
}

/// <summary>An event as it struck one train.</summary>
public sealed class TrainIncident
{
    internal TrainIncident(TrainRun train, ClockTime time, Incident incident)
    {
        Train = train;
        Time = time;
        Incident = incident;
    }

    /// <summary>The train.</summary>
    public TrainRun Train { get; }

    /// <summary>When it was first affected.</summary>
    public ClockTime Time { get; }

    /// <summary>The event.</summary>
    public Incident Incident { get; }
}
