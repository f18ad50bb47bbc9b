using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.ModelRailway.Play;

/// <summary>A layout and its trains in words.</summary>
internal static class Reports
{
    private const int MostWarnings = 20;

    public static double Seconds(long tick) => (double)tick / ModelDriver.TicksASecond;

    public static string Time(long tick) => $"{Show(Seconds(tick))} s";

    public static string NameOf(Layout layout, SourceText source) => layout.Title ?? Path.GetFileName(source.Name);

    public static string Summary(Layout layout) =>
        $"{Wording.Count(layout.PieceCount, "piece")}, {Wording.Count(layout.Switches, "switch", "switches")}, {Show(layout.TrackLength, "#,0.0")} in of track";

    public static IEnumerable<string> Warnings(Layout layout) =>
        layout.Warnings.Take(MostWarnings)
            .Select(warning => Diagnostic.Printable($"{warning.Message} ({warning.File}, line {warning.Line})"))
            .Concat(layout.WarningCount > MostWarnings ? [$"There are {Show(layout.WarningCount - MostWarnings, "#,0")} more of these"] : []);

    public static string StateOf(ModelTrain train) => train switch
    {
        { Orders.Mode: Mode.Parked } => "parked",
        { WantsToMove: false } => train.Speed > 0 ? "stopping" : "stopped",
        { Speed: > 0 } => train.Orders.Mode == Mode.Coupling ? "coupling" : "running",
        _ => train.Request.Refusal switch
        {
            null => "starting",
            (Reason.EndOfTrack, _) => "at the end of the track",
            (Reason.RedSemaphore, _) => "at a red semaphore",
            (Reason.OwnTail, _) => "behind its own tail",
            (Reason.LoopFull, _) => "waiting for room on the loop",
            (Reason.Oncoming or Reason.TakingTurns, var other) => $"waiting for oncoming train {other?.Id}",
            (_, var other) => $"waiting for train {other?.Id}",
        },
    };

    public static string? StandOffOn(Table table) => StandOff.On(table) is [_, ..] trains
        ? $"Stand-off: trains {string.Join(", ", trains.Select(train => train.Id))} wait for each other. Reverse one, or throw a switch."
        : null;

    /// <param name="only">Null for all trains.</param>
    public static string Status(Table table, ModelTrain? only = null)
    {
        var rows = new TextTable("Train>", "Cabs>", "Cars>", "in/s>", "State");
        foreach (ModelTrain train in only is null ? table.Trains : [only])
        {
            int cabs = train.Rake.Cars.Count(car => car.IsCab);
            rows.Add($"{train.Id}", $"{cabs}", $"{train.Rake.Cars.Count - cabs}", Show(ModelDriver.InchesASecond(train.Speed), "0.0"), StateOf(train));
        }

        using var text = new StringWriter { NewLine = "\n" };
        text.Write($"After {Time(table.Clock.Now)}: {Wording.Count(table.Tally.TrainsSpawned, "train")} spawned, ");
        text.WriteLine($"{table.Tally.TrainsRemoved} removed, {Show(table.Distance, "#,0")} in run.");
        if (table.Trains.Count > 0)
        {
            rows.WriteTo(text);
        }

        return $"{text}{StandOffOn(table)}".TrimEnd();
    }
}
