using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Traces;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Rules;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Tests.Laws;

public class PlanTrafficLaws
{
    private const string Header = "train,track,direction,from_m,to_m,reserved_s,enter_s,leave_s,released_s\n";

    //  North1 ------n------ North2
    //              /                    p protects the flank of either line only by lying towards the other.
    //  Siding ----p
    //              \
    //  South1 ------s------ South2
    private const string Flanks = """
        Track n1 1000 80
        Track n2 1000 80
        Track s1 1000 80
        Track s2 1000 80
        Track siding 1000 40
        Track toNorth 100 40
        Track toSouth 100 40
        Switch n n2.start n1.end toNorth.end
        Switch s s2.start s1.end toSouth.end
        Switch p siding.end toNorth.start toSouth.start
        Detector toNorth 50
        Detector toSouth 50
        Platform North1 1 n1 0 200
        Platform North2 1 n2 800 1000
        Platform South1 1 s1 0 200
        Platform South2 1 s2 800 1000
        Platform Siding 1 siding 0 200
        Signal N1 n1 900 up
        Signal S1 s1 900 up
        Signal P siding 900 up
        Signal N2 n2 100 down
        Signal S2 s2 100 down
        Detector n1 950
        Detector s1 950

        """;

    [Fact]
    public void WhereRoutesExcludeEachOtherOnlyByTheirFlanks_TheyAreNeverSetTogether() => RandomDays.ForSeeds(60, seed =>
        {
            var random = new Random(seed);
            string[] stations = ["North1", "North2", "South1", "South2", "Siding"];
            var day = new Day(Flanks, "") { Order = (Order)(seed % 3) };
            for (int train = 0; train < 10; train++)
            {
                random.Shuffle(stations);
                day = day.Train($"T{train}", $"{stations[0]} {stations[1]} 10h0{random.Next(9)} 0s length=100");
            }

            Assert.Empty(ExcludedRoutesSetTogether(day.Run().ShouldAllArrive().Logbook));
        });

    [Fact]
    public void OnRandomPlans_EveryTrainArrivesSafely_AndNoExcludedRoutesAreSetTogether() => RandomDays.ForSeeds(180, seed =>
        {
            Run run = new RandomPlanDays(seed).Next().Run().ShouldAllArrive();

            Assert.Empty(ExcludedRoutesSetTogether(run.Logbook));
        });

    /// <summary>Few trains make a case cheap, for a long search.</summary>
    [Fact]
    public void OnRandomPlansWithFewTrains_TheSameHolds() => RandomDays.ForSeeds(20, seed =>
        {
            Run run = new RandomPlanDays(seed) { MostTrains = 5 }.Next().Run().ShouldAllArrive();

            Assert.Empty(ExcludedRoutesSetTogether(run.Logbook));
        });

    [Fact]
    public void OnRandomNetworkFiles_TheOccupancyShowsNoFault() => RandomDays.ForSeeds(300, seed =>
        {
            Run run = new RandomDays(seed) { IsTight = seed % 2 == 0 }
                .Next()
                .Run();

            Assert.NotEmpty(Csv.Read(run.Occupancy));
            Assert.True(
                OccupancyChecker.Check(run.Day.Network, run.Occupancy) is var faults && faults is [],
                $"{faults.FirstOrDefault()}\n{run.Day}"
            );
        });

    [Fact]
    public void ATimetableWithoutConflicts_RunsToTime() => RandomDays.ForSeeds(40, seed =>
        {
            var random = new RandomPlanDays(seed);
            var day = new Day(random.Plan, "");

            // A train is added if, each running alone, it wants no track while another has it.
            List<Run> alone = [];
            foreach (string train in random.Trains(12).Split("\nT").Select(lines => "T" + lines.TrimStart('T') + "\n"))
            {
                Run run = (day with { Trains = train }).Run();
                if (alone.TrueForAll(other => !WantTheSameTrack(run, other)))
                {
                    alone.Add(run);
                }
            }

            Run together = (day with { Trains = string.Concat(alone.Select(run => run.Day.Trains)) }).Run().ShouldAllArrive();

            Assert.All(together.Outcomes, outcome =>
                Assert.True(outcome.Delay <= SimTime.Zero, $"{together.Table}\n{together.Day}")
            );
        });

    [Fact]
    public void WithTrackClosedForEver_TheRunEndsSafely() => RandomDays.ForSeeds(60, seed =>
        {
            var random = new RandomPlanDays(seed);
            Run run = random.Next().And("TrackMaintenance Station1 Station2 0 10h10").Run().ShouldBeSafe();

            Assert.All(run.Simulation.Trains, train => Assert.True(train.IsFinished));
        });

    [Fact]
    public void UnderRandomCommandsAndEdits_ARunStaysSafe_AndItsReplayAndItsSavedStateEndTheSame() =>
        RandomDays.ForSeeds(40, CheckUnderRandomCommands);

    [Fact]
    public void Found_ATrainThatIsTakenOutOfThePlan_KeepsNothingThatASavedStateLacks() =>
        CheckUnderRandomCommands(seed: 100302);

