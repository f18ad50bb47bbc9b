using System.Text.Json;
using RailwaySim.Live;
using RailwaySim.Tests.Capacity;
using RailwaySim.Viewer.Traffic;
using RailwaySim.Viewer.Traffic.Answers;

namespace RailwaySim.Tests.Viewer;

/// <summary>What the page is told about a run on a track plan, and about delays.</summary>
public class PlanSceneTests
{
    //                  ______ loop ______
    //   West ---------/------ main ------\--------- East      Up keeps to main, and Down takes the loop
    //         west   w1                  w2   east
    private static readonly Day Loop = Day.Case("plans/loop");

    [Fact]
    public void SwitchesAndSignals_FollowTheRoutes_InThePastToo()
    {
        TrafficScene scene = Finished(Loop);
        PlanInfo plan = Ask<NetworkMap>(scene, "layout").Plan;
        List<string> clear = [];
        List<string> lies = [];
        for (double time = Run.At("08h00"); time < Run.At("08h20"); time++)
        {
            PlanFrame frame = Ask<Frame>(scene, "frame", time).Plan;
            clear.AddRange(frame.ClearSignals.Select(signal => plan.Signals[signal].Name));
            string branching = string.Join(' ', frame.BranchingSwitches.Select(point => plan.Switches[point].Name));
            lies.AddRange(lies.LastOrDefault() == branching ? [] : [branching]);
        }

        Assert.Equal(["d1", "d2", "d4", "d5", "u1", "u2", "u3", "u5"], clear.Distinct().Order());
        Assert.Equal("", lies[0]);
        Assert.Equal("w2", lies[1]);
        Assert.Equal("w1", lies[^1]);
    }

    // At 10h02 the train is between S2 and S3.
    [Theory]
    [InlineData("two-aspect", "S3", "", "")]
    [InlineData("three-aspect", "S3 S4", "S4", "")]
    [InlineData("four-aspect", "S3 S4 S5 S6", "S6", "S5")]
    public void Signals_ShowTheAspectsOfTheirSystem(string system, string clear, string caution, string preliminary)
    {
        TrafficScene scene = Finished(EvenLine.Plan(1200, system).Through("One", "10h00"));
        PlanInfo plan = Ask<NetworkMap>(scene, "layout").Plan;
        string Names(List<int> signals) => string.Join(' ', signals.Select(signal => plan.Signals[signal].Name));

        PlanFrame frame = Ask<Frame>(scene, "frame", Run.At("10h02")).Plan;

        Assert.Equal(clear, Names(frame.ClearSignals));
        Assert.Equal(caution, Names(frame.CautionSignals));
        Assert.Equal(preliminary, Names(frame.PreliminarySignals));
    }

    [Fact]
    public void TheDiagram_HasBlockingTimesAndConflicts_WhenAskedFor()
    {
        TrafficScene scene = Finished(EvenLine.Network(1200, "three-aspect").Through("One", "10h00").Through("Two", "10h01:25"));
        Diagram Drawn(bool blocking) =>
            (Diagram)scene.Answer("diagram", JsonSerializer.SerializeToElement(new { span = 7200, blocking }));

        Assert.Empty(Drawn(blocking: false).Blocks);
        Assert.Equal(2 * 24, Drawn(blocking: true).Blocks.Count);
        Assert.Equal("One and Two conflict: O–A/1 block 2", Drawn(blocking: true).Conflicts[0].Title);
    }

    [Fact]
    public void OnRandomPlans_EachTrainLiesOnHeldTrack_ThatIsDrawnWithoutAGap() =>
        RandomDays.ForSeeds(15, seed =>
        {
            var random = new RandomPlan(seed);
            TrafficScene scene = Finished(ThereAndBack(random));
            NetworkMap layout = Ask<NetworkMap>(scene, "layout");
            int seen = 0;
            for (double time = layout.Start; time < layout.End; time += 20)
            {
                foreach (TrainOnPlan train in Ask<Frame>(scene, "frame", time).Plan.Trains)
                {
                    ShouldLieOnUnbrokenTrack(train, layout.Plan);
                    seen++;
                }
            }

            Assert.True(seen > 0);
        });

