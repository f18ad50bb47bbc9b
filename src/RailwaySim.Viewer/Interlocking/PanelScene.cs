using System.Diagnostics;
using System.Text.Json;
using RailwaySim.Charts;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Files.BlocksAndPoints;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.Viewer.Interlocking.Answers;

namespace RailwaySim.Viewer.Interlocking;

/// <summary>The signaller's panel. All open pages work the same one.</summary>
/// <param name="blocks">Null for a network that cannot be edited.</param>
internal sealed class PanelScene(ControlTable table, BlockFile? blocks, Verdict? verdict, JourneyRun? run) : IScene
{
    private static readonly TimeSpan SectionTime = TimeSpan.FromSeconds(1);

    private readonly Stack<BlockFile> earlier = [];
    private Panel panel = new(table);
    private long lastAdvance;
    private int edition;

    public object? Answer(string question, JsonElement details) =>
        question switch
        {
            "hello" => new Greeting("panel"),
            "plan" => Plan(),
            "picture" => Now(),
            "proof" => Proof(),
            "run" => run?.Story(isBrief: false).ConvertAll(Show),
            "command" => Execute(name => details.GetProperty(name).GetString() ?? ""),
            _ => throw new ArgumentException(question),
        };

    private static PanelStep Show(StoryStep step) => new(step.Caption, Show(step.Picture));

    private static PanelPicture Show(Picture picture) =>
        new(
            Routes: picture.Routes.ConvertAll(route => route.Id),
            Trains: [.. picture.Trains.Select(train => new TrainInSection(train.Value, train.Key.Name))],
            Reserved: [.. picture.Reserved.Select(section => section.Name)],
            Lies: [.. picture.Lies.Select(lie => new PointLie(lie.Key.Name, lie.Value))],
            Locked: [.. picture.Locked.Select(point => point.Name)],
            Cleared: [.. picture.Cleared.Select(signal => signal.Name)]
        );

    private static PanelSpot Show(Point point) => new(point.X, point.Y);

    private static PanelSignal Show(Post post) =>
        new(
            post.Signal.Name,
            post.Signal.IsTrackEnd,
            IsOpenEnd: post.Signal.Kind == SignalKind.OpenEnd,
            Show(post.At),
            post.FacesRight,
            post.Signal.Berth.Name
        );

    private PanelProof Proof()
    {
        verdict ??= Prover.Verify(table);
        List<PanelStep> steps = verdict.Counterexample?.Frames.ConvertAll(Show) ?? [];
        return new PanelProof(verdict.Finding, verdict.Headline, [.. verdict.Remarks], [.. verdict.Assumptions], steps);
    }

    private PanelPlan Plan()
    {
        var chart = new PlanChart(table.Plan);
        Dictionary<Piece, int> numbers = table.Plan.Pieces.Index().ToDictionary(each => each.Item, each => each.Index);
        PanelStroke ShowStroke(Stroke stroke) => new(numbers[stroke.Piece], stroke.Lie, Show(stroke.From), Show(stroke.To));
        PanelRoute ShowRoute(SignalRoute route) =>
            new(
                route.Id,
                route.Source.Name,
                route.Destination.Name,
                table.CellsOf(route),
                [.. route.Course.Passages.Select(passage => new RoutePiece(numbers[passage.Piece], passage.Setting.Lie))]
            );

        return new PanelPlan
        {
            Edition = edition,
            Title = Path.GetFileName(table.Plan.Name),
            Pieces = table.Plan.Pieces.ConvertAll(piece =>
                new PanelPiece(piece.Name, piece.Section.Name, piece.IsPoint, piece.Rest)
            ),
            Strokes = [.. chart.Strokes.Select(ShowStroke)],
            Labels = [.. chart.Labels.Select(label => new PanelLabel(numbers[label.Piece], label.Text, Show(label.At)))],
            Signals = [.. chart.Posts.Select(Show)],
            Headings = table.Headings,
            Routes = table.Routes.ConvertAll(ShowRoute),
            File = blocks is null ? null : BlockFile.Write(blocks.Elements),
            CanUndo = earlier.Count > 0,
            HasProof = verdict is not null,
            HasRun = run is not null,
        };
    }

    private PanelNow Now()
    {
        if (Stopwatch.GetElapsedTime(lastAdvance) >= SectionTime)
        {
            panel.Advance();
            lastAdvance = Stopwatch.GetTimestamp();
        }

        return new PanelNow(edition, Show(panel.Picture));
    }

    private string Execute(Func<string, string> given)
    {
        string what = given("what");
        return given("do") switch
        {
            "link" => panel.Set(what, given("to")),
            "set" => panel.Set([table.Routes.First(route => route.Id == what)]),
            "cancel" => panel.Cancel(table.Routes.First(route => route.Id == what)),
            "addTrain" => panel.AddTrain(table.Plan.Signals.First(signal => signal.Name == what)),
            "removeTrain" => panel.RemoveTrain(what),
            "addBlock" => Edit(editor => editor.AddBlock(what), $"A block is added after {what}."),
            "removeBlock" => Edit(editor => editor.RemoveBlock(what), $"{what} is removed."),
            "addLoop" => Edit(editor => editor.AddLoop(what), $"A loop is added after {what}."),
            "removeLoop" => Edit(editor => editor.RemoveLoop(what), $"The loop of {what} is removed."),
            "upSignal" => Edit(editor => editor.ToggleSignal(what, isUp: true), $"The up signal of {what} is changed."),
            "downSignal" => Edit(editor => editor.ToggleSignal(what, isUp: false), $"The down signal of {what} is changed."),
            "undo" => Adopt(earlier.Pop(), "The last change is taken back."),
            var unknown => throw new ArgumentException(unknown),
        };
    }

    private string Edit(Func<BlockEditor, BlockFile> change, string done)
    {
        BlockFile before = blocks ?? throw new InputException("Only block-and-point networks can be edited");
        Adopt(change(new BlockEditor(before)), done);
        earlier.Push(before);
        return done;
    }

    private string Adopt(BlockFile edited, string done)
    {
        table = Derivation.Derive(edited.ToPlan());
        blocks = edited;
        panel = new Panel(table);
        verdict = null;
        run = null;
        edition++;
        return done;
    }
}
