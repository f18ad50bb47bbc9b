using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.Tests.ModelRailway;

/// <summary>A layout to play with, which checks what an onlooker can see after every tick.</summary>
internal sealed class Toy(string text, ulong seed = 1)
{
    public Session Session { get; } = new(new SourceText("layout.txt", text), seed);

    public Table Table => Session.Table;

    public ModelTrain this[int id] => Table.Trains.Single(train => train.Id == id);

    public static IEnumerable<string> FaultsOf(List<List<Vector>> trains) =>
    [
        .. trains.SelectMany(cars => cars.Zip(cars.Skip(1), (one, next) => (one - next).Length)).Where(apart => apart is < 3.2 or > 4.6).Select(apart => $"A consist has cars {apart} apart"),
        .. from one in trains.Index()
           from other in trains.Skip(one.Index + 1)
           from car in one.Item
           where other.Exists(near => (near - car).Length < 2.5)
           select $"Two trains touch at {car}",
    ];

    public Toy Do(params string[] commands)
    {
        Array.ForEach(commands, command => Session.Apply(command));
        return this;
    }

    public Toy Run(double seconds, int checkEvery = 1)
    {
        for (int tick = 1; tick <= seconds * Table.TicksASecond; tick++)
        {
            Session.Advance();
            if (tick % checkEvery == 0)
            {
                Assert.Empty(FaultsOf([.. Table.Trains.Select(train => Reports.CarsOf(train).Where(car => car.IsVisible).Select(car => car.Pose.At).ToList())]));
            }
        }

        Assert.Equal(Table.CarsSpawned, Table.CarsBinned + Table.Trains.Sum(train => train.Cars.Count));
        Assert.All(Table.Layout.Pieces.SelectMany(Table.Locks.HoldersOf), holder => Assert.Contains(holder, Table.Trains));
        return this;
    }

    public Vector Nose(int id) => Reports.CarsOf(this[id]).First().Pose.At;
}
