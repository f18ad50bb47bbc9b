using RailwaySim.Capacity.Slots;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Reports;

/// <summary>What <c>slot</c> prints.</summary>
internal static class SlotText
{
    private const int MostNamed = 10;

    public static void Write(TextWriter writer, TrainSlot slot, int room)
    {
        Service train = slot.Train.Asked.Service;
        writer.WriteLine(
            $"{train.Name} leaves {train.From} at {TimeText.TimeOfDay(slot.Departure)}, "
                + $"and arrives at {train.To} at {TimeText.TimeOfDay(slot.Arrival)}."
        );
        bool hasPlatforms = slot.Points.Exists(point => point.Stop.Platform is not null);
        var table = new TextTable("Node", "Arrives", "Leaves", hasPlatforms ? "Platform" : "", "Waits>");
        foreach ((Stop stop, SimTime wait) in slot.Points)
        {
            string waits = wait > SimTime.Zero ? TimeText.Brief(wait) : "";
            table.Add(
                stop.Node.Name,
                stop.IsPass ? "passes" : Time(stop.Arrival),
                Time(stop.Departure),
                stop.Platform ?? "",
                waits
            );
        }

        table.WriteTo(writer, room);
        writer.WriteLine(Loss(slot));
    }

    /// <param name="inTheWay">The names of the trains that it would meet.</param>
    public static string NoSlot(Service train, Window? window, List<string> inTheWay)
    {
        string when = window is { } given
            ? $"from {CapacityWording.Of(given)}"
            : $"from {TimeText.TimeOfDay(train.Departure)} on";
        string more = inTheWay.Count > MostNamed ? $" and {NumberText.Show(inTheWay.Count - MostNamed, "#,0")} more" : "";
        string why =
            inTheWay.Count == 0 ? "a closure bars its route" : $"in its way: {string.Join(", ", inTheWay.Take(MostNamed))}{more}";
        return $"Train '{train.Name}' has no slot that leaves {when}; {why}";
    }

    /// <summary>Null if the other trains will keep their order.</summary>
    public static string? Caveat(IEnumerable<Itinerary> others, bool haveConflicts)
    {
        int untimed = others.Count(train => !train.Service.Stops.Any(stop => (stop.Arrival ?? stop.Departure) is not null));
        string? reason =
            haveConflicts ? "The other trains have conflicts"
            : untimed > 0 ? $"{NumberText.Show(untimed, "#,0")} of the other trains {(untimed == 1 ? "has" : "have")} no times"
            : null;
        return reason is null ? null : $"{reason}, so the signaller may still reorder them";
    }

    private static string Time(SimTime? time) => time is { } known ? TimeText.TimeOfDay(known) : "";

    private static string Loss(TrainSlot slot)
    {
        SimTime atStart = slot.Departure - slot.Earliest;
        SimTime onTheWay = SimTime.Max(SimTime.Zero, slot.Arrival - slot.Departure - slot.Alone);
        int waits = slot.Points.Count(point => point.Wait > SimTime.Zero);
        string alone = $"against running alone, which takes {TimeText.Brief(slot.Alone)}";
        string when =
            onTheWay == SimTime.Zero
                ? "all of it before it starts"
                : $"{TimeText.Brief(atStart)} before it starts, and {TimeText.Brief(onTheWay)} on the way, "
                    + $"with {Wording.Count(waits, "wait")}";
        return atStart + onTheWay == SimTime.Zero
            ? $"It loses nothing {alone}."
            : $"It loses {TimeText.Brief(atStart + onTheWay)} {alone}: {when}.";
    }
}
