using RailwaySim.Api;
using static RailwaySim.Tests.Library.LibraryDays;

namespace RailwaySim.Tests.Library;

public class OwnRuleTests
{
    //  W ------ E      single track; East is ready two minutes before West
    private static readonly Day Meeting = Day.Line("W", "E").Train("East", "W E 10h00 0").Train("West", "E W 10h02 0");

    [Fact]
    public void ARule_CanHoldATrainForOneThatHasNotComeYet_AndTheForecastComesTrue()
    {
        List<Contest> asked = [];
        var westFirst = new Rule(contest =>
        {
            asked.Add(contest);
            return contest.Second.Name == "West";
        });

        RunResult kept = Meeting.Simulate(TrainOrder.Timetable).Finish();
        RunResult swapped = Meeting.Simulate(westFirst.Order).Finish().ShouldAllArrive(Meeting);

        Contest first = asked[0];
        Assert.Equal(
            (ClockTime.At(10, 0), "W–E", "East", null),
            (first.Time, first.Place, first.First.Name, first.Second.AskingSince)
        );
        Assert.Equal(TimeSpan.Zero, swapped.Trains["West"].Delay);
        Assert.Equal("West", swapped.Trains["East"].Waits[0].Other.Name);
        Assert.All((Contender[])[first.First, first.Second], train =>
        {
            Assert.Equal(kept.Trains[train.Name].Arrival, train.ArrivalIfKept);
            Assert.Equal(swapped.Trains[train.Name].Arrival, train.ArrivalIfSwapped);
        });
        Assert.Equal(TotalDelay(swapped) - TotalDelay(kept), first.AddedDelay.TotalSeconds, tolerance: 10);
    }

    [Fact]
    public void ARule_CanLetATrainGoBeforeOneThatIsLate()
    {
        Day day = Meeting.And("SignalFailure W 30m 09h59 10h01");

        RunResult kept = day.Simulate(TrainOrder.Timetable).Finish();
        RunResult swapped = day.Simulate(new Rule(contest => contest.AddedDelay < TimeSpan.Zero).Order).Finish();

        Assert.True(kept.Trains["West"].Delay > TimeSpan.FromMinutes(30));
        Assert.Equal(TimeSpan.Zero, swapped.Trains["West"].Delay);
    }

    //  W ------ L ------ E      the slow train is held where the fast one can pass it, and no sooner
    [Fact]
    public void ARule_IsAskedToHoldATrainAtTheLastPlaceWhereItCan()
    {
        Day day = Day.LineOf("10 120 tracks=2 blocks=5", "W", "L platforms=2", "E")
            .Train("Slow", "W E 10h00 0 vmax=60 priority=9")
            .Train("Fast", "W E 10h08 0");

        RunResult result = day.Simulate(new Rule(contest => contest.Second.Name == "Fast").Order).Finish().ShouldAllArrive(day);

        Assert.True(result.Trains["Fast"].Arrival < result.Trains["Slow"].Arrival);
        Assert.Equal(ClockTime.At(10, 0), result.Trains["Slow"].Stops[0].Departure);
    }

    [Fact]
    public void WhenTheRuleThrows_TheOrderIsKept_TheExceptionComesOut_AndTheRunCanGoOn()
    {
        Simulation simulation = Meeting.Simulate(new Rule(_ => throw new TimeoutException()).Order);

        Assert.Throws<TimeoutException>(simulation.Finish);

        Assert.Equal(ClockTime.At(10, 0, 1), simulation.Now);
        Assert.Equal(Meeting.Simulate(TrainOrder.Timetable).Finish().InFull(), simulation.Finish().InFull());
    }

    [Fact]
    public void ARule_CanNeitherChangeNorRunItsSimulation()
    {
        Simulation simulation = null;
        List<Exception> refusals = [];
        var meddler = new Rule(_ =>
        {
            refusals.Add(Record.Exception(() => simulation.RemoveTrain(simulation.Trains[0])));
            refusals.Add(Record.Exception(() => simulation.Step()));
            return false;
        });
        simulation = Meeting.Simulate(meddler.Order);

        simulation.Finish().ShouldAllArrive(Meeting);

        Assert.Equal([typeof(InvalidOperationException)], refusals.Select(refusal => refusal?.GetType()).Distinct());
    }

    [Fact]
    public void InAStudy_EachSideRunsUnderItsOwnRule_AndAnExceptionEndsIt()
    {
        Scenario scenario = Scenario.FromText(Meeting.Network, Meeting.Trains, new ScenarioOptions { HasRandomEvents = false });
        TrainOrder westFirst = TrainOrder.By(new Rule(contest => contest.Second.Name == "West"), "west-first");
        var options = new StudyOptions
        {
            Days = 3,
            Seed = 1,
            VariantOrder = westFirst,
        };
        var broken = new Study(scenario, options with { VariantOrder = new Rule(_ => throw new TimeoutException()).Order });

        StudyResult worse = new Study(scenario, options).Run(cancellationToken: Token);
        StudyResult better = new Study(scenario, options with { Order = westFirst, VariantOrder = TrainOrder.LookAhead }).Run(
            cancellationToken: Token
        );

        Assert.Equal(TimeSpan.FromMinutes(2), worse.Variant.Delay.Mean);
        Assert.Equal(TimeSpan.FromMinutes(-2), better.Variant.Delay.Mean);
        Assert.Contains("the variant under west-first", Run.Written(writer => worse.WriteSummary(writer)));
        Assert.Throws<TimeoutException>(() => broken.Run(cancellationToken: Token));
        Assert.Throws<InvalidOperationException>(() => broken.WriteShard(Stream.Null, new StudyPart(0, 1), null, Token));
    }

    private static double TotalDelay(RunResult result) => result.Trains.Sum(train => train.Delay.Value.TotalSeconds);
}
