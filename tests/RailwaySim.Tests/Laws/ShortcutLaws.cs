using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Signalling;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Tests.Laws;

/// <summary>
/// A run that nobody logs takes shortcuts: unhindered trains have no driver, drivers follow tables, and paths share their times.
/// None of that may change anything, so each is held against a logged run without tables.
/// </summary>
public class ShortcutLaws
{
    private static readonly string Railcar = Repository.PathOf("examples/railcar.yaml");

    private static readonly Strategies WithoutTables = Strategies.Traffic with
    {
        Driver = (path, line, clock) => new Driver(path.Consist, path.Profile, line, clock) { UsesTables = false },
    };

    [Fact]
    public void WithoutALog_EveryHoldIsTakenAndFreedInTheSameTick()
    {
        long quickWakes = 0;
        long loggedWakes = 0;
        RandomDays.ForSeeds(250, seed =>
        {
            Day day = AnyDay(seed);
            TrafficRun quick = Unlogged(day);
            TrafficRun logged = day.Start(WithoutTables).Simulation;

            Assert.True(HoldsOf(logged).SequenceEqual(HoldsOf(quick)), day.ToString());
            Assert.Equal(logged.Trains.Select(Journey.Of), quick.Trains.Select(Journey.Of));
            quickWakes += quick.Wakes;
            loggedWakes += logged.Wakes;
        });

        Assert.InRange(quickWakes, 1, 0.8 * loggedWakes);
    }

    [Fact]
    public void WithoutALog_ATrainIsInTheSamePlace_WheneverItIsLookedAt() => RandomDays.ForSeeds(100, seed =>
        {
            Day day = AnyDay(seed);
            TrafficRun quick = Unlogged(day);
            TrafficRun logged = day.Start(WithoutTables).Simulation;
            var random = new Random(seed);
            for (Tick tick = quick.Clock.TickAt(SimTime.FromMinutes(600)); !logged.IsOver; tick += random.Next(1, 200))
            {
                quick.RunTo(tick);
                logged.RunTo(tick);
                int train = random.Next(quick.Trains.Count);

                Assert.True(MotionOf(logged.Trains[train]) == MotionOf(quick.Trains[train]), $"At tick {tick}\n{day}");
            }
        });

    [Fact]
    public void APathThatTakesItsTimesFromOthers_HasThoseThatItsOwnDriveGives() => RandomDays.ForSeeds(80, seed =>
        {
            Day drawn = new RandomDays(seed) { MostTrains = 40 }.Next();
            TrafficModel scenario = WithOneConsist(drawn, Day.Unit, "length=200").Source.Read();
            SimTime timestep = drawn.Settings.Timestep;
            ITrackModel shared = scenario.Compile(timestep);
            foreach (Itinerary train in scenario.Itineraries)
            {
                Assert.Equal(TimesOf(scenario.Compile(timestep).UsualPath(train)), TimesOf(shared.UsualPath(train)));
            }
        });

    //  A ---------- B ---------- C      30 km in all, with a call at B
    [Fact]
    public void ATrainOfRealStock_WakesNoMoreOftenThanAPlainOne()
    {
        Day line = Day.LineOf("15 120 gradient=5", "A", "B platform_length=10", "C");
        Day plain = line.Train("T", "A C 10h00 00h01 length=50");
        Day stock = line.Train("T", $"A C 10h00 00h01 stock=\"{Railcar}\"");

        Assert.InRange(Unlogged(stock).Run().Wakes, 1, Unlogged(plain).Run().Wakes + 4);
        Assert.InRange(stock.Run().Simulation.Wakes, 1, plain.Run().Simulation.Wakes + 4);
        Assert.InRange(stock.Run(WithoutTables).Simulation.Wakes, 100, long.MaxValue);
    }

