using RailwaySim.Units;

namespace RailwaySim.Tests.Motion;

public class MeanGradientTests
{
    // It can start on 13.3 ‰, and be held on 32.6 ‰.
    private const string Ore = "Ore 2000 0.002 300 600 Alder Cedar 08h00 00h00";

    private static readonly Day Hump = Day.Case("operations/short-hump");

    [Fact]
    public void ALongTrain_RunsOverAShortRampThatItCouldNotStartOn() =>
        Assert.Equal(613, Hump.Run().Arrival("Ore") - Run.At("08h00"), tolerance: 6.13);

    [Theory]
    [InlineData(100, "cannot start on the gradient of 20 ‰ from 'J1' to 'J2'")]
    [InlineData(125, "cannot start on the mean gradient of 16 ‰ from 'J1' to 'J2'")]
    public void AShorterTrain_IsRefused(int length, string message) =>
        Assert.Contains(message, Assert.Single((Hump with { Trains = $"{Ore} length={length}" }).Faults()).Message);

    [Fact]
    public void ALongTrain_CanBeHeldOnAShortDip()
    {
        Day dip = Hump with { Network = Hump.Network.Replace("gradient=20", "gradient=-60") };

        dip.And("SignalFailure J2 1m 08h00 09h00").Run().ShouldAllArrive();
        Assert.Contains("cannot be held", Assert.Single((dip with { Trains = $"{Ore} length=150" }).Faults()).Message);
    }

    [Fact]
    public void ALongTrain_StartsAgainWithItsHeadAtTheTopOfTheRamp() =>
        Hump.And("SignalFailure J2 1m 08h00 09h00").Run().ShouldAllArrive();

    // With its head 1,000 m from the start, half of the train has been lifted by a mean of 2.5 m.
    [Fact]
    public void TheSpeedOnAClimb_FollowsTheHeightOfTheTrainsCentreOfMass()
    {
        var day = new Day(
            "Node A\nNode J junction\nNode B\nRail A J 0.5 200\nRail J B 9 200 gradient=10",
            "T 1000 0 200 900 A B 0h00 00h00 length=1000"
        );
        Run run = (day with { Timestep = 0.01 }).Run();
        Tick tick = run.Simulation.Clock.TickAt(run.Log("T").TimeReaching(1000 * 1_000_000_000L).Value);

        Assert.Equal(Math.Sqrt(2 * ((0.2 * 1000) - (9.8 * 1.25))), run.Log("T").SpeedAt(tick).MetresPerSecond, tolerance: 0.01);
        Assert.InRange(run.Log("T").Movements.Count, 8, 16);
    }

    [Fact]
    public void OnATrackPlan_TheSameRampGivesTheSameRun()
    {
        const string Plan = """
            Track line 11000 72
            Slope line 5800 5900 20
            Platform Alder 1 line 50 800
            Signal start line 810 up
            Platform Cedar 1 line 10150 10900
            Signal end line 10910 up
            """;

        Assert.Equal(Hump.Run().Arrival("Ore"), (Hump with { Network = Plan }).Run().Arrival("Ore"), tolerance: 1);
        Assert.Contains("20 ‰ on track 'line'", Assert.Single(new Day(Plan, $"{Ore} length=50").Faults()).Message);
    }
}
