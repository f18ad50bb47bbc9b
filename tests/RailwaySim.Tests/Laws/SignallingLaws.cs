using RailwaySim.Tests.Capacity;

namespace RailwaySim.Tests.Laws;

/// <summary>What holds on random railways under every signalling system.</summary>
public class SignallingLaws(ITestOutputHelper output)
{
    [Fact]
    public void OnNetworks_EveryTrainArrivesSafely_AndNoBlockingTimesOverlap() =>
        RandomDays.ForSeeds(200, seed => ShouldBeKeptApart(
                new RandomDays(seed) { IsTight = seed % 2 == 0 }
                    .Next()
                    .WithSignalling(seed)
            ));

    [Fact]
    public void OnTrackPlans_EveryTrainArrivesSafely_AndNoBlockingTimesOverlap() =>
        RandomDays.ForSeeds(15, seed => ShouldBeKeptApart(new RandomPlanDays(seed).Next().WithSignalling(seed)));

    // On this railway, two trains wait for one platform while the route to it is being set.
    [Fact]
    public void APlatformWhoseRouteIsBeingSet_IsNotGivenToAnother() =>
        ShouldBeKeptApart(new RandomDays(666) { IsTight = true }.Next().WithSignalling(666));

    [Fact]
    public void WithLinks_EveryTrainArrivesSafely()
    {
        RandomDays.ForSeeds(25, seed =>
            new RandomLinks(new RandomDays(seed) { IsTight = true }.Next(), seed)
                .Next()
                .WithSignalling(seed)
                .Run()
                .ShouldAllArrive()
        );
        RandomDays.ForSeeds(3, seed =>
            new RandomLinks(new RandomPlanDays(seed).Next(), seed).Next().WithSignalling(seed).Run().ShouldAllArrive()
        );
    }

    [Fact]
    public void SavingAndReplaying_ChangeNothing() => RandomDays.ForSeeds(13, seed =>
        {
            Day day = (
                seed % 11 == 2 ? new RandomPlanDays(seed).Next() : new RandomDays(seed) { IsTight = true }.Next()
            ).WithSignalling(seed);
            var paused = new LiveDay(day);
            for (int turn = 0; turn < 6; turn++)
            {
                paused.Type($"step {(int)(new Random(seed + turn).Next(600) / day.Timestep)}");
                paused.Load(paused.State);
            }

            Run straight = day.Run();
            Assert.Equal(straight.Statistics + straight.Occupancy, paused.ToTheEnd().Statistics + paused.Occupancy);
            Assert.Equal(straight.Occupancy, LiveDay.Replay(paused.Recording).Occupancy);
        });

    [Fact]
    public void ATimetableHasAConflict_ExactlyIfATrainIsRefused()
    {
        int free = 0;
        int conflicting = 0;
        void Check(Day day)
        {
            bool hasConflict = new Analysed(day).Conflicts.Count > 0;
            Run run = day.Run();
            Assert.True(
                hasConflict == run.Simulation.Trains.Any(train => train.Tally.Blockages > 0),
                $"Conflict: {hasConflict}\n{run.Table}\n{day}"
            );
            free += hasConflict ? 0 : 1;
            conflicting += hasConflict ? 1 : 0;
        }

        RandomDays.ForSeeds(300, seed => Check(FewTrains(new RandomDays(seed) { IsTight = seed % 2 == 0 }.Next(), seed)));
        RandomDays.ForSeeds(40, seed => Check(new RandomTimetables(seed).AddTo(FewTrains(new RandomDays(seed).Next(), seed))));
        RandomDays.ForSeeds(15, seed => Check(FewTrains(new RandomPlanDays(seed).Next(), seed)));
        output.WriteLine($"{free} timetables were free of conflicts, and {conflicting} were not");

        Assert.InRange(free, conflicting / 4, conflicting * 4);
    }

    [Fact]
    public void Control_OverlappingReservationsAreFound()
    {
        const string Rows = "train,track,from_m,to_m,reserved_s,released_s\nA,t,0,9,0,10\nB,t,0,9,9,20\nC,t,0,9,20,30\n";

        Assert.Equal(["A and B on t"], Overlaps(Rows));
    }

    /// <summary>So few that many days have no conflict.</summary>
    internal static Day FewTrains(Day day, int seed)
    {
        string trains = string.Concat(RandomTimetables.EachAlone(day).Take(2 + (seed % 3)).Select(alone => alone.Trains));
        return (day.WithoutEvents() with { Trains = trains, Order = default }).WithSignalling(seed);
    }

    private static void ShouldBeKeptApart(Day day)
    {
        List<string> overlaps = Overlaps(day.Run().ShouldAllArrive().Occupancy);
        Assert.True(overlaps.Count == 0, $"{string.Join('\n', overlaps)}\n{day}");
    }

    private static List<string> Overlaps(string occupancy) =>
        [
            .. from row in Csv.Read(occupancy)
            where row.Number("to_m") - row.Number("from_m") > 0.01
            group row by (row["track"], row["from_m"]) into stretch
            from one in stretch
            from other in stretch
            where string.CompareOrdinal(one["train"], other["train"]) < 0
            where one.Number("reserved_s") < other.Number("released_s") && other.Number("reserved_s") < one.Number("released_s")
            select $"{one["train"]} and {other["train"]} on {one["track"]}",
        ];
}