    [Fact]
    public void ALogOfTables_HasTheTrainsWhereTheyWere_AndASavedStateEndsTheSame()
    {
        int tables = 0;
        RandomDays.ForSeeds(12, seed =>
        {
            Day drawn = new RandomDays(seed) { MostTrains = 5, Timesteps = [0.5, 1, 2.5] }.Next();
            Day day = WithOneConsist(drawn, Day.Unit, $"stock=\"{Railcar}\" length=20");
            var whole = new LiveDay(day);
            var loaded = new LiveDay(day);
            string step = $"step {new Random(seed).Next(1, 900)}";
            whole.Type(step);
            loaded.Type(step);
            loaded.Load(loaded.State);

            Assert.Equal(whole.ToTheEnd().Everything, loaded.ToTheEnd().Everything);
            Logbook tickByTick = day.Run(WithoutTables).Logbook;
            foreach ((TrainLog log, TrainLog plain) in loaded.Live.Session.Logbook.Trains.Zip(tickByTick.Trains))
            {
                tables += log.Movements.Count(movement => movement.FollowsTable);
                long Miss(Movement movement) => Math.Abs(log.PositionAt(movement.Start) - movement.Position.Nanometres);
                Assert.All(plain.Movements, movement => Assert.InRange(Miss(movement), 0, TrainLog.NearEnough));
            }
        });

        Assert.InRange(tables, 12, int.MaxValue);
    }

    private static Day AnyDay(int seed)
    {
        Day day = new RandomDays(seed) { IsTight = seed % 2 == 0 }.Next();
        return (seed % 5) switch
        {
            0 => new RandomLinks(day, seed).Next(),
            1 => day.WithSignalling(seed),
            2 => new RandomTimetables(seed).AddTo(day),
            3 => WithOneConsist(day, Day.Unit, $"stock=\"{Railcar}\" length=20"),
            _ => day,
        };
    }

    /// <summary>The trains keep their routes and times. Those that are too long for a route were left out when drawn.</summary>
    private static Day WithOneConsist(Day day, string numbers, string options)
    {
        IEnumerable<string> lines =
            from line in day.Trains.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            let words = line.Split(' ')
            let via = words.FirstOrDefault(word => word.StartsWith("via=", StringComparison.Ordinal))
            select $"{words[0]} {numbers} {string.Join(' ', words[5..9])} {options} {via}\n";
        IEnumerable<string> fitting = lines.Where(line => Record.Exception((day with { Trains = line }).Source.Read) is null);
        return fitting.Any() ? day with { Trains = string.Concat(fitting) } : day;
    }

    private static TrafficRun Unlogged(Day day) => new(day.Source.Read(), day.Settings);

    private static (Position, TickSpeed) MotionOf(Train train) => (train.Head, train.Movement.SpeedAt(train.Clock.Now));

    private static IEnumerable<double> TimesOf(TrainPath path) =>
        [
            .. path.Steps.Select(step => step.Duration.Seconds),
            .. path.Holds.Select(hold => (double)hold.ClearingSeconds),
            path.HasExactTimes ? 1 : 0,
        ];

    private static List<(long Tick, int Train, int Hold, bool IsTaken)> HoldsOf(TrafficRun run)
    {
        var holds = new HoldList(run.Clock);
        run.ObserveHolds(holds);
        run.Run();
        return [.. holds.Changes.Order()];
    }

    /// <summary>Leaves out platforms without a limit, which a train holds only if somebody logs it.</summary>
    private sealed class HoldList(Clock clock) : IHoldObserver
    {
        public List<(long Tick, int Train, int Hold, bool IsTaken)> Changes { get; } = [];

        public void Taken(Authority train, int hold) => Add(train, hold, isTaken: true);

        public void Freed(Authority train, int hold) => Add(train, hold, isTaken: false);

        private void Add(Authority train, int hold, bool isTaken)
        {
            if (train.Path.Holds[hold].Resource.Exists)
            {
                Changes.Add((clock.Now.Number, train.TrainIndex, hold, isTaken));
            }
        }
    }
}
