using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Drawing;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.Viewer.ModelRailway;

/// <summary>
/// The table top. Coordinates go out with y down, as the page has them. The shapes of the answers are in
/// <c>web/src/table/protocol.ts</c>.
/// </summary>
internal sealed class TableScene(PlayCommands processor) : IScene
{
    private Table? shown;

    private Table Table => processor.Play.Table;

    public object? Answer(string question, JsonElement details) =>
        question switch
        {
            "hello" => new { Scene = "table" },
            "layout" => Describe((shown = Table).Layout, processor.Play.Source),
            "frame" => Frame(details.GetProperty("train").GetInt32()),
            "command" when details.TryGetProperty("text", out JsonElement text) => Edit(text.GetString() ?? ""),
            "command" => processor.ExecuteForPage(details.GetProperty("line").GetString() ?? ""),
            _ => throw new KeyNotFoundException(question),
        };

    private static double[] Place(Pose pose) =>
        [Math.Round(pose.At.X, 2), Math.Round(-pose.At.Y, 2), Math.Round(-pose.Heading, 3)];

    private static double[] Place(Vector at) => Place(new Pose(at, 0));

    private static object Show(Diagnostic fault) => new { fault.Line, Message = fault.InBrief };

    private static object Describe(Layout layout, SourceText source)
    {
        var scenery = new Scenery(layout);
        return new
        {
            Title = PlayText.NameOf(layout, source),
            FileName = Path.GetFileName(source.Name),
            Description = string.Join(' ', layout.Description),
            Summary = PlayText.Summary(layout),
            source.Text,
            Warnings = layout.Warnings.Select(Show),
            Pieces = layout.Pieces.Select(piece => new
            {
                piece.Kind,
                piece.IsHidden,
                piece.SpeedLimit,
                Outline = piece.Outline().Select(Place),
            }),
            Switches = layout.Turnouts.Select(turnout => new
            {
                At = Place(turnout.Ends[0].Pose),
                Routes = turnout.Ends
                    .MaxBy(end => end.Links.Length)!
                    .Links.Select(route => Enumerable.Range(0, 7).Select(step => Place(route.Ahead(1.5 * step)))),
            }),
            Trees = scenery.Trees.Select(Place),
            Pond = scenery.Pond.Select(Place),
            scenery.Cell,
        };
    }

    private static object Describe(GeneratorState generator) =>
        new
        {
            generator.IsOn,
            Cabs = $"{generator.Recipe.Cabs}",
            Cars = $"{generator.Recipe.Cars}",
            Speed = $"{generator.Recipe.Speed}",
            Every = $"{generator.Recipe.Every}",
            generator.Recipe.Livery,
        };

    /// <returns>The fault, if the text is refused.</returns>
    private object? Edit(string text)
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

    private object Frame(int inspected) =>
        new
        {
            IsRelaid = shown != Table,
            Time = Table.Clock.Time.Seconds,
            Clock = new
            {
                processor.IsPaused,
                processor.Play.IsOver,
                Speed = double.IsFinite(processor.Speed) ? processor.Speed : (double?)null,
            },
            Trains = Table.Trains.Select(train => Describe(train, train.Id == inspected)),
            Switches = Table.Layout.Turnouts.Select(turnout => new
            {
                Route = Table.Switches.Settings[turnout.Index],
                IsLocked = Table.Locks.LockerOf(turnout) is not null,
            }),
            Red = Table.RedSemaphores.Select(piece => piece.Index),
            Generators = Table.Generators.Select(generator => Describe(generator.State)),
            StandOff = PlayText.StandOffOn(Table),
        };

    private object Describe(ModelTrain train, bool isInspected) =>
        new
        {
            train.Id,
            Speed = Math.Round(ModelDriver.InchesASecond(train.Speed), 1),
            Desired = Math.Round(train.Orders.DesiredSpeed, 1),
            CouplingSpeed = train.Orders.CouplingSpeed ?? Orders.UsualCouplingSpeed,
            IsHeld = train.Orders.Mode is DrivingMode.Held or DrivingMode.Parked,
            State = PlayText.StateOf(train),
            Cars = CarOnTable
                .Of(train)
                .Select(car => new
                {
                    car.Car.IsCab,
                    car.Car.Number,
                    car.Car.Colour,
                    car.IsVisible,
                    At = Place(car.Pose),
                }),
            Locks = train.Legs.Select(leg => leg.Piece.Index),
            Routes = isInspected && Levers.NextSwitch(Table, train) is { } exit
                ? Switches
                    .RoutesOf(exit)
                    .Select(route => new
                    {
                        route.Name,
                        IsChosen = train.Routes.GetValueOrDefault(exit) == new OwnRoute(route.Route),
                    })
                : [],
        };
}
