using RailwaySim.Control;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Language;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.ModelRailway.Play;

/// <summary>
/// The commands that change a running layout. Each reads all of its line before it changes anything. Things count from 1 in
/// the order of laying.
/// </summary>
internal sealed class TableCommands(Table table, Statement words)
{
    private static readonly string[] TrainOrders = ["speed", "stop", "go", "reverse", "couple", "next"];

    public static IReadOnlyList<ConsoleCommand> All { get; } =
    [
        new("switch N [ROUTE]", "Set a switch to a route, counted from 0, or to its next one"),
        new("semaphore N [red|green]", "Set a semaphore, or change it"),
        new("decouple N", "Split the train that stands over a decoupler"),
        new("train N ORDER", "speed V, stop, go, reverse, couple [V], or next left|center|right|none"),
        new("generator N SETTINGS", "on, off, cabs N, cars N, speed V, every T, gray, colorful or black"),
    ];

    /// <returns>What was done, and a line for each warning.</returns>
    /// <exception cref="InputException">It is refused, and nothing has changed.</exception>
    public static string Apply(Table table, string text)
    {
        var words = new Statement(text.Split('#')[0]);
        string done = new TableCommands(table, words).Apply();
        table.RemindAll();
        return string.Join('\n', words.Warnings.Select(warning => $"Warning: {warning}.").Prepend(done));
    }

    public static IEnumerable<string> WordsAfter(List<string> typed) =>
        typed switch
        {
            ["semaphore", _] => ["red", "green"],
            ["train", _] => TrainOrders,
            ["train", _, "next"] => ["left", "center", "right", "none"],
            ["generator", _, ..] => ["on", "off", "cabs", "cars", "speed", "every", "gray", "colorful", "black"],
            _ => [],
        };

    private string Apply() =>
        words.Take("switch", "semaphore", "decouple", "train", "generator") switch
        {
            "switch" => Switch(Pick(table.Layout.Turnouts, "switch")),
            "semaphore" => Semaphore(Pick(table.Layout.All(PieceKind.Semaphore), "semaphore")),
            "decouple" => Decouple(Pick(table.Layout.All(PieceKind.Decoupler), "decoupler")),
            "train" => Train(),
            "generator" => Generator(Pick(table.Generators, "generator")),
            _ => throw words.Fault($"Unknown command '{words.Peek().Text}'", "help lists the commands"),
        };

    private T Pick<T>(List<T> all, string kind)
    {
        double number = words.Number(kind);
        return number >= 1 && number <= all.Count && double.IsInteger(number)
            ? all[(int)number - 1]
            : throw words.Fault($"There is no {kind} {NumberText.Show(number)}: the layout has {all.Count}");
    }

    private void ExpectTheEnd()
    {
        if (!words.IsOver)
        {
            throw words.Fault($"'{words.Peek().Text}' was not expected", "help lists the commands");
        }
    }

    private string Switch(Turnout turnout)
    {
        double route = words.TakeNumber() ?? ((table.Switches.Settings[turnout.Index] + 1) % turnout.Routes);
        ExpectTheEnd();
        if (route < 0 || route >= turnout.Routes || !double.IsInteger(route))
        {
            throw words.Fault($"The routes of switch {turnout.Index + 1} are 0 to {turnout.Routes - 1}");
        }

        Levers.Throw(table, turnout, (int)route);
        return $"Switch {turnout.Index + 1} is set to route {(int)route}.";
    }

    private string Semaphore(LayoutPiece semaphore)
    {
        string aspect = words.Take("red", "green") ?? (table.RedSemaphores.Contains(semaphore) ? "green" : "red");
        ExpectTheEnd();
        Levers.SetSemaphore(table, semaphore, isRed: aspect == "red");
        return $"The semaphore is {aspect}.";
    }

    private string Decouple(LayoutPiece decoupler)
    {
        ExpectTheEnd();
        (ModelTrain newTrain, bool isInFront) = Shunting.Decouple(table, decoupler);
        return $"The {(isInFront ? "front" : "rear")} part is now train {newTrain.Id}.";
    }

    private string Generator(Generator generator)
    {
        Recipe recipe = words.TakeRecipe(generator.State.Recipe);
        string power = words.Take("on", "off") ?? (generator.State.IsOn ? "on" : "off");
        recipe = words.TakeRecipe(recipe);
        ExpectTheEnd();
        words.WarnIfIdle(recipe);
        generator.Configure(isOn: power == "on", recipe);
        return $"The generator is {power}: cabs {recipe.Cabs} cars {recipe.Cars} speed {recipe.Speed} "
            + $"every {recipe.Every} {recipe.Livery.ToString().ToLowerInvariant()}.";
    }

    private string Train()
    {
        double id = words.Number("train", largest: int.MaxValue);
        ModelTrain train = (double.IsInteger(id) ? table.Find((int)id) : null)
            ?? throw words.Fault($"There is no train {NumberText.Show(id)}");
        string order = words.Take(TrainOrders) ?? throw words.Fault("A train takes speed V, stop, go, reverse, couple or next");
        double? speed = order == "speed" || (order == "couple" && !words.IsOver) ? Speed(order) : null;
        string side = order == "next" ? words.Take().Text ?? "" : "";
        ExpectTheEnd();
        return $"Train {train.Id} {GiveOrder(train, order, speed, side)}.";
    }

    private double Speed(string order)
    {
        Between range = words.Range(order, Recipe.HighestSpeed);
        if (range.Low != range.High)
        {
            words.Warn($"A train takes one speed, so {range} counts as {NumberText.Show(range.High)}");
        }

        return order == "couple" && range.High == 0 ? throw words.Fault("A coupling speed must be above 0") : range.High;
    }

    private string GiveOrder(ModelTrain train, string order, double? speed, string side)
    {
        switch (order)
        {
            case "speed":
                Shunting.SetSpeed(train, speed!.Value);
                return train.Orders.Mode == DrivingMode.Coupling
                    ? $"goes on coupling, and afterwards aims for {NumberText.Show(speed.Value)} in/s"
                    : $"aims for {NumberText.Show(speed.Value)} in/s";
            case "stop":
                train.Stop();
                return "stops";
            case "go":
                Shunting.Go(table, train);
                return "goes on";
            case "reverse":
                Shunting.Reverse(table, train);
                return "is reversed";
            case "couple":
                Shunting.StartCoupling(train, speed);
                return $"creeps up to couple at {NumberText.Show(train.Orders.Aim())} in/s";
            default:
                return Choose(train, side);
        }
    }

    private string Choose(ModelTrain train, string side)
    {
        End exit = Levers.NextSwitch(table, train) ?? throw words.Fault($"No switch lies ahead of train {train.Id}");
        if (side.Equals("none", StringComparison.OrdinalIgnoreCase))
        {
            Levers.Choose(train, exit, null);
            return "will follow the next switch";
        }

        List<(string Name, End Route)> routes = Switches.RoutesOf(exit);
        (string name, End? route) = routes.Find(route => route.Name.Equals(side, StringComparison.OrdinalIgnoreCase));
        Levers.Choose(
            train,
            exit,
            route ?? throw words.Fault($"The next switch leads {string.Join(", ", routes.Select(each => each.Name))}")
        );
        return $"will take the route '{name}' at the next switch";
    }
}
