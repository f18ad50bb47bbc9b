using RailwaySim.Capacity.Reports;
using RailwaySim.Capacity.Slots;

namespace RailwaySim.Api;

/// <summary>The timetable that has been found for a new train.</summary>
public sealed class Slot
{
    internal Slot(TrainSlot found, bool othersHaveConflicts)
    {
        Found = found;
        Warning =
            found.IsProven || othersHaveConflicts
                ? null
                : $"The track is free for {Train}, but in a trial run the signaller made a train wait";
    }

    /// <summary>The name of the train.</summary>
    public string Train => Found.Train.Asked.Service.Name;

    /// <summary>When it leaves its origin.</summary>
    public ClockTime Departure => Found.Departure.ToClock();

    /// <summary>When it reaches its destination.</summary>
    public ClockTime Arrival => Found.Arrival.ToClock();

    /// <summary>How long its journey would take on an empty railway.</summary>
    public TimeSpan TimeAlone => Found.Alone.ToSpan();

    /// <summary>Whether a run of the whole day has shown that it delays no train.</summary>
    public bool IsProven => Found.IsProven;

    /// <summary>A sentence without its full stop if that run has shown the opposite, or else null.</summary>
    public string? Warning { get; }

    /// <summary>Its times at each node of its route.</summary>
    public IReadOnlyList<SlotTime> Times => field ??= [.. Found.Points.Select(point => new SlotTime(point))];

    internal TrainSlot Found { get; }

    /// <summary>Writes its times for people, and what it loses against running alone.</summary>
    /// <param name="width">The columns that the table should fit in.</param>
    public void WriteSummary(TextWriter writer, int width = int.MaxValue)
    {
        ArgumentNullException.ThrowIfNull(writer);
        SlotText.Write(writer, Found, width);
    }
}

/// <summary>A new train at one node of its route.</summary>
public sealed class SlotTime
{
    private readonly SlotPoint point;

    internal SlotTime(SlotPoint point) => this.point = point;

    /// <inheritdoc cref="TrainStop.Node"/>
    public string Node => point.Stop.Node.Name;

    /// <inheritdoc cref="TrainStop.IsPass"/>
    public bool IsPass => point.Stop.IsPass;

    /// <summary>When it arrives. Null at its origin.</summary>
    public ClockTime? Arrival => point.Stop.Arrival?.ToClock();

    /// <summary>When it leaves. Null at its destination.</summary>
    public ClockTime? Departure => point.Stop.Departure?.ToClock();

    /// <summary>On a track plan, the platform that it uses.</summary>
    public string? Platform => point.Stop.Platform;

    /// <summary>For how much longer it stands than it has to.</summary>
    public TimeSpan Wait => point.Wait.ToSpan();
}
