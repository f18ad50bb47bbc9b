using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Live;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Drawing;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.Units;
using RailwaySim.Viewer.ModelRailway;

namespace RailwaySim.Cli.Play;

/// <summary><c>railway_sim layout FILE</c>.</summary>
internal sealed class LayoutCommand
{
    private readonly Argument<string> file;
    private readonly Option<string> duration;
    private readonly Option<string> seed;
    private readonly Option<string> output;
    private readonly Option<string> positions;
    private readonly Option<string> diagram;
    private readonly LiveFlags live;

    public LayoutCommand()
    {
        file = Command.File("FILE", "A layout, such as: gen ; str x 4 ; crvl x 8 ; bin", isOptional: true);
        duration = Command.Value("--duration", "TIME", "How long to run (600s; without end in the viewer or with --hot-reload)");
        seed = Command.Seed();
        output = Command.Value("--output", "FILE.json", "Counts and lengths");
        positions = Command.Value("--positions", "FILE.csv", "Each car's centre twice a second");
        diagram = Command.Value("--diagram", "FILE.svg", "A track plan with a parts list");
        live = new LiveFlags(Command, "FILE", PlayCommands.UsualSpeed);
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("layout", "Run a model railway from a layout's text");

    private static void Introduce(PlayRun play)
    {
        Layout layout = play.Table.Layout;
        Terminal.Out.WriteLine($"Seed: {play.Seed}");
        Terminal.Out.WriteLine(Diagnostic.Printable($"{PlayText.NameOf(layout, play.Source)}: {PlayText.Summary(layout)}."));
        Terminal.Flush();
        foreach (string warning in PlayText.Warnings(layout))
        {
            Terminal.Warn(warning);
        }
    }

    private int Run(ParseResult parsed)
    {
        long? ticks = parsed.Read(duration, "a time such as 600s or 10m", PlayCommands.ParseTicks);
        string?[] outputs =
        [
            parsed.Output(output, OutputFormat.Json),
            parsed.CsvFile(positions),
            parsed.SvgFile(diagram),
            parsed.Text(live.Record),
        ];
        (string input, PlayRun play) = Open(parsed);
        Tick start = parsed.Has(live.State) ? play.Clock.Now : Tick.Zero;
        play.EndsAt = start + ticks ?? (live.IsWatched(parsed) ? Tick.Never : null);

        // A run that goes on from a state may save over it.
        var processor = new PlayCommands(play)
        {
            Speed = live.Speed(parsed),
            FilesInUse = [parsed.Has(live.State) ? null : input, .. outputs],
        };
        OutputPath.CheckAll(outputs, [input]);
        Introduce(play);
        if (parsed.Text(positions) is { } csv)
        {
            OutputFile.Write(csv, writer => Play(parsed, processor, PlayFiles.StartPositions(writer, play)));
        }
        else
        {
            Play(parsed, processor, onSample: null);
        }

        WriteResults(parsed, play);
        return ExitCode.Done;
    }

    private (string Input, PlayRun Play) Open(ParseResult parsed)
    {
        if (live.StoredFile(parsed) is not { } stored)
        {
            string layout = parsed.GetValue(file) ?? throw new UsageException("A layout file is needed");
            ulong chosen = parsed.SeedOrAny(seed);
            return (layout, new PlayRun(SourceText.Load(layout), chosen));
        }

        if (parsed.GetValue(file) is not null || parsed.Has(seed))
        {
            throw new UsageException("A recording or a state holds its own layout and seed, so it takes no FILE or --seed");
        }

        var text = SourceText.Load(stored);
        return (stored, parsed.Has(live.Replay) ? PlayRun.Replay(text, Terminal.Warn) : PlayRun.Resume(text));
    }

    private void Play(ParseResult parsed, PlayCommands processor, Action? onSample)
    {
        processor.Play.OnSample = onSample;
        live.Run(parsed, processor, () => new TableScene(processor), stream => processor.Play.Record().WriteTo(stream));
    }

    private void WriteResults(ParseResult parsed, PlayRun play)
    {
        if (parsed.Text(output) is { } json)
        {
            OutputFile.WriteBytes(json, stream => PlayFiles.WriteCounts(stream, play));
        }

        Layout layout = play.Table.Layout;
        OutputFile.WriteIfNamed(parsed.Text(diagram), writer =>
            new LayoutChart(layout, PlayText.NameOf(layout, play.Source)).WriteTo(writer)
        );
        Terminal.Out.WriteLine(PlayText.Status(play.Table));
    }
}
