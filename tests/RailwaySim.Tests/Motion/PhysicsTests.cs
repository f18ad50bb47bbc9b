using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Tests.Motion;

public class PhysicsTests
{
    private static readonly Tick Departure = new(36_000);

    // A worked example: 80 t, friction 0.005, 356 kN of traction and 500 kN of brake, at 250 km/h.
    private static readonly Day Example = new("Node A\nNode B\nRail A B 10 250", "T 80 0.005 356 500 A B 10h00 00h00");

    [Fact]
    public void TheWorkedExample_GainsFourPointFourEachSecond_AndMovesAtItsOldSpeed()
    {
        TrainLog log = Example.Run().Log("T");

        Assert.Equal(4.40, log.SpeedAt(Departure + 1).MetresPerSecond, 0.005);
        Assert.Equal(0, log.PositionAt(Departure + 1));
        Assert.Equal(8.80, log.SpeedAt(Departure + 2).MetresPerSecond, 0.005);
        Assert.Equal(4.40, log.PositionAt(Departure + 2) / 1e9, 0.005);
        Assert.Equal(Activity.SpeedUp, log.ActivityAt(Departure + 15));
        Assert.Equal(250, log.SpeedAt(Departure + 16).KilometresPerHour, 1e-6);
        Assert.Equal(Activity.Maintain, log.ActivityAt(Departure + 16));
    }

    // A TGV is said to take three to five minutes to 300 km/h, and an ICE 3 about a minute and a half to 200 km/h.
    [Theory]
    [InlineData(380, 212, 8800, 300, 180, 300)]
    [InlineData(409, 300, 8000, 200, 75, 105)]
    public void AHighSpeedTrain_GainsSpeedAsTheRealOneDoes(int tonnes, int traction, int power, int kmh, int least, int most)
    {
        var day = new Day(
            $"Node A\nNode B\nRail A B 60 {kmh}",
            $"T {tonnes} 0.002 {traction} 400 A B 10h00 00h00 power={power}"
        );
        TrainLog log = day.Run().Log("T");

        int seconds = Enumerable.Range(0, 600).First(second => log.SpeedAt(Departure + second).KilometresPerHour > kmh - 0.1);

        Assert.InRange(seconds, least, most);
    }

    [Fact]
    public void TheWorkedExample_BrakesAtSixPointThree_Over383Metres()
    {
        TrainLog log = (Example with { Timestep = 0.001 }).Run().Log("T");
        Movement braking = log.Movements.First(movement => movement.IsBraking);

        Assert.Equal(383, 10_000 - (braking.Position.Nanometres / 1e9), 0.5);
        Assert.Equal(
            6.30,
            log.SpeedAt(braking.Start + 1000).MetresPerSecond - log.SpeedAt(braking.Start + 2000).MetresPerSecond,
            0.005
        );
    }

    [Theory]
    [InlineData(0.001, "10")]
    [InlineData(1, "10")]
    [InlineData(1, "0.002")]
    [InlineData(7.3, "0.4")]
    [InlineData(60, "0.002")]
    [InlineData(60, "9999")]
    public void ATrain_StopsWithinAMetreAndNeverBeyond_AtAnyTimestepOnAnyRail(double timestep, string kilometres)
    {
        TrainLog log = (Example with { Network = $"Node A\nNode B\nRail A B {kilometres} 250", Timestep = timestep })
            .Run()
            .ShouldAllArrive()
            .Log("T");

        // Where its own braking left it, before the engine counts it as on the mark.
        long stoppedAt = log.Movements[^2].PositionAt(log.End).Nanometres;

        Assert.InRange(log.Route.Length.Nanometres - stoppedAt, 0, 1_000_000_000);
        Assert.Equal(0, log.Movements[^2].SpeedAt(log.End).Nanometres);
    }

    [Theory]
    [InlineData("160 0.005 356 500", "", "")]
    [InlineData("80 0.1 356 500", "", "")]
    [InlineData("80 0.005 356 500", "power=1000", "")]
    [InlineData("80 0.005 356 500", "", "gradient=30")]
    public void MassFrictionAPowerCapAndAClimb_EachSlowTheStart(string numbers, string trainOption, string railOption)
    {
        Run run = new Day($"{Example.Network} {railOption}", $"T {numbers} A B 10h00 00h00 {trainOption}").Run();

        Assert.InRange(run.Log("T").SpeedAt(Departure + 10).MetresPerSecond, 5, 42);
    }

    [Fact]
    public void UnderAPowerCap_ATrainSettlesWherePowerMeetsResistance()
    {
        Run run = new Day("Node A\nNode B\nRail A B 200 300 gradient=10", "T 100 0.01 200 300 A B 10h00 00h00 power=490").Run();

        Assert.Equal(490_000 / (100_000 * 9.8 * 0.02), run.Log("T").SpeedAt(Departure + 5000).MetresPerSecond, 0.02);
    }

    [Fact]
    public void AGradient_IsUphillFromAToB_AndDownhillBack()
    {
        Run run = Day.LineOf("10 200 gradient=20 tracks=2", "A", "B")
            .Train("Up", "A B 10h00 00h00")
            .Train("Down", "B A 10h00 00h00")
            .Run();

        Assert.Equal(0.6 - 0.196, run.Log("Up").SpeedAt(Departure + 1).MetresPerSecond, 1e-6);
        Assert.Equal(0.6 + 0.196, run.Log("Down").SpeedAt(Departure + 1).MetresPerSecond, 1e-6);
    }

    //  A --120-- J --40-- K --120-- B
    [Fact]
    public void ALowerLimit_HoldsFromWhenTheHeadReachesIt_UntilTheTailHasLeft()
    {
        TrainLog log = new Day(
            "Node A\nNode J junction\nNode K junction\nNode B\nRail A J 5 120\nRail J K 1 40\nRail K B 5 120",
            ""
        )
            .Train("T", "A B 10h00 00h00 length=500")
            .Run()
            .Log("T");
        double SpeedAt(double metres) =>
            log.SpeedAt(new Tick((long)log.TimeReaching((long)(metres * 1e9)).Value.Seconds)).KilometresPerHour;

        Assert.InRange(SpeedAt(4900), 50, 65);
        Assert.Equal(40, SpeedAt(5001), 1e-6);
        Assert.Equal(40, SpeedAt(6490), 1e-6);
        Assert.InRange(SpeedAt(6700), 55, 75);
    }

    [Fact]
    public void ATrain_LeavesOnTheFirstTickAtOrAfterItsDeparture_AndRunsPastMidnight()
    {
        Run run = (Day.Line("A", "B").Train("T", "A B 23h58:01 00h00") with { Timestep = 10 }).Run();

        Assert.Equal(Run.At("23h58:10"), run.Row("T", "platform", "A").Number("enter_s"));
        Assert.InRange(run.Arrival("T"), Run.At("00h03+1"), Run.At("00h05+1"));
        Assert.Equal(0, run["T"].Number("delay"));
    }

    [Fact]
    public void TheWorkOfARun_FollowsDecisionsNotTicks()
    {
        Day day = Day.LineOf("500 120", "A", "B", "C").Train("T", "A C 10h00 01h00");

        Assert.InRange((day with { Timestep = 0.001 }).Run().Simulation.Wakes, 4, 20);
    }
}
