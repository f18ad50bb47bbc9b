using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Files.BlocksAndPoints;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;
using RailwaySim.TrackPlans;

namespace RailwaySim.Cli.Interlock;

/// <summary>What <c>interlock</c> says on the terminal.</summary>
internal static class InterlockReport
{
    private const int ColumnsInAFile = 120;
    private const int FewestColumns = 20;

    /// <summary>The columns that a drawing may take.</summary>
    public static int Room => Terminal.Width == int.MaxValue ? ColumnsInAFile : Math.Max(FewestColumns, Terminal.Width - 1);

    private static TextWriter Out => Terminal.Out;

    /// <param name="differences">For a user's own table.</param>
    public static void Describe(ControlTable table, List<RouteSequence> journeys, List<string>? differences)
    {
        Out.WriteLine(journeys.Count > 0 ? "At the start of the journeys:\n" : "");
        new TextSchematic(table.Plan, Panel.AtStartOf(table, journeys).Picture).WriteTo(Out, Room);
        var rows = new TextTable(table.Headings);
        table.Routes.ForEach(route => rows.Add(table.CellsOf(route)));
        Out.WriteLine($"\n{Wording.Count(table.Routes.Count, "route")}");
        rows.WriteTo(Out, Terminal.Width);
        Paragraph(journeys.Select((journey, index) => $"Journey {index + 1}: {journey} ({SignalRoute.Ids(journey.Routes)})"));
        Paragraph(
            from first in Enumerable.Range(0, journeys.Count)
            from second in Enumerable.Range(first + 1, journeys.Count - first - 1)
            let clash = journeys[first].ClashWith(journeys[second])
            where clash is not null
            select $"Warning: Journeys {first + 1} and {second + 1} conflict: {clash}. "
                + "It is unsafe to set both at once, so one must wait."
        );
        Paragraph(
            differences switch
            {
                null => [],
                [] => ["Your table is the same as the derived one."],
                _ => differences.Select(difference => $"  {difference}").Prepend("Your table differs from the derived one:"),
            }
        );
    }

    /// <summary>Lists the sections with no route set.</summary>
    public static void ListSections(PlanFile file) => ListSections(file, "Sections, with no route set:", []);

    /// <summary>Lists the sections as each journey leaves them.</summary>
    public static void ListSections(PlanFile file, List<RouteSequence> journeys)
    {
        foreach ((int index, RouteSequence journey) in journeys.Index())
        {
            ListSections(file, $"Sections, once the routes of journey {index + 1} ({journey}) have been set:", journey.Routes);
        }
    }

    /// <returns>Whether the table is safe.</returns>
    public static bool Describe(Verdict verdict, PlanFile file)
    {
        IEnumerable<string> steps = verdict.Counterexample?.Frames.Select((frame, index) => $"{index + 1,4}. {frame.Caption}")
            ?? [];
        string[] assumptions =
        [
            "Assumptions:",
            .. verdict.Assumptions.Select(assumption => $"  - {assumption}"),
            ControlTable.Caution,
        ];
        Paragraph([verdict.Headline, .. steps, .. verdict.Remarks, .. verdict.Finding == Finding.Safe ? assumptions : []]);
        if (file.IsRailml && verdict.Counterexample?.OpenEnd is not null)
        {
            Paragraph(["If that signal stands beyond this file's edge, 'import railml' writes a plan that assumes it."]);
        }

        return verdict.Finding == Finding.Safe;
    }

    public static void Describe(JourneyRun run, TrackPlan plan, List<RouteSequence> journeys)
    {
        string lengths =
            $" The file has no lengths, so a block is assumed to be {BlockFile.BlockMetres} m long "
            + $"and a point {BlockFile.PointMetres} m.";
        Paragraph([run.Assumptions + (plan.IsBlockAndPoint ? lengths : "")]);
        Paragraph(run.Warnings.Select(warning => $"Warning: {warning}."));
        Paragraph(run.Story(isBrief: true).Select(frame => frame.Caption));
        var rows = new TextTable("Train", "Status", "After>", "Held>", "Journey");
        foreach (Train train in run.Simulation.Trains)
        {
            var outcome = Journey.Of(train);
            rows.Add(
                train.Name,
                Wording.Of(train.Status),
                TimeText.Brief(outcome.FinishedAt),
                TimeText.Brief(outcome.Waited),
                $"{journeys[train.Index]}"
            );
        }

        Out.WriteLine();
        rows.WriteTo(Out, Terminal.Width);
    }

    private static void ListSections(PlanFile file, string title, List<SignalRoute> routes)
    {
        Dictionary<string, Lie> tracks = (file.Blocks?.Elements ?? [])
            .OfType<Block>()
            .ToDictionary(block => block.Id, block => block.Track);
        Paragraph([title]);
        SectionList.Of(file.Plan, tracks, routes).WriteTo(Out, Terminal.Width);
    }

    private static void Paragraph(IEnumerable<string> lines)
    {
        string text = string.Join('\n', lines);
        if (text.Length > 0)
        {
            Out.Write($"\n{text}\n");
        }
    }
}
