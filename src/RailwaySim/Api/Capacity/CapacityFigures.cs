using RailwaySim.Capacity;
using RailwaySim.Capacity.Reports;

namespace RailwaySim.Api;

/// <summary>Two trains that need the same stretch of track at once, if each keeps its times.</summary>
public sealed class TrainConflict
{
    private readonly TimetableConflict conflict;

    internal TrainConflict(TimetableConflict conflict) => this.conflict = conflict;

    /// <summary>The name of the train that has the track first.</summary>
    public string First => conflict.First.Name;

    /// <summary>The name of the other train.</summary>
    public string Second => conflict.Second.Name;

    /// <summary>The track that both need.</summary>
    public string Place => conflict.Place;

    /// <summary>When the conflict begins.</summary>
    public ClockTime Start => conflict.From.ToClock();

    /// <summary>When it ends.</summary>
    public ClockTime End => conflict.To.ToClock();

    /// <summary>The longest time for which both need any one block.</summary>
    public TimeSpan Overlap => conflict.Depth.ToSpan();

    /// <summary>The conflict in a sentence.</summary>
    public override string ToString() => CapacityWording.Of(conflict);
}

/// <summary>How closely one train can follow another onto a line, and run along it unhindered.</summary>
public sealed class TrainHeadway
{
    private readonly Headway headway;

    internal TrainHeadway(Headway headway) => this.headway = headway;

    /// <summary>The name of the train in front.</summary>
    public string Leader => headway.Leader.Train.Name;

    /// <summary>The name of the train behind.</summary>
    public string Follower => headway.Follower.Train.Name;

    /// <summary>The least interval at which the two can enter the line.</summary>
    public TimeSpan Least => headway.Least.ToSpan();

    /// <summary>What the timetable has to spare over that. It is negative for a conflict.</summary>
    public TimeSpan Buffer => headway.Buffer.ToSpan();

    /// <summary>The block that decides it. Null for two trains that share none.</summary>
    public string? Place => headway.Place?.ToString();
}

/// <summary>How much of a window the trains on a line take up, when they are pushed together as UIC Code 406 has it.</summary>
public sealed class LineUse
{
    internal LineUse(LineCapacity line, LineOccupancy occupancy)
    {
        Line = LineChoice.NamesOn(line.Line);
        Window = new TimeWindow(occupancy.Window.From.ToClock(), occupancy.Window.To.ToClock());
        TrainCount = occupancy.Compression.Runs.Count;
        Occupied = occupancy.Compression.Occupied.ToSpan();
    }

    /// <summary>The names of the nodes on the line, in order.</summary>
    public IReadOnlyList<string> Line { get; }

    /// <summary>The window.</summary>
    public TimeWindow Window { get; }

    /// <summary>How many trains enter the line in it.</summary>
    public int TrainCount { get; }

    /// <summary>The time that they take up.</summary>
    public TimeSpan Occupied { get; }

    /// <summary>That time as a share of the window. It is above 1 if the trains do not fit.</summary>
    public double Share => Occupied / (Window.End - Window.Start);
}
