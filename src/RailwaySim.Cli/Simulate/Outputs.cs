using RailwaySim.Api;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Simulate;

/// <summary>What a run writes, and where.</summary>
internal sealed class Outputs
{
    public required string? ResultFolder { get; init; }

    public required TimeSpan Interval { get; init; }

    public required string? Statistics { get; init; }

    public required string? Trace { get; init; }

    public required string? Occupancy { get; init; }

    public required string? Diagram { get; init; }

    public required IReadOnlyList<string>? Line { get; init; }

    public required TimeWindow? Window { get; init; }

    public required string? Stops { get; init; }

    public bool NeedHistory => (ResultFolder ?? Trace ?? Occupancy ?? Diagram ?? Stops) is not null;

    public string?[] Files => [Statistics, Trace, Occupancy, Diagram, Stops];

    /// <summary>Finds before the run whatever would keep its results from being written, and announces its seed.</summary>
    public void Prepare(Scenario scenario, RunOptions options, string?[] inputs, string? recording = null)
    {
        if (Line is not null)
        {
            scenario.FindLine(Line);
        }

        if (ResultFolder is not null)
        {
            scenario.CheckResultInterval(Interval);
            OutputPath.CreateFolder(ResultFolder);
        }

        OutputPath.CheckAll([.. Files, recording], inputs);
        if (scenario.WarningForTimestep(options.Timestep) is { } warning)
        {
            Terminal.Warn(warning);
        }

        Terminal.Out.WriteLine($"Seed: {options.Seed.GetValueOrDefault()}");
        Terminal.Flush();
    }

    /// <returns>The exit code.</returns>
    public int Write(RunResult result)
    {
        OutputFile.WriteIfNamed(Statistics, result.WriteStatistics);
        OutputFile.WriteIfNamed(Trace, result.WriteTrace);
        OutputFile.WriteIfNamed(Occupancy, result.WriteOccupancy);
        OutputFile.WriteIfNamed(Stops, result.WriteStops);
        OutputFile.WriteIfNamed(Diagram, writer => result.WriteDiagram(writer, Line, Window));
        if (ResultFolder is not null)
        {
            result.WriteResultFiles(ResultFolder, Interval);
        }

        result.WriteSummary(Terminal.Out, Terminal.Width);
        Terminal.Flush();
        Terminal.WarnOfAll(result.Warnings);
        return result.HasStalls ? ExitCode.Stalled : ExitCode.Done;
    }
}
