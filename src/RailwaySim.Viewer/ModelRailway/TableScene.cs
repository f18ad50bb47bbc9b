using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.Viewer.ModelRailway;

/// <summary>The table top. Coordinates go out with y down, as the page has them.</summary>
internal sealed class TableScene(PlayDesk desk) : IScene
{
    private Table? shown;

    private Table Table => desk.Session.Table;

    public object? Answer(string question, JsonElement details) => question switch
    {
        "hello" => new { Scene = "table" },
        "layout" => Describe((shown = Table).Layout),
        "frame" => Frame(details.GetProperty("train").GetInt32()),
        "command" when details.TryGetProperty("text", out JsonElement text) => Edit(text.GetString() ?? ""),
        "command" => desk.Obey(details.GetProperty("line").GetString() ?? ""),
        _ => throw new ArgumentException(question),
    };

    private static double[] Place(Pose pose) => [Math.Round(pose.At.X, 2), Math.Round(-pose.At.Y, 2), Math.Round(-pose.Heading, 3)];

    private static double[] Place(Vector at) => Place(new Pose(at, 0));

    private static object Show(Diagnostic fault) => new { fault.Line, Message = fault.Hint is null ? fault.Message : $"{fault.Message} ({fault.Hint})" };

    private object? Edit(string text)
    {
        try
        {
            desk.Session.Reload(text);
            return null;
        }
        catch (InputException refusal)
        {
            return Show(refusal.Faults[0]);
        }
    }

    private object Describe(Layout layout)
    {
        var scenery = new Scenery(layout);
        return new
        {
            Title = layout.Title ?? Path.GetFileName(desk.Session.Source.Name),
            FileName = Path.GetFileName(desk.Session.Source.Name),
            Description = string.Join(' ', layout.Description),
            Summary = Reports.Summary(layout),
            desk.Session.Source.Text,
            Warnings = layout.Warnings.Take(50).Select(Show),
            Pieces = layout.Pieces.Select(piece => new { piece.Kind, piece.IsHidden, piece.SpeedLimit, Outline = Layout.Outline(piece).Select(Place) }),
            Switches = layout.Turnouts.Select(turnout => new
            {
                At = Place(turnout.Ends[0].Pose),
                Routes = turnout.Ends.MaxBy(end => end.Links.Count)!.Links.Select(route => Enumerable.Range(0, 7).Select(step => Place(route.Ahead(1.5 * step)))),
            }),
            Trees = scenery.Trees.Select(Place),
            Pond = scenery.Pond.Select(Place),
            scenery.Cell,
        };
    }

    private object Frame(int inspected) => new
    {
        IsRelaid = shown != Table,
        Time = (double)desk.Session.Tick / Table.TicksASecond,
        Clock = new { desk.IsPaused, IsOver = false, Speed = double.IsFinite(desk.Speed) ? desk.Speed : (double?)null },
        Trains = Table.Trains.Select(train => new
        {
            train.Id,
            Speed = Math.Round(train.Speed, 1),
            Desired = Math.Round(train.DesiredSpeed, 1),
            train.IsHeld,
            State = Reports.StateOf(Table, train),
            Cars = Reports.CarsOf(train).Select(car => new { car.Car.IsCab, car.Car.Colour, car.IsVisible, At = Place(car.Pose) }),
            Locks = train.Legs.Select(leg => leg.Piece.Index),
            Routes = train.Id == inspected && Shunting.NextSwitch(Table, train) is { } exit
                ? Shunting.RoutesOf(exit).Select(route => new { route.Name, IsChosen = train.Choices.GetValueOrDefault(exit) == (route.Route, true) })
                : [],
        }),
        Switches = Table.Layout.Turnouts.Select(turnout => new { Route = Table.Locks.Settings[turnout.Index], IsLocked = Table.Locks.LockerOf(turnout) is not null }),
        Red = Table.Locks.RedSemaphores.Select(piece => piece.Index),
        Generators = Table.Generators.Select(generator => new
        {
            generator.IsOn,
            Cabs = $"{generator.Recipe.Cabs}",
            Cars = $"{generator.Recipe.Cars}",
            Speed = $"{generator.Recipe.Speed}",
            Every = $"{generator.Recipe.Every}",
            generator.Recipe.Livery,
        }),
        StandOff = Reports.StandOff(Table),
    };
}
