using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running;
using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.ModelRailway.Play;

/// <summary>A layout and its trains in words.</summary>
internal static class PlayText
{
    private const int MostWarnings = 20;
    private const int MostListed = 100;

    public static double Seconds(Tick tick) => (double)tick.Number / ModelDriver.TicksASecond;

    public static string Time(Tick tick) => $"{Show(Seconds(tick))} s";

    public static string NameOf(Layout layout, SourceText source) => layout.Title ?? Path.GetFileName(source.Name);

    public static string Summary(Layout layout) =>
        $"{Wording.Count(layout.PieceCount, "piece")}, {Wording.Count(layout.Switches, "switch", "switches")}, "
        + $"{Show(layout.TrackLength, "#,0.0")} in of track";

    public static IEnumerable<string> Warnings(Layout layout) =>
        layout
            .Warnings.Take(MostWarnings)
            .Select(warning => Diagnostic.Printable($"{warning.Message} ({warning.File}, line {warning.Line})"))
            .Concat(
                layout.WarningCount > MostWarnings
                    ? [$"There are {Show(layout.WarningCount - MostWarnings, "#,0")} more of these"]
                    : []
            );

    public static string StateOf(ModelTrain train) =>
        train switch
        {
            { Orders.Mode: DrivingMode.Parked } => "parked",
            { WantsToMove: false } => train.Speed.IsZero ? "stopped" : "stopping",
            { Speed.IsZero: false } => train.Orders.Mode == DrivingMode.Coupling ? "coupling" : "running",
            _ => train.Request.Refusal switch
            {
                null => "starting",
                (Reason.EndOfTrack, _) => "at the end of the track",
                (Reason.RedSemaphore, _) => "at a red semaphore",
                (Reason.OwnTail, _) => "behind its own tail",
                (Reason.LoopFull, _) => "waiting for room on the loop",
                (Reason.IntoAGenerator, _) => "before a switch that leads into a generator",
                (Reason.TakingTurns, var other) => $"giving way to train {other?.Id}",
                (Reason.Oncoming, var other) => $"waiting for oncoming train {other?.Id}",
                (_, var other) => $"waiting for train {other?.Id}",
            },
        };

    public static string? StandOffOn(Table table) =>
        StandOff.On(table) is [_, ..] trains
            ? $"Stand-off: trains {string.Join(", ", trains.Select(train => train.Id))} wait for each other. "
                + "Reverse one, or send it another way."
            : null;

    /// <param name="only">Null for all trains.</param>
    public static string Status(Table table, ModelTrain? only = null)
    {
        var rows = new TextTable("Train>", "Cabs>", "Cars>", "in/s>", "State");
        foreach (ModelTrain train in only is null ? table.Trains : [only])
        {
            int cabs = train.Rake.Cars.Count(car => car.IsCab);
            rows.Add(
                $"{train.Id}",
                $"{cabs}",
                $"{train.Rake.Cars.Count - cabs}",
                Show(ModelDriver.InchesASecond(train.Speed), "0.0"),
                StateOf(train)
            );
        }

        using var text = new StringWriter { NewLine = "\n" };
        text.Write($"After {Time(table.Clock.Now)}: {Wording.Count(table.Counts.TrainsSpawned, "train")} spawned, ");
        text.WriteLine($"{table.Counts.TrainsRemoved} removed, {Show(table.Distance, "#,0")} in run.");
        if (table.Trains.Count > 0)
        {
            rows.WriteTo(text);
        }

        return $"{text}{StandOffOn(table)}".TrimEnd();
    }

    /// <summary>What a shunter needs to know of a train.</summary>
    public static string Details(Table table, ModelTrain train)
    {
        string cars = string.Join(", ", train.Rake.Cars.Select(car => car.IsCab ? "cab" : $"{car.Number}"));
        string where = $"Its nose is at {train.LegAt(train.Head).PoseAt(train.Head)}, and from there it has: {cars}.";
        if (Levers.NextSwitch(table, train) is not { Turnout: { } turnout } exit)
        {
            return where;
        }

        End? taken = Levers.RouteTaken(table, train, exit);
        IEnumerable<string> routes = Switches
            .RoutesOf(exit)
            .Select(route =>
                $"{route.Name} is route {Array.IndexOf(exit.Links, route.Route)}{(route.Route == taken ? " (taken)" : "")}"
            );
        return $"{where}\nNext is switch {turnout.Index + 1}: {string.Join(", ", routes)}.";
    }

    /// <summary>How the switches and semaphores stand, a line for each kind that the layout has.</summary>
    public static IEnumerable<string> Settings(Table table)
    {
        string SwitchOf(Turnout turnout) =>
            $"{turnout.Index + 1}: route {table.Switches.Settings[turnout.Index]}"
            + (table.Locks.LockerOf(turnout) is null ? "" : " (locked)");
        string SemaphoreOf(LayoutPiece semaphore, int index) =>
            $"{index + 1}: {(table.RedSemaphores.Contains(semaphore) ? "red" : "green")}";

        if (table.Layout.Turnouts is [_, ..] turnouts)
        {
            yield return $"Switches   {string.Join("   ", turnouts.Take(MostListed).Select(SwitchOf))}";
        }

        if (table.Layout.All(PieceKind.Semaphore) is [_, ..] semaphores)
        {
            yield return $"Semaphores {string.Join("   ", semaphores.Take(MostListed).Select(SemaphoreOf))}";
        }
    }
}
