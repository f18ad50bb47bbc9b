using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Play;
using RailwaySim.ModelRailway.Running;
using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Units;

namespace RailwaySim.Tests.ModelRailway;

/// <summary>What holds on any layout, whatever is done to it.</summary>
public class PlayLaws
{
    private const int Seeds = 100;

    [Fact]
    public void UnderRandomPlay_NothingTouchesTearsOrIsLost() => ForRandomLayouts(Seeds, (play, random) =>
        {
            for (int act = 0; act < 300; act++)
            {
                play.Try(random.Command(play));
                play.Run(random.Pause(), checkEvery: 4);
            }
        });

    [Fact]
    public void NoTrain_ChangesSpeedFasterThanItsRates_OrLeavesItsAuthority() => ForRandomLayouts(Seeds / 4, (play, random) =>
        {
            for (int tick = 0; tick < 4000; tick++)
            {
                play.Try(tick % 20 == 0 ? random.Command(play) : "switch 0");
                Dictionary<int, double> before =
                    play.Table.Trains.ToDictionary(train => train.Id, train => play.SpeedOf(train.Id));
                play.Play.RunTo(new Tick(tick + 1));
                foreach (ModelTrain train in play.Table.Trains)
                {
                    Assert.InRange(
                        (play.SpeedOf(train.Id) - before.GetValueOrDefault(train.Id)) * ModelDriver.TicksASecond,
                        -24.0001,
                        6.0001
                    );
                    Assert.True(train.Head <= train.AuthorityEnd);
                }
            }
        });

    [Fact]
    public void OneSeedGivesOneRun_AndASavedStateGoesOnAsTheRunDoes() => ForRandomLayouts(Seeds / 2, (play, random) =>
        {
            var twin = new WatchedPlay(play.Play.Source.Text, (int)play.Play.Seed);
            for (int act = 0; act < 120; act++)
            {
                (string command, double pause) = (random.Command(play), random.Pause());
                play.Try(command);
                twin.Try(command);
                twin = act % 10 == 9 ? new WatchedPlay(PlayRun.Resume(twin.State)) : twin;
                Assert.Equal(play.Run(pause, checkEvery: 400).Picture, twin.Run(pause, checkEvery: 400).Picture);
            }

            Assert.Equal(play.State, twin.State);
        });

    [Fact]
    public void SleepingBetweenDecisions_IsTheSameAsDecidingEveryTick() => ForRandomLayouts(Seeds / 4, (play, _) =>
        {
            var wakeful = new WatchedPlay(play.Play.Source.Text, (int)play.Play.Seed);
            for (int tick = 1; tick <= 4000; tick++)
            {
                wakeful.Table.Trains.FindAll(train => !train.Speed.IsZero).ForEach(train => train.DecideAgain());
                wakeful.Play.RunTo(new Tick(tick));
            }

            Assert.Equal(wakeful.Picture, play.Run(100, checkEvery: 4000).Picture);
            Assert.True(play.Table.Wakes < wakeful.Table.Wakes);
        });

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("array")]
    [InlineData("cross-connect")]
    [InlineData("flex-connect")]
    [InlineData("large")]
    [InlineData("more-loops")]
    [InlineData("semaphore")]
    [InlineData("splice")]
    [InlineData("two-loops")]
    public void AModellersLayout_LeftAlone_HasNoStandOff(string name) => Assert.All(Repository.Seeds(5), seed =>
        {
            var play = new PlayRun(RailwaySim.Formats.Text.SourceText.Load(Repository.Data($"layouts/{name}.txt")), (ulong)seed)
            {
                EndsAt = Tick.Never,
            };

            play.RunTo(new Tick(3600 * ModelDriver.TicksASecond));

            Assert.Empty(StandOff.On(play.Table));
        });

    [Fact]
    public void Control_TheOnlookerSeesATouchAndATear()
    {
        List<List<Vector>> trains =
        [
            [new(0, 0), new(9, 0)],
            [new(0, 2)],
        ];

        Assert.Equal(2, Onlooker.FaultsOf(trains).Count());
    }

    private static void ForRandomLayouts(int count, Action<WatchedPlay, RandomLayouts> law) =>
        Assert.All(Repository.Seeds(count), seed =>
        {
            var random = new RandomLayouts(seed);
            law(new WatchedPlay(random.Layout(), seed), random);
        });
}
