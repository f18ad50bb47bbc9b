using RailwaySim.Logs;
using RailwaySim.Units;

namespace RailwaySim.Tests.Motion;

public class GentleBrakingTests
{
    //  A ------ B ------ C      The train gains and brakes at 5 m/s², and runs at 20 m/s.
    private static readonly Day Strong = Day.LineOf("6 72", "A", "B", "C") with { Trains = "T 100 0 500 500 A C 10h00 00h00" };

    [Fact]
    public void ATrainThatIsRefused_AsksEarlier_AndBrakesAtOneMetreASecondSquared()
    {
        TrainLog log = Strong.And("TrackMaintenance B C 0 10h00 10h10").Run().ShouldAllArrive().Log("T");
        Wait wait = Assert.Single(log.Waits);

        Assert.Equal(1, HardestBraking(log, wait.From, wait.To), tolerance: 1e-6);
        Assert.InRange(6000 - (log.PositionAt(wait.From) / 1e9), 200, 240);
        Assert.Equal(5, HardestBraking(log, wait.To, log.End), tolerance: 1e-6);
    }

    [Fact]
    public void ATrainThatIsNotRefused_LosesNoTime() => Assert.Equal(Run.At("10h00") + 604, Strong.Run().Arrival("T"));

    private static double HardestBraking(TrainLog log, Tick from, Tick to) =>
        Enumerable
            .Range(0, (int)(to - from))
            .Max(tick => log.SpeedAt(from + tick).MetresPerSecond - log.SpeedAt(from + tick + 1).MetresPerSecond);
}
