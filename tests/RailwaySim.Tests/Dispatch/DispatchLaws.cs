using RailwaySim.Dispatch;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Formats.Text;
using RailwaySim.Optimizer;
using RailwaySim.Solving;

namespace RailwaySim.Tests.Dispatch;

public class DispatchLaws
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void APlainPlan_HasNoFault_AndItsConflictsAddUpToItsDelay(bool atOrigin) =>
        Assert.All(Repository.Seeds(1500), seed =>
        {
            var line = new FreightLine(seed, 14);

            DispatchResult result = FreightDispatch.Dispatch(
                line.Network,
                line.Freight,
                new DispatchOptions { HoldsAtOrigin = atOrigin }
            );

            Assert.Empty(line.FaultsIn(result.Trips));
            Assert.Equal(
                result.Trips.Sum(trip => trip.Delay.TotalMinutes),
                result.Conflicts.Sum(conflict => conflict.Delay.TotalMinutes)
            );
            Assert.DoesNotContain(result.Conflicts, conflict =>
                atOrigin && conflict.WaitsAt != result.Trips.Single(trip => trip.Train == conflict.Second).Legs[0].From
            );
        });

    [Fact]
    public void Control_WithoutHolds_TheCheckerFindsOverlapsMeetingsAndFullStations()
    {
        string faults = string.Join(
            '\n',
            Enumerable
                .Range(0, 400)
                .Select(seed => new FreightLine(seed, 14))
                .SelectMany(line => line.FaultsIn([.. TrainsOf(line).Select(Timing.Unhindered).Select(FreightDispatch.TripOf)]))
        );

        Assert.All((string[])["overlaps", "at a junction", "overfull"], kind => Assert.Contains(kind, faults));
    }

    // Each train takes ten minutes. Second clashes with First, and its hold would bring it into the path of Third.
    [Fact]
    public void ARepair_HoldsOnlyTheTrainsThatHaveAConflict()
    {
        const string Freight = """
            Locomotive L 4000 80
            Freight First 10h00 locomotives=L route=A,B
            Freight Second 10h05 locomotives=L route=A,B
            Freight Third 10h12 locomotives=L route=A,B
            """;
        var network = new SourceText("n", "Node A\nNode B\nRail A B 10 60");
        List<Freight> trains = FreightReader.Read(network, new SourceText("f", Freight), new DispatchOptions());

        FreightSchedule plan = new Dispatcher(holdsAtOrigin: false).Repair(trains.ConvertAll(train => new Timing(train)));

        Assert.Equal([0, 18 * 60, 0], plan.Timings.Select(timing => timing.Delay));
    }

    [Fact]
    public void AnOptimisedPlan_HasNoFault_AndCpSatAloneProvesTheSameCost() => Assert.All(Repository.Seeds(40), seed =>
        {
            var line = new FreightLine(seed, 5);
            var compiled = new PlanProblem(TrainsOf(line));
            using var solver = new Solver(compiled.Problem, TimeSpan.FromSeconds(120));
            solver.Wait(TimeSpan.FromSeconds(120));

            var fine = new FineProblem(compiled.Problem);
            FineSolution exact = new ExactSearch(fine, new LowerBounds(fine), costToBeat: null)
                .Solve(TimeSpan.FromSeconds(60), 1, CancellationToken.None)
                .Better;

            Assert.True(solver.IsProved);
            Assert.Null(Judge.FirstFault(compiled.Problem, solver.Solution));
            Assert.Null(Judge.FirstFault(compiled.Problem, exact.ToEvents(fine)));
            Assert.Equal(exact.Cost, Judge.Objective(compiled.Problem, solver.Solution));
            Assert.Empty(
                line.FaultsIn(compiled.ToPlan(solver.Solution, holdsAtOrigin: false).Timings.ConvertAll(FreightDispatch.TripOf))
            );
        });

    [Theory]
    [InlineData("locomotives=L wagons=W route=0,2", "has a gap: no rail joins '0' and '2'")]
    [InlineData("locomotives=L wagons=Tank*3 route=0,1", "Unknown wagon 'Tank'")]
    [InlineData("locomotives=L wagons=W*0 route=0,1", "count in 'W*0'")]
    [InlineData("wagons=W route=0,1", "has no locomotive")]
    [InlineData("locomotives=W route=0,1", "'W' is a wagon")]
    [InlineData("locomotives=L route=0,1\nFreight X 10h00 locomotives=L route=0,1", "'X' is defined twice")]
    [InlineData("locomotives=L", "needs a route")]
    public void AFaultyTrain_IsNamed(string rest, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<FormatException>(() =>
                    FreightDispatch.Dispatch(
                        new FreightLine(1, 3).Network,
                        $"{new FreightLine(1, 3).Freight}Freight X 09h00 {rest}"
                    )
                )
                .Message
        );

    private static List<Freight> TrainsOf(FreightLine line) =>
        FreightReader.Read(new SourceText("n", line.Network), new SourceText("f", line.Freight), new DispatchOptions());
}
