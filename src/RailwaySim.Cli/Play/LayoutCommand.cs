using System.CommandLine;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Viewer.ModelRailway;

namespace RailwaySim.Cli.Play;

/// <summary><c>railway_sim layout FILE</c>.</summary>
internal sealed class LayoutCommand
{
    private const long UsualTicks = 600 * Table.TicksASecond;

    private readonly Argument<string> file;
    private readonly Option<string> duration;
    private readonly Option<string> seed;
    private readonly Option<string> output;
    private readonly Option<string> positions;
    private readonly Option<string> diagram;
    private readonly Option<bool> console;
    private readonly Option<bool> hotReload;
    private readonly Option<string> speed;
    private readonly Option<string> record;
    private readonly Option<string> replay;
    private readonly RenderFlags render;

    public LayoutCommand()
    {
        file = Command.File("FILE", "A layout, such as: gen ; str x 4 ; crvl x 8 ; bin", isOptional: true);
        duration = Command.Value("--duration", "TIME", "How long to run (600s; without end in the viewer or with --hot-reload)");
        seed = Command.Value("--seed", "N", "Repeat a run; without it a seed is drawn and printed");
        output = Command.Value("--output", "FILE.json", "Counts and lengths");
        positions = Command.Value("--positions", "FILE.csv", "Each car's centre twice a second");
        diagram = Command.Value("--diagram", "FILE.svg", "A track plan with a parts list");
        console = Command.Switch("--console", "Start paused, and take commands from standard input (type help)");
        hotReload = Command.Switch("--hot-reload", "Lay the track anew whenever the file is saved");
        speed = Command.Value("--speed", "N|max", "Simulated seconds a real second (1 when live)");
        record = Command.Value("--record", "FILE", "Record the run, with its layout and commands");
        replay = Command.Value("--replay", "FILE", "Repeat a recorded run or a saved state, in place of FILE");
        render = new RenderFlags(Command);
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("layout", "Run a model railway from a layout's text");

    private int Run(ParseResult parsed)
    {
        if (parsed.Has(replay) ? parsed.GetValue(file) is not null || parsed.Has(seed) || parsed.Has(hotReload) : parsed.GetValue(file) is null)
        {
            throw new UsageException(parsed.Has(replay) ? "A recording holds its own layout and seed, so it takes no FILE, --seed or --hot-reload" : "A layout file is needed");
        }

        (long? ticks, double? pace, bool renders) = (parsed.Read(duration, "a time such as 600s or 10m", PlayDesk.ParseTicks), parsed.Read(speed, "a positive number or max", PlayDesk.ParseSpeed), render.IsOn(parsed));
        (string input, string?[] outputs) = (parsed.Text(replay) ?? parsed.GetValue(file)!, [parsed.Text(output), parsed.Text(positions), parsed.SvgFile(diagram), parsed.Text(record)]);
        Session session = parsed.Has(replay) ? Session.Open(SourceText.Load(input)) : new Session(SourceText.Load(input), parsed.Whole(seed, 0, ulong.MaxValue) ?? (ulong)Random.Shared.Next());
        OutputFile.CheckAll(outputs, [input]);
        Terminal.Out.WriteLine($"Seed: {session.Seed}");
        PlayLoop.Introduce(session);

        bool isLive = renders || parsed.Has(console) || parsed.Has(hotReload);
        var desk = new PlayDesk(session, [input, .. outputs]) { IsPaused = parsed.Has(console), Speed = pace ?? (isLive ? 1 : double.PositiveInfinity) };
        using var loop = new PlayLoop(desk, parsed.Has(hotReload) ? input : null) { End = ticks ?? (renders || parsed.Has(hotReload) ? long.MaxValue : session.RecordedUntil ?? (isLive ? null : UsualTicks)) };
        using (render.Open(parsed, () => new TableScene(desk), loop.Post))
        {
            Action<TextWriter?> run = writer => loop.Run(writer, parsed.Has(console), UsualTicks);
            (parsed.Text(positions) is { } csv ? () => OutputFile.Write(csv, run) : (Action)(() => run(null)))();
        }

        Save(parsed.Text(output), stream => Reports.WriteJson(stream, desk.Session));
        Save(parsed.Text(record), desk.Session.Write);
        if (parsed.Text(diagram) is { } svg)
        {
            OutputFile.Write(svg, writer => LayoutChart.Write(writer, desk.Session.Table.Layout, Path.GetFileName(session.Source.Name)));
        }

        Terminal.Out.WriteLine(Reports.Status(desk.Session));
        return ExitCode.Done;
    }

    private static void Save(string? path, Action<FileStream> write)
    {
        if (path is not null)
        {
            OutputFile.WriteBytes(path, write);
        }
    }
}