    [Fact]
    public void Shapes_GiveTheRealGeometry_AndAMissingOneRunsStraight()
    {
        const string Shapes = "Shape west 0 0 0 0.05\nShape main 0 0.05 0.001 0.055 0 0.06\nShape east 0 0.06 0 0.11";
        PlanInfo plan = Ask<NetworkMap>(Finished(Loop.And(Shapes)), "layout").Plan;

        Assert.False(plan.IsSchematic);
        Assert.False(plan.CreditsOpenStreetMap);
        Assert.Equal([5.56, 0], plan.Switches.Single(point => point.Name == "w1").Branch[..2]);
        Assert.Equal([6.672, 0], plan.Pieces.Last(piece => piece.Name == "loop").Line[^2..]);
        Assert.Equal(-0.1112, plan.Pieces.Where(piece => piece.Name == "main").SelectMany(piece => piece.Line).Min());
    }

    [Fact]
    public void ATrainAlone_IsNeverListedAsLate()
    {
        Day network = Day.Line("West", "Loop", "East").Train("Up", "West East 08h00 00h01");
        foreach (Day day in new[] { network, Loop with { Trains = "Up 100 0 50 50 West East 08h00 1m length=100" } })
        {
            TrafficScene scene = Finished(day);
            for (double time = Run.At("08h00"); time < Ask<NetworkMap>(scene, "layout").End; time += 7)
            {
                Assert.Equal(0, Assert.Single(Ask<List<TrainDelay>>(scene, "delays", time)).Seconds);
            }
        }
    }

    [Fact]
    public void ATrainThatWaits_GetsLaterByTheMinute()
    {
        Day day = Day.Line("West", "East").Train("Up", "West East 08h00 00h01").Train("Down", "East West 08h01 00h01");
        TrafficScene scene = Finished(day);
        double DelayOfDown(string time) =>
            Ask<List<TrainDelay>>(scene, "delays", Run.At(time)).Single(row => row.Train == 1).Seconds;

        Assert.Equal(60, DelayOfDown("08h02"));
        Assert.Equal(180, DelayOfDown("08h04"));
        Assert.Equal(Ask<TrainDetails>(scene, "train", index: 1).Delay, DelayOfDown("08h08"));
    }

    private static Day ThereAndBack(RandomPlan plan)
    {
        IEnumerable<string> trains =
            from origin in plan.Stations.Take(3)
            from destination in plan.Stations.TakeLast(3)
            where origin != destination
            select $"{origin}{destination} 100 0 50 50 {origin} {destination} 08h00 1m length={plan.ShortestPlatformMetres}\n";
        return new Day(plan.Text, string.Concat(trains));
    }

    private static void ShouldLieOnUnbrokenTrack(TrainOnPlan train, PlanInfo plan)
    {
        const double Rounding = 0.2;
        double reached = train.Held[1];
        double[] drawnTo = null;
        Assert.True(reached <= train.Head - train.Length + Rounding);
        foreach (double[] stretch in train.Held.Chunk(3))
        {
            PieceInfo piece = plan.Pieces[(int)stretch[0]];
            bool isUp = stretch[2] == 1;
            double[] start = isUp ? piece.Line[..2] : piece.Line[^2..];
            Assert.Equal(reached, stretch[1], Rounding);
            Assert.Equal(drawnTo ?? start, start);
            reached = stretch[1] + piece.Metres;
            drawnTo = isUp ? piece.Line[^2..] : piece.Line[..2];
        }

        Assert.True(train.Head <= reached + Rounding);
    }

    private static TrafficScene Finished(Day day)
    {
        var live = new LiveRun(day.Source, day.Settings);
        live.RunTo(live.Clock.Horizon);
        return new TrafficScene(new TrafficCommands(live));
    }

    private static T Ask<T>(TrafficScene scene, string question, double? at = null, int index = 0) =>
        (T)scene.Answer(question, JsonSerializer.SerializeToElement(new { at, index }));
}
