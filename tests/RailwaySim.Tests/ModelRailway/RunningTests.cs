using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;
using RailwaySim.ModelRailway.Running.Locking;

namespace RailwaySim.Tests.ModelRailway;

public class RunningTests
{
    //            bin                                        bin
    //               \          ,--- loop ---,              /
    //  gen ---------a---------b--------------+------------c--------- gen
    private const string SingleLine = """
        gen cars 2-8 speed 8-20 every 3-12 ; str x 2 ; a: str ; str x 6 ; b: str ; str x 12 ; str x 6 ; c: str ; str x 2 ; out.gen cars 2-8 speed 8-20 every 3-12
        $b.out ; crvl ; crvr ; str x 6 ; crvr ; crvl ; splice
        $a.in ; crvl ; str ; bin
        $c.out ; crvl ; str ; bin
        """;

    [Fact]
    public void ATrain_GainsSixAndLosesTwelve()
    {
        WatchedPlay play = new WatchedPlay("gen speed 24 ; str x 40 ; bin").Run(2);
        Assert.Equal(12, play.SpeedOf(1), 1e-6);
        Assert.Equal(12, play.Run(3).Do("train 1 speed 6").Run(1).SpeedOf(1), 1e-6);
    }

    [Theory]
    [InlineData(6)]
    [InlineData(96)]
    public void AtAnySpeed_ATrainStopsShortOfARedSemaphore_AndGoesOnAtGreen(int speed)
    {
        WatchedPlay play = new WatchedPlay($"gen speed {speed} ; str x 120 ; sem ; str x 3 ; bin")
            .Do("semaphore 1")
            .Run(200, checkEvery: 40);

        Assert.Equal(50 + 1080 - 2.5, play.Nose(1).X, 1e-6);
        Assert.Equal(1, play.Do("semaphore 1").Run(20).Removed);
    }

    [Fact]
    public void ASemaphoreTurnedRedTooLate_HoldsTheNextTrain()
    {
        WatchedPlay play = new WatchedPlay("gen speed 24 every 6 ; str x 8 ; sem ; str x 3 ; bin")
            .Run(4.8)
            .Do("semaphore 1 red")
            .Run(60);

        Assert.Equal((1, "at a red semaphore"), (play.Removed, PlayText.StateOf(play[2])));
    }

    [Fact]
    public void ASwitch_IsLockedUnderATrain_AndATrainsOwnChoiceWins()
    {
        WatchedPlay play = new WatchedPlay("gen ; str x 4 ; a: str ; str x 5 ; bump ; $a.out ; crvl ; str x 4 ; bump")
            .Run(1)
            .Do("train 1 next left")
            .Run(4.5);

        Assert.Contains("locked by train 1", Assert.Throws<InputException>(() => play.Do("switch 1")).Message);
        Assert.True(play.Run(10).Nose(1).Y > 10);
    }

    [Fact]
    public void ASpeedSign_HoldsUntilTheNext_AndALongTrainLeavesItsGenerator()
    {
        WatchedPlay play = new WatchedPlay("gen cabs 3 cars 20 ; str ; spd 4 ; str x 4 ; spd 30 ; str x 20 ; bin").Run(6);

        Assert.Equal(4, play.SpeedOf(1), 1e-6);
        Assert.Equal(12, play.Run(12).SpeedOf(1), 1e-6);
        Assert.Equal(1, play.Run(30).Removed);
    }

    [Fact]
    public void ATrain_IsSplit_DrawsAway_AndCouplesAgain()
    {
        WatchedPlay play = new WatchedPlay("gen cars 4 ; str x 3 ; dec ; str ; sem ; str x 6 ; bump")
            .Do("semaphore 1")
            .Run(10)
            .Do("decouple 1");
        Assert.Equal((2, 3), (play[1].Rake.Cars.Count, play[2].Rake.Cars.Count));

        play.Do("semaphore 1", "train 1 go").Run(10).Do("train 1 reverse", "train 1 couple").Run(30);

        Assert.Equal([false, false, false, false, true], Assert.Single(play.Table.Trains).Rake.Cars.Select(car => car.IsCab));
    }

    [Fact]
    public void ATrain_CouplesToTheTailOfAnother()
    {
        WatchedPlay play = new WatchedPlay("max trains 2 ; gen cars 1 every 5 ; str x 9 ; bump")
            .Run(30)
            .Do("generator 1 off", "train 2 couple")
            .Run(10);

        Assert.Equal([true, false, true, false], Assert.Single(play.Table.Trains).Rake.Cars.Select(car => car.IsCab));
    }

