using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Tests.Motion;

public class BrakingCurveTests
{
    private const long Metre = 1_000_000_000;

    [Fact]
    public void FromTenMetresASecond_AtOneMetreASecondSquared_ATrainStopsIn55Metres() =>
        Assert.Equal(Length.FromMetres(55), new BrakingCurve(new TickRate(Metre)).StoppingDistance(new TickSpeed(10 * Metre)));

    [Fact]
    public void TheStoppingDistance_IsTheSumOfTheSpeedsOfEachTick() => ForRandomCases((curve, speed, _) =>
        {
            long sum = 0;
            for (TickSpeed left = speed; !left.IsZero; left = curve.AfterOneTick(left))
            {
                sum += left.Nanometres;
            }

            Assert.Equal(sum, curve.StoppingDistance(speed).Nanometres);
        });

    [Fact]
    public void TheNextSpeed_IsTheHighestThatCanStillStop() => ForRandomCases((curve, speed, room) =>
        {
            TickSpeed next = curve.NextSpeed(speed, room);
            if (curve.IsOn(curve.AfterOneTick(speed), room))
            {
                Assert.Equal(curve.AfterOneTick(speed), next);
                return;
            }

            Assert.True(curve.StoppingDistance(next) <= room);
            Assert.True(curve.StoppingDistance(new TickSpeed(next.Nanometres + 1)) > room);
        });

    [Fact]
    public void Permits_AgreesWithTheNextSpeed() => ForRandomCases((curve, speed, room) =>
        {
            TickSpeed next = curve.NextSpeed(speed, room);

            Assert.True(curve.Permits(next, speed, room));
            Assert.False(curve.Permits(new TickSpeed(next.Nanometres + 1), speed, room));
        });

    [Fact]
    public void ATrainThatFollowsTheCurve_ComesToRestOnTheMark_WithoutBrakingHarderThanItCan() =>
        ForRandomCases((curve, speed, spare) =>
        {
            Position mark = Position.Start + curve.StoppingDistance(speed) + spare;
            Position position = Position.Start;
            while (!BrakingCurve.IsAtRestOn(mark, position, speed))
            {
                position += speed;
                TickSpeed next = curve.NextSpeed(speed, mark - position);
                Assert.True(next >= curve.AfterOneTick(speed) && position <= mark);
                speed = next;
            }
        });

    private static void ForRandomCases(Action<BrakingCurve, TickSpeed, Length> law)
    {
        var random = new Random(1);
        for (int count = 0; count < 2000; count++)
        {
            var curve = new BrakingCurve(new TickRate(random.NextInt64(Metre / 20, 2 * Metre)));
            law(curve, new TickSpeed(random.NextInt64(80 * Metre)), new Length(random.NextInt64(5000 * Metre)));
        }
    }
}
