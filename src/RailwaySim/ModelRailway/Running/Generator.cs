using RailwaySim.Disruptions;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.ModelRailway.Running;

/// <summary>A generator at work. Each has its own stream of chance.</summary>
internal sealed class Generator(Piece piece, Chance chance)
{
    private const string CabColour = "#ff8c00";

    private static readonly string[][] Paints = [["#5f6368", "#7a7f85", "#969ba1", "#b4b8bd"], ["#d93a2f", "#2f6fd9", "#2fa14b", "#8a46c9", "#efc52d"], ["#000000"]];

    private Chance chance = chance;
    private long lastSpawn = -1;
    private double interval;

    public Piece Piece { get; } = piece;

    public Recipe Recipe { get; private set; } = piece.Recipe;

    public bool IsOn { get; set; } = true;

    public bool IsDue(long tick) => IsOn && Recipe.Cabs.High + Recipe.Cars.High > 0 && (lastSpawn < 0 || (Recipe.Every.High > 0 && tick - lastSpawn >= interval * Table.TicksASecond));

    public void Follow(Recipe recipe) => (interval, Recipe) = (recipe.Every == Recipe.Every ? interval : Whole(recipe.Every), recipe);

    public ModelTrain Spawn(int id, long tick)
    {
        (List<Car> cars, string[] paints, int wagons) = ([.. Enumerable.Repeat(new Car(IsCab: true, CabColour), Whole(Recipe.Cabs))], Paints[(int)Recipe.Livery], Whole(Recipe.Cars));
        for (int wagon = 0; wagon < wagons || cars.Count == 0; wagon++)
        {
            // The colour before has a second ticket in the draw.
            int ticket = chance.NextBelow(paints.Length + Math.Min(wagon, 1));
            cars.Add(new Car(IsCab: false, ticket < paints.Length ? paints[ticket] : cars[^1].Colour));
        }

        double speed = double.Lerp(Recipe.Speed.Low, Recipe.Speed.High, chance.NextDouble());
        (lastSpawn, interval) = (tick, Whole(Recipe.Every));
        return new ModelTrain { Id = id, Cars = cars, Head = Piece.Length, DesiredSpeed = speed, Limit = speed };
    }

    private int Whole(Between range) => (int)range.Low + chance.NextBelow((int)(range.High - range.Low) + 1);
}
