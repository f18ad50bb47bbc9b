using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;
using RailwaySim.Units;

namespace RailwaySim.Tests.ModelRailway;

/// <summary>A layout to play with, under the eyes of an <see cref="Onlooker"/>.</summary>
internal sealed class WatchedPlay(PlayRun play)
{
    private static readonly Vector Nowhere = new(double.NaN, double.NaN);

    public WatchedPlay(string text, int seed = 1)
        : this(new PlayRun(new SourceText("layout.txt", text), (ulong)seed)) { }

    public PlayRun Play { get; } = play;

    public Table Table => Play.Table;

    public int Removed => Table.Counts.TrainsRemoved;

    public string Status => PlayText.Status(Table);

    public SourceText State
    {
        get
        {
            using var file = new MemoryStream();
            Play.Save().WriteTo(file);
            return SourceText.Decode("state.json", file.ToArray());
        }
    }

    /// <summary>The centres of the cars, train by train. A hidden one is nowhere, and so at no distance from any other.</summary>
    public List<List<Vector>> Picture =>
        Table.Trains.ConvertAll(train => CarOnTable.Of(train).Select(car => car.IsVisible ? car.Pose.At : Nowhere).ToList());

    public ModelTrain this[int id] => Table.Find(id);

    public double SpeedOf(int id) => ModelDriver.InchesASecond(this[id].Speed);

    public Vector Nose(int id) => CarOnTable.Of(this[id]).First().Pose.At;

    public WatchedPlay Do(params string[] commands)
    {
        Array.ForEach(commands, command => Play.Apply(new Act(Tick.Zero, command)));
        return this;
    }

    /// <summary>A refusal is a fair answer; any other failure is not.</summary>
    public void Try(string command)
    {
        try
        {
            Do(command);
        }
        catch (InputException) { }
    }

    public WatchedPlay Run(double seconds, int checkEvery = 1)
    {
        Play.EndsAt = Tick.Never;
        for (Tick end = Play.Clock.Now + (long)(seconds * ModelDriver.TicksASecond); Play.Clock.Now < end;)
        {
            Play.RunTo(Tick.Min(end, Play.Clock.Now + checkEvery));
            Assert.True(
                Onlooker.FaultsOf(Picture).FirstOrDefault() is not { } fault,
                $"{Onlooker.FaultsOf(Picture).FirstOrDefault()} at tick {Play.Clock.Now}"
            );
        }

        Assert.Equal(Table.Counts.CarsSpawned, Table.Counts.CarsBinned + Table.Trains.Sum(train => train.Rake.Cars.Count));
        Assert.All(Table.Layout.Pieces.SelectMany(Table.Locks.HoldersOf), holder => Assert.Contains(holder, Table.Trains));
        return this;
    }
}

/// <summary>Sees only where the cars are.</summary>
internal static class Onlooker
{
    public static IEnumerable<string> FaultsOf(List<List<Vector>> trains)
    {
        var cars = trains
            .SelectMany((train, number) => train.Select((at, place) => (Train: number, Place: place, At: at)))
            .ToList();
        for (int one = 0; one < cars.Count; one++)
        {
            for (int other = one + 1; other < cars.Count; other++)
            {
                double apart = (cars[one].At - cars[other].At).Length;
                bool areCoupled = cars[one].Train == cars[other].Train && other == one + 1;
                if (areCoupled ? apart is < 3.2 or > 4.6 : apart < 2.5)
                {
                    yield return areCoupled
                        ? $"A consist has cars {apart} apart at {cars[one].At}"
                        : $"Two cars touch at {cars[one].At}";
                }
            }
        }
    }
}
