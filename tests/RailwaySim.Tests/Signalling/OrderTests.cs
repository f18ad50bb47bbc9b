using RailwaySim.Formats.Reports;
using RailwaySim.Signalling.Rules;

namespace RailwaySim.Tests.Signalling;

/// <summary>The cases of <c>tests/cases/order</c>, and what sets the three orders apart.</summary>
public class OrderTests
{
    [Theory]
    [InlineData("small-ring")]
    [InlineData("two-way-ring")]
    [InlineData("needless-wait")]
    [InlineData("early-runner")]
    public void NoTrain_IsLate(string name) => Assert.Equal(0, LatenessOf(Case(name)));

    [Fact]
    public void OneLateTrain_MakesFewOthersLate() => Assert.InRange(LatenessOf(Case("one-late-train")), 1, 360);

    [Fact]
    public void AHigherPriority_BreaksAStreamOfOpposingTrains() =>
        Assert.InRange(Case("priority-against-a-stream").Enters("West", "Cedar"), Run.At("08h01"), Run.At("08h09") + 1);

    [Fact]
    public void AtAMerge_TheGoodsTrainWaitsForTheExpress()
    {
        Run run = Case("priority-at-a-merge");

        Assert.Equal(0, run["Express"].Number("delay"));
        Assert.Contains("for Express, which has priority at Merge", WaitsOf(run, "Goods"));
    }

    [Fact]
    public void ThroughTrains_WaitOutAClosureWhereTheyBlockNobody() =>
        Assert.All(
            Case("closure-queue").Outcomes.Where(outcome => !outcome.Train.Name.StartsWith("Thru", StringComparison.Ordinal)),
            outcome => Assert.InRange(outcome.Delay.Value.Seconds, 0, 180)
        );

    [Fact]
    public void ALightTrain_PassesAHeavyOneOfTheSameTopSpeed() =>
        Assert.InRange(Case("passing-track").Arrival("Fast"), Run.At("10h01"), Run.At("10h09"));

    //  W ------ E      East is due first, but leaves half an hour late
    [Theory]
    [InlineData("timetable", "for East, which is due first on W–E")]
    [InlineData("first-come", "")]
    [InlineData("look-ahead", "")]
    public void OnlyTheTimetableOrder_WaitsForAVeryLateTrain(string order, string wait)
    {
        using var here = new Workspace();
        Day day = Day.Line("W", "E")
            .And("SignalFailure W 30m 09h59 10h01")
            .Train("East", "W E 10h00 00h00")
            .Train("West", "E W 10h10 00h00");
        here.With("network.txt", day.Network).With("trains.txt", day.Trains);

        Finished run = here.Run("network.txt", "trains.txt", $"--order={order}", "--no-random-events", "--output=out.csv")
            .ShouldExit(0);

        Assert.Equal(wait != "", Csv.Read(here.Read("out.csv"))[1].Number("delay") > 0);
        Assert.Contains(wait, run.Out);
    }

    //  W ------ E      Slow would keep the line for 20 minutes, and Quick is due a minute after it
    [Theory]
    [InlineData(Order.FirstCome, "Slow")]
    [InlineData(Order.LookAhead, "Quick")]
    internal void OnlyLookAhead_HoldsATrainForOneThatHasNotAsked(Order order, string first)
    {
        Day day = Day.Line("W", "E").Train("Slow", "W E 10h00 00h00 vmax=30").Train("Quick", "E W 10h01 00h00");

        Run run = (day with { Order = order }).Run().ShouldAllArrive();

        Assert.Equal(first, run.Outcomes.MinBy(outcome => outcome.Arrival).Train.Name);
        Assert.Equal(
            order == Order.LookAhead,
            WaitsOf(run, "Slow").Contains("for Quick, which goes first on W–E to keep delay down")
        );
    }

    private static Run Case(string name) => Day.Case($"order/{name}").Run().ShouldAllArrive();

    private static double LatenessOf(Run run) => run.Outcomes.Sum(outcome => Math.Max(0, outcome.Delay.Value.Seconds));

    private static List<string> WaitsOf(Run run, string train) =>
        [.. run.Log(train).Waits.Select(wait => Wording.Of(wait.Obstruction))];
}
