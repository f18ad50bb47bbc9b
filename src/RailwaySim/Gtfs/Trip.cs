using RailwaySim.Formats.Text;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>A place where trains call: a parent station with all its platforms, or a stop without one.</summary>
internal sealed class Station(string id, string name, Location? location)
{
    public string Id { get; } = id;

    public string Name { get; set; } = name;

    public Location? Location { get; } = location;

    /// <summary>Its place among the stations that are served, once they are known.</summary>
    public int Index { get; set; } = -1;
}

/// <param name="ShapeKm">The distance from the call before, along the trip's shape.</param>
internal sealed record Call(Station Station, SimTime? Arrival, SimTime? Departure, double? ShapeKm = null);

/// <summary>One train of the day. It has two calls or more, and a time at the first.</summary>
internal sealed record Trip(string Name, Mode Mode, List<Call> Calls)
{
    public SimTime Departure => Calls[0].Departure!.Value;

    public IEnumerable<(Call From, Call To)> Hops => Calls.Zip(Calls.Skip(1));
}

/// <summary>Counts what an import left out or had to mend, to tell the user.</summary>
internal sealed class Remarks
{
    private readonly OrderedDictionary<string, int> counts = [];

    public IEnumerable<string> Lines => counts.Select(remark => $"{remark.Key}: {NumberText.Show(remark.Value, "#,0")}");

    public void Count(string remark, int times = 1)
    {
        if (times > 0)
        {
            counts[remark] = counts.GetValueOrDefault(remark) + times;
        }
    }
}