    [Theory]
    [InlineData("", "switch 1 1", "switch 4 1")]
    [InlineData("", "switch 1 1", "switch 4 1", "switch 2 1")]
    [InlineData("lockahead 60", "switch 1 1", "switch 4 1")]
    [InlineData("lockahead 60", "switch 1 1", "switch 4 1", "switch 2 1")]
    [InlineData("random")]
    [InlineData("random ; lockahead 60")]
    public void OpposingTrains_NeverMeetHeadOn_AndNeitherDirectionStarves(string choice, params string[] settings) =>
        Assert.All(Repository.Seeds(12), seed =>
        {
            WatchedPlay play = new WatchedPlay($"{choice}\n{SingleLine}\nmax trains {2 + (seed % 6)}", seed)
                .Do(settings)
                .Run(1500, checkEvery: 20);

            Assert.True(play.Table.Trains.Min(train => train.Id) > Math.Max(25, play.Table.Counts.LastId - 25), play.Status);
        });

    [Fact]
    public void ATrain_WaitsForASwitchThatLeadsIntoAGenerator_AndGoesOnWhenItIsThrown()
    {
        WatchedPlay play = new WatchedPlay(SingleLine).Run(90, checkEvery: 20);
        Assert.Contains("before a switch that leads into a generator", play.Status);

        Assert.True(play.Do("switch 1 1", "switch 4 1").Run(120, checkEvery: 20).Removed > 3, play.Status);
    }

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("large", 7)]
    [InlineData("two-loops", 5)]
    public void ABusyLoop_TakesItsTrains_AndNoneWaitsLongAtAMerge(string name, int leastTrains) =>
        Assert.All(Repository.Seeds(4), seed =>
        {
            WatchedPlay play = new WatchedPlay(File.ReadAllText(Repository.Data($"layouts/{name}.txt")), seed).Run(
                600,
                checkEvery: 400
            );
            Assert.True(play.Table.Counts.TrainsSpawned >= leastTrains, play.Status);
            for (int minute = 0; minute < 30; minute++)
            {
                IEnumerable<ModelTrain> waiting = play.Run(60, checkEvery: 400)
                    .Table.Trains.Where(train => train.Request.Refusal?.Reason is not (null or Reason.LoopFull));
                Assert.All(waiting, train =>
                    Assert.True(play.Play.Clock.DurationOf(play.Play.Clock.Now - train.Request.Since).Seconds < 150, play.Status)
                );
            }
        });

    [Fact]
    public void TrainsThatAreSentAtEachOther_StandOffInSafety_AndAreNamed()
    {
        WatchedPlay play = new WatchedPlay("gen ; str x 12 ; out.gen").Run(60);

        Assert.Equal([1, 2], StandOff.On(play.Table).Select(train => train.Id));
    }

    [Fact]
    public void TrainsThatFaceEachOther_KeepTheirLookAhead()
    {
        WatchedPlay play = new WatchedPlay("gen every 1 ; str x 40 ; bump ; max trains 2 ; lockahead 40")
            .Run(10)
            .Do("train 2 stop")
            .Run(40);

        play.Do("train 1 reverse", "train 2 go").Run(60);

        Assert.InRange(play.Nose(1).X - play.Nose(2).X, 70, 100);
    }

    [Theory]
    [InlineData("gen ; str ; sem ; crvl x 16")]
    [InlineData("s: sem ; crvl x 16 ; new ; gen ; str ; > $s.in")]
    public void ASemaphoreWhereARingCloses_ActsOnEveryLap(string text) =>
        Assert.Equal(0, new WatchedPlay(text).Run(8).Do("semaphore 1").Run(40).SpeedOf(1));

    [Fact]
    public void ATrainLongerThanItsLoop_StopsClearOfItsOwnTail() =>
        Assert.Equal("behind its own tail", PlayText.StateOf(new WatchedPlay("gen cars 45 ; str x 9 ; crvl x 16").Run(60)[1]));

    [Fact]
    public void ATrainNearlyAsLongAsItsLoop_KeepsGoingRound() =>
        Assert.InRange(
            new WatchedPlay("def half l radius 22 arc 180 ; gen cars 30 ; str ; half x 2").Run(120).Table.Distance,
            1000,
            1440
        );

    [Fact]
    public void ADogBone_WithItsFeederSwitchedOff_KeepsMoving()
    {
        WatchedPlay play = new WatchedPlay(
            """
            def bl l radius 22 arc 60 ; def br r radius 22 arc 300
            a: str ; str x 3 ; m: str ; str x 4 ; bl ; br ; bl
            $a.in ; bl ; br ; bl
            new ; gen every 10 cars 3 ; str ; crvl x 2 ; > $m.in
            """
        ).Do("switch 2 1").Run(400, checkEvery: 4);

        Assert.InRange(play.Table.Distance, 4000, 20_000);
    }

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("every 10")]
    [InlineData("speed 6-48 every 5")]
    public void AFigureOfEight_KeepsMoving(string recipe) => Assert.All(Repository.Seeds(8), seed =>
        {
            WatchedPlay play = new WatchedPlay(
                File.ReadAllText(Repository.Data("layouts/cross-connect.txt")).Replace("every 10", recipe),
                seed
            ).Run(1500, checkEvery: 20);

            Assert.True(play.Table.Distance + 300 < play.Run(60, checkEvery: 20).Table.Distance, play.Status);
        });
}
