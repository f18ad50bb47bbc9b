using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Language;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.ModelRailway.Play;

/// <summary>The commands that change a running layout. Things are numbered from 1 in the order in which they were laid.</summary>
internal static class Commands
{
    public const string Help = """
        switch N [ROUTE]      semaphore N [red|green]      decouple N
        train N speed V | stop | go | reverse | couple | next left|center|right|N|none
        generator N [on|off] [cabs N] [cars N] [speed V] [every T] [gray|colorful|black]
        """;

    /// <returns>What was done.</returns>
    /// <exception cref="InputException">It is refused, and nothing has changed.</exception>
    public static string Apply(Table table, string text)
    {
        var words = new Statement(text, "", 0, "");
        Func<string> act = words.Take("switch", "semaphore", "decouple", "train", "generator") switch
        {
            "switch" => Switch(table, Pick(words, table.Layout.Turnouts, "switch"), words.TakeNumber()),
            "semaphore" => Semaphore(table, Pick(words, table.Layout.All(PieceKind.Semaphore), "semaphore"), words.Take("red", "green")),
            "decouple" => Decouple(table, Pick(words, table.Layout.All(PieceKind.Decoupler), "decoupler")),
            "train" => words.Number("train") is var id && table.Trains.Find(train => train.Id == id) is { } train ? Train(table, train, words) : throw words.Fault($"There is no train {id}"),
            "generator" => Generator(Pick(words, table.Generators, "generator"), words),
            _ => throw words.Fault($"Unknown command '{words.Peek().Text}'", "type help"),
        };
        return words.IsOver ? act() : throw words.Fault($"'{words.Peek().Text}' was not expected", "type help");
    }

    private static T Pick<T>(Statement words, List<T> all, string kind) =>
        words.Number(kind) is var number && number >= 1 && number <= all.Count ? all[(int)number - 1] : throw words.Fault($"There is no {kind} {number}: the layout has {all.Count}");

    private static Func<string> Switch(Table table, Turnout turnout, double? given) => () =>
    {
        int route = (int?)given ?? ((table.Locks.Settings[turnout.Index] + 1) % turnout.Routes);
        Shunting.Throw(table, turnout, route >= 0 && route < turnout.Routes ? route : throw new InputException($"Its routes are 0 to {turnout.Routes - 1}"));
        return $"Switch {turnout.Index + 1} is set to route {route}.";
    };

    private static Func<string> Semaphore(Table table, Piece semaphore, string? aspect) => () =>
    {
        bool isRed = aspect is null ? !table.Locks.RedSemaphores.Contains(semaphore) : aspect == "red";
        Shunting.SetSemaphore(table, semaphore, isRed);
        return $"The semaphore is {(isRed ? "red" : "green")}.";
    };

    private static Func<string> Decouple(Table table, Piece decoupler) => () => $"The rear part is now train {Shunting.Decouple(table, decoupler).Id}.";

    private static Func<string> Generator(Generator generator, Statement words)
    {
        (string? power, Recipe recipe) = (words.Take("on", "off"), words.TakeRecipe(generator.Recipe));
        return () =>
        {
            generator.IsOn = power is null ? generator.IsOn : power == "on";
            generator.Follow(recipe);
            return $"The generator is {(generator.IsOn ? "on" : "off")}: cabs {recipe.Cabs} cars {recipe.Cars} speed {recipe.Speed} every {recipe.Every}.";
        };
    }

    private static Func<string> Train(Table table, ModelTrain train, Statement words)
    {
        string order = words.Take("speed", "stop", "go", "reverse", "couple", "next") ?? throw words.Fault("A train takes speed V, stop, go, reverse, couple or next");
        (double speed, string side) = (order == "speed" ? words.Range(order, 0, 1000, isWhole: false).High : 0, order == "next" ? words.Take().Text ?? "" : "");
        (Action Act, string Done) plan = order switch
        {
            // A limit that only came from the generator gives way; one from a sign stays.
            "speed" => (() => (train.Limit, train.DesiredSpeed, train.IsHeld) = (train.Limit == train.DesiredSpeed ? speed : train.Limit, speed, false), $"aims for {NumberText.Show(speed)} in/s"),
            "stop" => (() => (train.Speed, train.IsCoupling, train.IsHeld) = (train.IsCoupling ? 0 : train.Speed, false, true), "stops"),
            "go" => (() => (train.IsHeld, train.IsCoupling) = train.HasCab ? (false, false) : throw words.Fault($"Train {train.Id} has no cab"), "goes on"),
            "reverse" => (() => Shunting.Reverse(table, train), "is reversed"),
            "couple" => (() => Shunting.StartCoupling(train), "creeps up to couple"),
            _ => (() => Choose(table, train, side), side.Equals("none", StringComparison.OrdinalIgnoreCase) ? "will follow the next switch" : $"will take the route '{side}' at the next switch"),
        };
        return () =>
        {
            plan.Act();
            return $"Train {train.Id} {plan.Done}.";
        };
    }

    private static void Choose(Table table, ModelTrain train, string side)
    {
        End exit = Shunting.NextSwitch(table, train) ?? throw new InputException($"No switch lies ahead of train {train.Id}");
        List<(string Name, End Route)> routes = Shunting.RoutesOf(exit);
        Shunting.Choose(table, train, exit, side.Equals("none", StringComparison.OrdinalIgnoreCase) ? null
            : routes.Find(route => route.Name.Equals(side, StringComparison.OrdinalIgnoreCase)).Route ?? throw new InputException($"The next switch leads {string.Join(", ", routes.Select(route => route.Name))}"));
    }
}
