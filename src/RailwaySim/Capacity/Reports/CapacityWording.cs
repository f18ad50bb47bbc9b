using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Reports;

/// <summary>The words for capacity, the same on the terminal and in the report.</summary>
internal static class CapacityWording
{
    public static readonly string[] HeadwayHeadings =
    [
        "Leader",
        "Follower",
        "At",
        "Interval>",
        "Headway>",
        "Buffer>",
        "Decided by",
    ];

    public static readonly string[] LimitHeadings = ["UIC 406 limits", "Suburban line", "Mixed or high-speed line"];

    // The limits of the code's edition of 2013, in percent.
    public const double SuburbanPeak = 85;
    public const double SuburbanDay = 70;
    public const double MixedPeak = 75;
    public const double MixedDay = 60;

    /// <summary>A window up to this long is taken as a peak, and a longer one as the day.</summary>
    private static readonly SimTime LongestPeak = SimTime.FromMinutes(180);

    /// <summary>In seconds. A headway is never rounded down, because trains at that interval would conflict.</summary>
    /// <param name="parts">Into how many parts a second is divided.</param>
    public static double RoundedUp(SimTime time, int parts) => Math.Ceiling((time.Seconds - 1e-5) * parts) / parts + 0.0;

    public static string Percent(double percent) => $"{NumberText.Show(percent, "0.0")} %";

    public static string Of(Window window) => $"{Time(window.From)} to {Time(window.To)}";

    public static string Time(SimTime time) => TimeText.TimeOfDay(SimTime.Max(SimTime.Zero, time));

    public static string Of(SignallingSystem system)
    {
        string?[] parts =
        [
            SignallingReader.WordFor(system.Kind),
            Figure("setup", system.Setup.Seconds, "s"),
            Figure("sight", system.Sight.Seconds, "s"),
            Figure("release", system.Release.Seconds, "s"),
            Figure("overlap", system.Overlap.Metres, "m"),
            Figure("distant signals", system.Kind == SignallingKind.TwoAspect ? system.Distant.Metres : 0, "m"),
            Figure("steps", system.LongestBlock?.Metres ?? 0, "m"),
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    public static string Of(TimetableConflict conflict)
    {
        string depth = Seconds(RoundedUp(conflict.Depth, parts: 1));
        return conflict.IsFullStation
            ? $"{conflict.Second.Name} finds no free platform at {conflict.Place} until {conflict.First.Name} has left"
            : $"{conflict.Second.Name} needs {conflict.Place} while {conflict.First.Name} has it; "
                + $"they overlap by up to {depth} a block";
    }

    public static string Summary(LineCapacity line)
    {
        int opposing = line.Runs.Count(run => !run.IsForward);
        return $"{line.Name}, {NumberText.Show(line.Line.Route.Length.Kilometres, "#,0.#")} km, {Of(line.Window)}: "
            + Wording.Count(line.Runs.Count, "train")
            + (opposing > 0 ? $", {NumberText.Show(opposing, "#,0")} of them the other way on single track" : "");
    }

    /// <summary>Why the occupancy may say less than it seems to.</summary>
    public static IEnumerable<string> Caveats(LineCapacity line, List<TimetableConflict> conflicts)
    {
        if (line.Runs.Count == 0)
        {
            yield return "No train enters the line in this window. On double track, only the direction from A to B counts.";
        }

        if (line.Occupancy.Compression.KeepsConflicts)
        {
            yield return "Some trains still overlap when pushed together, as they meet where they cannot cross. "
                + "Without those conflicts, the occupancy would be higher.";
        }

        IEnumerable<string> full = conflicts
            .Where(conflict => conflict.IsFullStation && line.Window.Has(conflict.From))
            .Select(conflict => conflict.Place);
        if (full.Intersect(line.Line.Route.Nodes.Select(node => node.Name)).ToList() is [_, ..] stations)
        {
            yield return "The occupancy is that of the track between stations. "
                + $"It leaves out that {string.Join(" and ", stations)} cannot take all the trains.";
        }
    }

    public static string Compressed(LineOccupancy occupancy) =>
        $"Pushed together, they take {TimeText.Brief(occupancy.Compression.Occupied)} "
        + $"of {TimeText.Brief(occupancy.Window.Length)}";

    public static string[] CellsOf(Headway headway)
    {
        double interval = Math.Round(headway.Timetabled.Seconds);
        double least = RoundedUp(headway.Least, parts: 1);
        return
        [
            headway.Leader.Train.Name,
            headway.Follower.Train.Name,
            Time(headway.Follower.Enters),
            Seconds(interval),
            Seconds(least),
            Seconds(interval - least),
            headway.Place?.ToString() ?? "no block in common",
        ];
    }

    /// <summary>The occupancy of the window, and of its busiest hour, each against the limits that apply to it.</summary>
    public static IEnumerable<string[]> LimitRows(LineCapacity line)
    {
        if (line.BusiestHour is { } hour)
        {
            yield return LimitRow($"Busiest hour, from {Time(hour.Window.From)}", hour.Percent, isPeak: true);
        }

        bool isPeak = line.Window.Length <= LongestPeak;
        yield return LimitRow(isPeak ? "Window, as a peak" : "Window, as the day", line.Occupancy.Percent, isPeak);
    }

    private static string[] LimitRow(string period, double percent, bool isPeak) =>
        [
            $"{period}: {Percent(percent)}",
            Against(percent, isPeak ? SuburbanPeak : SuburbanDay),
            Against(percent, isPeak ? MixedPeak : MixedDay),
        ];

    private static string Against(double percent, double limit) =>
        $"{(Math.Round(percent, 1) > limit ? "over" : "within")} {NumberText.Show(limit)} %";

    private static string Seconds(double seconds) => $"{NumberText.Show(seconds, "#,0")} s";

    private static string? Figure(string name, double value, string unit) =>
        value == 0 ? null : $"{name} {NumberText.Show(value, "#,0.###")} {unit}";
}
