using System.CommandLine;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Simulate;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live;
using RailwaySim.Live.Stored;
using RailwaySim.Viewer.Traffic;

namespace RailwaySim.Cli.Live;

/// <summary>
/// A day of traffic under live control: the console, the viewer, reloads, recordings and saved states. The library does not offer
/// these, so this is where a simulation leaves its public types.
/// </summary>
internal sealed class LiveTraffic(Command command, OutputFlags outputFlags)
{
    private readonly LiveFlags flags = new(command, "NETWORK and TRAINS", TrafficCommands.UsualSpeed);

    public Option[] Options => flags.All;

    public bool IsAskedFor(ParseResult parsed) => flags.AreGiven(parsed);

    /// <inheritdoc cref="LiveFlags.StoredFile"/>
    public string? StoredFile(ParseResult parsed) => flags.StoredFile(parsed);

    public int Run(ParseResult parsed, ScenarioFiles files, RunOptions options, Outputs outputs)
    {
        ScenarioSource source = Scenario.SourceOf(files.Network, files.Trains, files.Options);
        return RunLive(parsed, new LiveRun(source, options.ToSettings()), outputs, source.Files);
    }

    public int RunStored(ParseResult parsed, string file)
    {
        if (parsed.Has(flags.State))
        {
            SourceText state = SourceText.Load(file);
            Session saved = StateFile.Read(state);
            var live = new LiveRun(saved.Source, saved.Run.Settings);
            live.Apply(new RunChange(State: state));
            return RunLive(parsed, live, outputFlags.Read(parsed), []);
        }

        SourceText text = SourceText.Load(file);
        if (ShortRecording.Read(text) is { } brief)
        {
            var rerun = new LiveRun(brief.Source, brief.Settings);
            int code = RunLive(parsed, rerun, outputFlags.Read(parsed), [file, .. brief.Source.Files]);
            if (!rerun.Run.WasAbandoned && brief.FirstDifference(rerun.Session.Logbook) is { } difference)
            {
                Terminal.Warn(difference);
            }

            return code;
        }

        Recording recording = Recording.Read(text);
        var replay = new LiveRun(recording, file);
        return RunLive(parsed, replay, outputFlags.Read(parsed, TimeConversions.SpanOfSeconds(recording.Interval)), [file]);
    }

    private int RunLive(ParseResult parsed, LiveRun live, Outputs outputs, string?[] inputs)
    {
        string? recording = parsed.Text(flags.Record);
        var processor = new TrafficCommands(live)
        {
            Speed = flags.Speed(parsed),
            FilesInUse = [.. inputs, .. outputs.Files, recording],
        };
        var options = new RunOptions { Seed = live.Run.Settings.Seed, Timestep = live.Run.Settings.Timestep.ToSpan() };
        outputs.Prepare(new Scenario(live.Session.Source, live.Run.Scenario), options, inputs, recording);
        if (live.Session.Warning is { } warning)
        {
            Terminal.Warn(warning);
        }

        int code = ExitCode.Done;
        flags.Run(
            parsed,
            processor,
            () => new TrafficScene(processor),
            file => live.Record(outputs.Interval.ToSimTime()).WriteTo(file),
            conclude: loop =>
            {
                List<string> differences = live.CheckReplay();
                differences.ForEach(Terminal.Warn);
                if (live.Replay?.BreaksOffAt is { } end)
                {
                    Terminal.Warn(
                        $"The recording breaks off at {TimeText.TimeOfDay(end)}, where its run was killed. "
                            + "The rest was run without a check"
                    );
                }

                code = outputs.Write(new RunResult(new RunRecord(live.Run, live.Session.Logbook, [.. live.Session.DueArrivals])));
                if (differences.Count > 0 && live.Replay is { HadStalls: false })
                {
                    // A script that replays an old recording must not begin to fail because trains now run differently.
                    code = ExitCode.Done;
                }

                if (flags.Renders(parsed))
                {
                    loop.Linger();
                }
            }
        );
        return code;
    }
}
