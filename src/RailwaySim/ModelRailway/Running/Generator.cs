using RailwaySim.Collections;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <param name="LastSpawn">The tick of its last train; null before the first.</param>
/// <param name="Interval">The seconds drawn for the wait after that one.</param>
/// <param name="Chance">Each generator has a stream of its own.</param>
internal sealed record GeneratorState(bool IsOn, Recipe Recipe, Tick? LastSpawn, long Interval, ulong Chance);

/// <summary>Makes trains at one generator of the layout.</summary>
internal sealed class Generator(LayoutPiece piece, Chance chance)
{
    private const string CabColour = "#ff8c00";

    public LayoutPiece Piece { get; } = piece;

    public GeneratorState State { get; set; } = new(IsOn: true, piece.Recipe, null, 0, chance.State);

    /// <summary>The tick from which it wants to make its next train, or never.</summary>
    public Tick DueAt =>
        State switch
        {
            { IsOn: false } or { Recipe.HasNoCars: true } => Tick.Never,
            { LastSpawn: null } => Tick.Zero,
            { Recipe.Every.High: 0 } => Tick.Never,
            _ => State.LastSpawn.Value + (State.Interval * ModelDriver.TicksASecond),
        };

    public void Configure(bool isOn, Recipe recipe)
    {
        var chance = new Chance(State.Chance);
        long interval = recipe.Every == State.Recipe.Every ? State.Interval : Draw(recipe.Every, ref chance);
        State = State with { IsOn = isOn, Recipe = recipe, Interval = interval, Chance = chance.State };
    }

    public (Rake Rake, double Speed) Make(Tick tick)
    {
        Recipe recipe = State.Recipe;
        var chance = new Chance(State.Chance);
        List<Car> cars = [.. Enumerable.Repeat(new Car(Number: 0, CabColour), Draw(recipe.Cabs, ref chance))];
        string[] paints = PaintsOf(recipe.Livery);
        int wagons = Draw(recipe.Cars, ref chance);
        for (int wagon = 0; wagon < wagons || cars.Count == 0; wagon++)
        {
            // The colour of the car before is twice as likely as each other one, which makes groups.
            int drawn = chance.NextBelow(paints.Length + Math.Min(wagon, 1));
            cars.Add(new Car(wagon + 1, drawn < paints.Length ? paints[drawn] : cars[^1].Colour));
        }

        double speed = double.Lerp(recipe.Speed.Low, recipe.Speed.High, chance.NextDouble());
        long interval = Draw(recipe.Every, ref chance);
        State = State with { LastSpawn = tick, Interval = interval, Chance = chance.State };
        return (new Rake(cars), speed);
    }

    private static string[] PaintsOf(Livery livery) =>
        livery switch
        {
            Livery.Gray => ["#5f6368", "#7a7f85", "#969ba1", "#b4b8bd"],
            Livery.Colorful => ["#d93a2f", "#2f6fd9", "#2fa14b", "#8a46c9", "#efc52d"],
            _ => ["#000000"],
        };

    private static int Draw(Between range, ref Chance chance) =>
        (int)range.Low + chance.NextBelow((int)(range.High - range.Low) + 1);
}