    [Fact]
    public void Found_ATrainThatWaitedForOneThatAReloadFitsAnew_IsWeighedAgain() => CheckUnderRandomCommands(seed: 100561);

    [Fact]
    public void Control_WithoutAPlan_ManyRandomPlansDeadlock() =>
        Assert.InRange(
            Enumerable
                .Range(0, 40)
                .Count(seed =>
                    new RandomPlanDays(seed)
                        .Next()
                        .Run(FreeTrackSignaller.Strategies)
                        .Simulation.Trains.Any(train => train.Status == TrainStatus.Stalled)
                ),
            10,
            40
        );

    [Fact]
    public void Control_TrackThatIsFreedUnderATrain_IsCaught()
    {
        Day day = (Day.Case("plans/loop") with { Trains = "" })
            .Train("Long", "West East 08h00 0s length=900 vmax=10")
            .Train("Next", "West East 08h01 0s length=50");

        day.Run(FreeTrackSignaller.Strategies).ShouldAllArrive();
        Run hasty = day.Run(FreeTrackSignaller.With(context => new EarlyRelease(context)));

        Assert.Contains(OccupancyChecker.Check(day.Network, hasty.Occupancy), fault =>
            fault.StartsWith("Unreserved", StringComparison.Ordinal)
        );
        Assert.Contains(OccupancyChecker.Check(day.Network, hasty.Occupancy), fault =>
            fault.StartsWith("Shared track", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ATrainThatStandsOverAPoint_KeepsOutARouteThatWouldMoveIt()
    {
        // Halt lies just on the siding's side of p, so a train that starts there stands over p, which then lies to the north.
        Day day = new Day(Flanks + "Platform Halt 1 siding 970 995\nSignal H siding 965 down\n", "")
            .Train("Over", "Halt Siding 10h00 0s length=60 vmax=1")
            .Train("North", "North1 North2 10h00:05 0s length=100");

        List<CsvRow> rows = Csv.Read(day.Run().ShouldAllArrive().Occupancy);

        double pointIsClear = rows.First(row => row["train"] == "Over" && row["track"] == "toNorth").Number("leave_s");
        Assert.InRange(
            rows.First(row => row["train"] == "North" && row["track"] == "n2").Number("reserved_s") - pointIsClear,
            0,
            1
        );
    }

    [Fact]
    public void Control_WithoutLocks_RoutesThatNeedAPointBothWaysAreSetTogether()
    {
        Day day = new Day(Flanks, "")
            .Train("North", "North1 North2 10h00 0s length=100")
            .Train("South", "South1 South2 10h00 0s length=100");

        Assert.Empty(ExcludedRoutesSetTogether(day.Run().ShouldAllArrive().Logbook));
        Assert.NotEmpty(
            ExcludedRoutesSetTogether(day.Run(FreeTrackSignaller.With(context => new WithoutLocks(context))).Logbook)
        );
    }

    [Theory]
    [InlineData("Shared track", "A,main,up,100,700,0,0,10,10\nB,main,down,100,700,9,9,20,20")]
    [InlineData("Shared reservation", "A,main,up,100,700,0,0,5,10\nB,main,down,100,700,9,11,20,20")]
    [InlineData("Unreserved", "A,main,up,100,700,0,0,11,10")]
    [InlineData(
        "Fouled switch",
        "A,west,up,4900,5000,0,0,9,9\nA,main,up,0,100,0,5,20,20\nB,loop,down,0,100,0,0,9,9\nB,west,down,4900,5000,6,6,20,20"
    )]
    [InlineData("Impossible move", "A,main,down,0,100,0,0,9,9\nA,loop,up,0,100,0,5,20,20")]
    [InlineData("Impossible move", "A,main,up,0,100,0,0,9,9\nA,main,up,700,800,0,5,20,20")]
    [InlineData("Reversal away", "A,main,up,0,100,0,0,9,9\nA,main,down,0,100,9,9,20,20")]
    [InlineData("Torn train", "A,main,up,0,100,0,0,9,9\nA,main,up,100,700,0,10,20,20")]
    [InlineData("Too fast", "A,main,up,0,100,0,0,9,9\nA,main,up,100,700,0,5,40,40\nA,main,up,700,800,0,30,50,50")]
    public void Control_TheCheckerFindsEachKindOfFault(string fault, string rows) =>
        Assert.Contains(OccupancyChecker.Check(Day.Case("plans/loop").Network, $"{Header}{rows}\n"), found =>
            found.StartsWith(fault, StringComparison.Ordinal)
        );

    /// <summary>
    /// A route is set from its grant until the tail has left all but its last section, or the train has turned or arrived. Routes
    /// that share a section are released from each other section by section, which the occupancy shows.
    /// </summary>
    private static IEnumerable<string> ExcludedRoutesSetTogether(Logbook logbook)
    {
        List<RouteUse> uses = [.. logbook.Trains.SelectMany(log => UsesOf(log, logbook))];
        return from one in uses
               from other in uses
               where one.Train != other.Train && one.From <= other.From && other.From.Seconds + 0.002 < one.To.Seconds
               where one.Route.AlsoExcludes.Contains(other.Route)
               select $"{one} and {other}";
    }

    private static IEnumerable<RouteUse> UsesOf(TrainLog log, Logbook logbook)
    {
        ILookup<int, StretchOccupation> ofStep = PlanTrace.StretchesOf(log, logbook.Clock).ToLookup(row => row.Stretch.Step);
        foreach (PathRoute route in ((PlanPath)log.Train.Authority.Path).Routes.Where(route => ofStep.Contains(route.Step)))
        {
            List<StretchOccupation> rows = [.. ofStep[route.Step]];
            IEnumerable<SimTime> left = rows.Where(row => row.Stretch.Piece.Section != route.Route.Destination.Berth)
                .Select(row => row.Leave);
            yield return new RouteUse(log.Train.Name, route.Route, rows[0].Reserved, left.LastOrDefault(rows[0].Enter));
        }
    }

    /// <summary>Whether two trains, each alone, hold one resource within a few seconds of each other.</summary>
    private static bool WantTheSameTrack(Run one, Run other)
    {
        static IEnumerable<(int Resource, Tick From, Tick To)> HoldsOf(Run run)
        {
            TrainLog log = run.Logbook[0];
            Dictionary<int, Tenure> tenures = log.Tenures.ToDictionary(tenure => tenure.Claim.Index);
            var path = log.Train.Authority.Path;
            return from hold in path.Holds
                   let freed = log.TimeReaching(hold.FreedAt.Nanometres) is { } time ? new Tick((long)time.Seconds) : log.End
                   select (hold.Resource.Index, tenures[path.Steps[hold.Step].FirstHold].From - 2, freed + 2);
        }

        return HoldsOf(one)
            .Join(HoldsOf(other), hold => hold.Resource, hold => hold.Resource, (a, b) => a.From < b.To && b.From < a.To)
            .Any(clash => clash);
    }

    private static void CheckUnderRandomCommands(int seed)
    {
        var railway = new RandomPlanDays(seed);
        var random = new Random(seed);
        Day day = railway.Next();
        var original = new LiveDay(day);
        LiveDay loaded = null;
        for (int turn = 0, saveAt = random.Next(6); turn < 6; turn++)
        {
            loaded = turn == saveAt ? new LiveDay(Day.Case("plans/loop")).Load(original.State) : loaded;
            Action<LiveDay> change = RandomChange(railway, random, original, ref day);
            string step = $"step {(int)(random.Next(400) / day.Timestep)}";
            foreach (LiveDay run in new[] { original, loaded }.OfType<LiveDay>())
            {
                Exception fault = Record.Exception(() => change(run));
                Assert.True(fault is null or InputException, $"{fault}");
                run.Type(step);
            }
        }

        string everything = original.ToTheEnd().Everything;

        Assert.DoesNotContain(",stalled,", original.Statistics);
        Assert.Empty(OccupancyChecker.Check(day.Network, original.Occupancy, checksSpeed: false));
        Assert.Equal(everything, loaded.ToTheEnd().Everything);
        Assert.Equal(everything, LiveDay.Replay(original.Recording).Everything);
    }

    private static Action<LiveDay> RandomChange(RandomPlanDays railway, Random random, LiveDay now, ref Day files)
    {
        string fresh = $"X{random.Next()}";
        if (random.Next(3) > 0)
        {
            string command = railway.AnyCommand(random, now, fresh);
            return run => run.Type(command);
        }

        string track = railway.AnyLine("Track")[1];
        Day saved = random.Next(7) switch
        {
            0 => files.And($"Limit {track} 1 4 20"),
            1 => files.And($"Signal {fresh} {track} 3 up"),
            2 => files.And($"Track {fresh} 500 50\nPlatform {fresh} 1 {fresh} 0 100"),
            3 => files.And(railway.Event($"{now.In(1)} {now.In(20)}")),
            4 => files with { Network = files.Network.Replace(string.Join(' ', railway.AnyLine("Platform")) + "\n", "") },
            5 => files with { Trains = string.Join('\n', files.Trains.Split('\n').Where(_ => random.Next(6) > 0)) + "\n" },
            _ => files with { Trains = files.Trains + railway.Train(fresh, now.In(3)) + "\n" },
        };
        var trial = new LiveDay(Day.Case("plans/loop")).Load(now.State);
        files = Record.Exception(() => trial.Reload(saved)) is null ? saved : files;
        return run => run.Reload(saved);
    }

    private sealed record RouteUse(string Train, SignalRoute Route, SimTime From, SimTime To);

    /// <summary>A faulty signaller, which takes the sections of a route but none of its locks.</summary>
    private sealed class WithoutLocks(SignallerContext context) : FreeTrackSignaller(context)
    {
        protected override void Grant(Authority train)
        {
            foreach (ref Paths.Hold hold in train.Path.Holds.AsSpan())
            {
                hold.Resource = hold.Kind == Paths.HoldKind.Lock ? Paths.ResourceId.None : hold.Resource;
            }

            base.Grant(train);
        }
    }
}
