using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Cli.Simulate;

/// <summary>What a run writes, and where.</summary>
internal sealed class Outputs
{
    public required string? ResultFolder { get; init; }

    public required SimTime Interval { get; init; }

    public required string? Statistics { get; init; }

    public required string? Trace { get; init; }

    public required string? Occupancy { get; init; }

    public required string? Diagram { get; init; }

    public required string? Line { get; init; }

    public required (SimTime From, SimTime To)? Window { get; init; }

    public required string? Stops { get; init; }

    public bool NeedLogbook => (ResultFolder ?? Trace ?? Occupancy ?? Diagram ?? Stops) is not null;

    public string?[] Files => [Statistics, Trace, Occupancy, Diagram, Stops];

    /// <summary>Finds before the run whatever would keep its results from being written, and announces its seed.</summary>
    public void Prepare(Scenario scenario, RunSettings settings, string?[] inputs, string? recording = null)
    {
        if (Line is not null)
        {
            LineFlag.Choose(scenario, Line);
        }

        if (ResultFolder is not null)
        {
            foreach (Itinerary itinerary in scenario.Itineraries)
            {
                ResultFile.CheckRows(itinerary, itinerary.Estimate, Interval);
            }

            OutputPath.CreateFolder(ResultFolder);
        }

        OutputPath.CheckAll([.. Files, recording], inputs);
        var clock = new Clock(settings.Timestep);
        if (
            clock.Timestep.Seconds < 0.1
            && scenario.Itineraries.FirstOrDefault(itinerary => Fitness.IsTooWeakFor(clock, itinerary.Service.Consist))
                is { } weak
        )
        {
            Terminal.Warn(
                $"Train '{weak.Service.Name}' changes speed so slowly that this timestep rounds its rates by over 2 %; "
                    + "a longer --timestep is more exact"
            );
        }

        Terminal.Out.WriteLine($"Seed: {settings.Seed}");
        Terminal.Flush();
    }

    /// <returns>The exit code.</returns>
    public int Write(Simulation run, Logbook? logbook, SimTime[] dueArrivals)
    {
        List<Outcome> outcomes = Outcome.Of(run, dueArrivals);
        OutputFile.WriteIfNamed(Statistics, writer => StatisticsCsv.Write(writer, run.Settings.Seed, outcomes));
        if (logbook is not null)
        {
            WriteHistory(logbook);
        }

        if (run.WasAbandoned)
        {
            Terminal.Out.WriteLine(
                $"The run was ended at {TimeText.TimeOfDay(run.Clock.Time)}. Trains that had not arrived count as removed."
            );
        }

        ClosingTable.Write(Terminal.Out, outcomes, run.Clock, Terminal.Width);
        Terminal.Flush();
        List<Outcome> stalled = outcomes.FindAll(outcome => outcome.Train.Status == TrainStatus.Stalled);
        if (stalled is [{ Train: var first }, ..])
        {
            Terminal.Warn(
                $"{Wording.Count(stalled.Count, "train")} stalled and can never arrive; {first.Name} {ClosingTable.WhyStalled(first)}"
            );
        }

        return stalled.Count > 0 ? ExitCode.Stalled : ExitCode.Done;
    }

    private void WriteHistory(Logbook logbook)
    {
        OutputFile.WriteIfNamed(Trace, writer => TraceCsv.Write(writer, logbook));
        OutputFile.WriteIfNamed(Occupancy, writer => OccupancyCsv.Write(writer, logbook));
        OutputFile.WriteIfNamed(Stops, writer => StopsCsv.Write(writer, logbook));
        if (Diagram is not null)
        {
            TimeDistance whole = new RunOnLine(logbook, LineFlag.Choose(logbook.Run.Scenario, Line)).Project();
            OutputFile.Write(
                Diagram,
                new TimeDistanceChart(Window is var (from, to) ? whole.Between(from.Seconds, to.Seconds) : whole).WriteTo
            );
        }

        if (ResultFolder is not null)
        {
            new ResultFile(logbook, Interval).WriteAll(ResultFolder);
        }
    }
}
