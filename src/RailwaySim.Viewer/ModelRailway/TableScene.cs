using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Drawing;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Viewer.ModelRailway.Answers;

namespace RailwaySim.Viewer.ModelRailway;

/// <summary>A model railway on its table.</summary>
internal sealed class TableScene(PlayCommands processor) : IScene
{
    // A switch shows the route that is set by a line through so many points, this many inches apart.
    private const int PointsOfARoute = 7;
    private const double StepOfARoute = 1.5;

    private Table? shown;

    private Table Table => processor.Play.Table;

    public object? Answer(string question, JsonElement details) =>
        question switch
        {
            "hello" => new Greeting("table"),
            "layout" => Layout(),
            "frame" => Frame(details.GetProperty("train").GetInt32()),
            "command" when details.TryGetProperty("text", out JsonElement text) => Edit(text.GetString() ?? ""),
            "command" => processor.ExecuteForPage(details.GetProperty("line").GetString() ?? ""),
            _ => throw new KeyNotFoundException(question),
        };

    private static TextFault Show(Diagnostic fault) => new(fault.Line, fault.InBrief);

    private static TablePiece Show(LayoutPiece piece)
    {
        List<TablePose> outline = [.. piece.Outline().Select(TablePose.Of)];
        return new TablePiece(piece.Kind, piece.IsHidden, piece.SpeedLimit, outline[0], outline);
    }

    private static TableSwitch Show(Turnout turnout)
    {
        static List<TablePose> LineOf(End route) =>
            [.. Enumerable.Range(0, PointsOfARoute).Select(step => TablePose.Of(route.Ahead(StepOfARoute * step)))];

        End[] routes = turnout.Ends.MaxBy(end => end.Links.Length)!.Links;
        return new TableSwitch(TablePose.Of(turnout.Ends[0].Pose), [.. routes.Select(LineOf)]);
    }

    private static TableGenerator Show(Generator generator)
    {
        Recipe recipe = generator.State.Recipe;
        return new(generator.State.IsOn, $"{recipe.Cabs}", $"{recipe.Cars}", $"{recipe.Speed}", $"{recipe.Every}", recipe.Livery);
    }

    private static TableCar Show(CarOnTable car) =>
        new(car.Car.IsCab, car.Car.Number, car.Car.Colour, car.IsVisible, TablePose.Of(car.Pose));

    private TableLayout Layout()
    {
        shown = Table;
        Layout layout = Table.Layout;
        SourceText source = processor.Play.Source;
        var scenery = new Scenery(layout);
        return new TableLayout
        {
            Title = PlayText.NameOf(layout, source),
            FileName = Path.GetFileName(source.Name),
            Description = string.Join(' ', layout.Description),
            Summary = PlayText.Summary(layout),
            Text = source.Text,
            Warnings = layout.Warnings.ConvertAll(Show),
            Pieces = layout.Pieces.ConvertAll(Show),
            Switches = layout.Turnouts.ConvertAll(Show),
            Trees = scenery.Trees.ConvertAll(TablePose.Of),
            Pond = scenery.Pond.ConvertAll(TablePose.Of),
            Cell = scenery.Cell,
        };
    }

    /// <returns>The fault, if the text is refused.</returns>
    private TextFault? Edit(string text)
    {
        try
        {
            processor.Reload([processor.Play.Source with { Text = text }]);
            return null;
        }
        catch (InputException refusal)
        {
            return Show(refusal.Faults[0]);
        }
    }

    private TableFrame Frame(int inspected) =>
        new()
        {
            IsRelaid = shown != Table,
            Time = Table.Clock.Time.Seconds,
            Clock = new(processor.IsPaused, processor.Play.IsOver, double.IsFinite(processor.Speed) ? processor.Speed : null),
            Trains = Table.Trains.ConvertAll(train => Show(train, train.Id == inspected)),
            Switches = Table.Layout.Turnouts.ConvertAll(turnout =>
                new SwitchState(Table.Switches.Settings[turnout.Index], IsLocked: Table.Locks.LockerOf(turnout) is not null)
            ),
            Red = [.. Table.RedSemaphores.Select(piece => piece.Index)],
            Generators = Table.Generators.ConvertAll(Show),
            StandOff = PlayText.StandOffOn(Table),
        };

    private TableTrain Show(ModelTrain train, bool isInspected) =>
        new()
        {
            Id = train.Id,
            Speed = Math.Round(ModelDriver.InchesASecond(train.Speed), 1),
            Desired = Math.Round(train.Orders.DesiredSpeed, 1),
            CouplingSpeed = train.Orders.CouplingSpeed ?? Orders.UsualCouplingSpeed,
            IsHeld = train.Orders.Mode is DrivingMode.Held or DrivingMode.Parked,
            State = PlayText.StateOf(train),
            Cars = [.. CarOnTable.Of(train).Select(Show)],
            Locks = train.Legs.ConvertAll(leg => leg.Piece.Index),
            Routes = isInspected ? NextRoutesOf(train) : [],
        };

    private List<NextRoute> NextRoutesOf(ModelTrain train)
    {
        if (Levers.NextSwitch(Table, train) is not { } exit)
        {
            return [];
        }

        OwnRoute own = train.Routes.GetValueOrDefault(exit);
        return Switches.RoutesOf(exit).ConvertAll(route => new NextRoute(route.Name, own == new OwnRoute(route.Route)));
    }
}
