using RailwaySim.Bench;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;
using RailwaySim.TrackPlans;

namespace RailwaySim.Tests.Interlocking;

public class RunLaws
{
    [Fact]
    public void OnAnyChainOfLoops_TheTableIsSafe_AllTrainsArrive_AndNoneShareASection() =>
        Assert.All(Repository.Seeds(60), seed =>
        {
            var random = new Random(seed);
            ControlTable table = Networks.Derive(
                LoopChain.Of([.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(1, 4))])
            );

            Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);
            ShouldRunSafely(table, random);
        });

    [Fact]
    [Needs(Need.RealData)]
    public void AtEidsvoll_AllTrainsArrive_AndNoneShareASection() =>
        Assert.All(Repository.Seeds(40), seed => ShouldRunSafely(Networks.Named("eidsvoll"), new Random(seed)));

    [Theory]
    [InlineData(0)]
    [InlineData(150)]
    public void OnAnyTrackPlan_AllTrainsArrive_AndNoneShareASection(int overlap) =>
        Assert.All(
            Repository.Seeds(25),
            seed => ShouldRunSafely(Networks.Derive(new RandomPlan(seed).Text, overlap), new Random(seed))
        );

    [Theory]
    [InlineData(72)]
    [InlineData(99)]
    [InlineData(-1000)]
    public void OnAnyGradient_AllTrainsArrive(int permille)
    {
        string plan = Robustness.Samples.Named("plan.txt").Sample.Replace("gradient=2.5", $"gradient={permille}");
        ControlTable table = Networks.Derive(plan);

        Assert.True(new JourneyRun(table, RouteSequence.EndToEnd(table)).HaveAllArrived);
    }

    [Fact]
    public void OpposingTrains_CrossInALoop()
    {
        ControlTable table = Networks.Named("one-loop");
        List<RouteSequence> trips = [RouteSequence.Parse("s1,s6,s7", table, false), RouteSequence.Parse("s8,s3,s2", table, false)];
        List<CsvRow> trace = TraceOf(new JourneyRun(table, trips));

        Assert.Equal(["b1", "b2", "p1", "b4", "p2", "b5"], trace.Where(row => row["train"] == "T1").Select(row => row["from"]));
        Assert.True(Overlap(trace.Single(row => row["from"] == "b3"), trace.Single(row => row["from"] == "b4")));
    }

    [Fact]
    public void Control_TheCheckerSeesTwoTrainsInASection() =>
        Assert.NotEmpty(Collisions(Csv.Read("train,from,enter_s,leave_s\nA,b1,0,9\nB,b1,8,20\n")));

    private static void ShouldRunSafely(ControlTable table, Random random)
    {
        List<RouteSequence> trips = [.. Enumerable.Range(0, 8).Select(_ => new RouteSequence([table.Routes[random.Next(table.Routes.Count)]]))];
        foreach (List<SignalRoute> routes in trips.Select(trip => trip.Routes))
        {
            while (random.Next(8) > 0 && table.From[routes[^1].Destination].ToList() is { Count: > 0 } onward)
            {
                routes.Add(onward[random.Next(onward.Count)]);
            }
        }

        var run = new JourneyRun(table, trips);

        Assert.True(run.HaveAllArrived, string.Join(' ', trips));
        Assert.Empty(Collisions(TraceOf(run)));
        Assert.True(run.Story(isBrief: false)[^1].Picture is { Routes: [], Trains.Count: 0, Locked.Count: 0, Cleared.Count: 0 });
    }

    private static List<CsvRow> TraceOf(JourneyRun run) => Csv.Read(Run.Written(run.WriteTrace));

    private static bool Overlap(CsvRow one, CsvRow other) =>
        one.Number("enter_s") < other.Number("leave_s") && other.Number("enter_s") < one.Number("leave_s");

    private static IEnumerable<string> Collisions(List<CsvRow> trace) =>
        from one in trace
        join other in trace on one["from"] equals other["from"]
        where one["train"] != other["train"] && Overlap(one, other)
        select $"{one} and {other}";
}
