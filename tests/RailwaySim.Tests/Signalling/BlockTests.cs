namespace RailwaySim.Tests.Signalling;

public class BlockTests
{
    [Fact]
    public void AFollower_EntersABlockAsSoonAsItIsFree()
    {
        Run run = Day.Line("A", "B").Train("First", "A B 10h00 00h00").Train("Second", "A B 10h01 00h00").Run().ShouldAllArrive();

        Assert.Equal(run.Arrival("First") + 1, run.Enters("Second", "A"), 0.01);
        Assert.Equal(1, run["Second"].Number("num_blockages"));
        Assert.Equal(run.Arrival("First") - Run.At("10h01"), run["Second"].Number("wait_time"));
        Assert.Equal(run["Second"].Number("wait_time"), run["Second"].Number("delay"));
    }

    //  W --|--|-- J1 --|--|-- J2 --|--|-- E      single track
    [Fact]
    public void OnSingleTrackWithJunctions_OpposingTrainsArrive_AndFollowersFollowBlockByBlock()
    {
        Run run = Day.LineOf("9 120 blocks=3", "W", "J1 junction", "J2 junction", "E")
            .Train("East1", "W E 10h00 00h01")
            .Train("East2", "W E 10h01 00h01")
            .Train("West", "E W 10h02 00h01")
            .Run()
            .ShouldAllArrive();

        Assert.InRange(run.Arrival("East2") - run.Arrival("East1"), 90, 180);
        Assert.True(run.Enters("West", "E") >= run.Arrival("East2"));
    }

    //  W ------ L ------ E      single track
    [Fact]
    public void OpposingTrains_CrossAtAStation() =>
        Day.Line("W", "L", "E")
            .Train("East", "W E 10h00 00h01")
            .Train("West", "E W 10h02 00h01")
            .Run()
            .ShouldAllArrive()
            .ShouldCross("East", "West", at: "L");

    //  W ====== J ====== E
    [Fact]
    public void OnDoubleTrack_OpposingTrainsPassInAJunction_EachOnItsOwnTrack()
    {
        Run run = Day.LineOf("10 120 tracks=2", "W", "J junction", "E")
            .Train("East", "W E 10h00 00h00 length=400")
            .Train("West", "E W 10h00 00h00 length=400")
            .Run()
            .ShouldAllArrive();

        Assert.Equal((0, 0), (run["East"].Number("delay"), run["West"].Number("delay")));
        Assert.Equal(("1", "2"), (run.Row("East", "rail", "W")["track"], run.Row("West", "rail", "E")["track"]));
    }

    //       N
    //       |
    //  W -- X -- E
    //       |
    //       S
    [Fact]
    public void AJunction_TakesCrossingTrainsOneAtATime()
    {
        Run run = Day.Line("W", "X junction", "E")
            .And("Node N\nNode S\nRail N X 10 120\nRail X S 10 120")
            .Train("Across", "W E 10h00 00h00 length=400")
            .Train("Down", "N S 10h00 00h00 length=400")
            .Run()
            .ShouldAllArrive();

        Assert.True(run.Row("Down", "junction", "X").Number("enter_s") >= run.Row("Across", "junction", "X").Number("leave_s"));
        Assert.Contains("for Across in junction X", run.Table);
    }

    [Fact]
    public void BlocksInTheTrace_CountFromTheRailsFirstNode()
    {
        Run run = Day.LineOf("9 120 blocks=3", "A", "B").Train("Back", "B A 10h00 00h00").Run();

        Assert.Equal(["3", "2", "1"], Csv.Read(run.Trace).Where(row => row["kind"] == "rail").Select(row => row["block"]));
    }

    [Fact]
    public void TheHigherPriority_GoesFirst_ThenTheLongerWait()
    {
        Run run = Day.LineOf("50 120", "A", "B")
            .Train("Ahead", "A B 10h00 00h00")
            .Train("Later", "A B 10h03 00h00")
            .Train("Earlier", "A B 10h02 00h00")
            .Train("Urgent", "A B 10h20 00h00 priority=1")
            .Run()
            .ShouldAllArrive();

        Assert.Equal(
            ["Ahead", "Urgent", "Earlier", "Later"],
            run.Outcomes.OrderBy(outcome => outcome.Arrival).Select(outcome => outcome.Train.Name)
        );
    }

    [Theory]
    [InlineData("W E", "priority=-5")]
    [InlineData("E W", "")]
    public void NoTrain_IsPassedOverWithoutEnd(string ends, string priority)
    {
        Day day = Day.LineOf("9 120 blocks=3", "W", "J junction", "E").Train("Lone", $"{ends} 10h01 00h00 {priority}");
        for (int minute = 0; minute < 240; minute += 2)
        {
            day = day.Train($"Stream{minute}", $"W E {10 + (minute / 60)}h{minute % 60:D2} 00h00");
        }

        Assert.InRange(day.Run().ShouldAllArrive().Arrival("Lone"), Run.At("10h10"), Run.At("10h45"));
    }

    [Fact]
    public void ATrain_MayStartAndEndAtJunctions()
    {
        Run run = Day.Line("J junction", "S", "K junction")
            .Train("Out", "J K 10h00 00h01")
            .Train("Back", "K J 10h00 00h01")
            .Run()
            .ShouldAllArrive();

        run.ShouldCross("Out", "Back", at: "S");
    }

    //  S --4 km-- J --100 m-- K --100 m-- S
    [Fact]
    public void OnATightRing_ATrainFollowsItsOwnTail() =>
        new Day("Node S\nNode J junction\nNode K junction\nRail S J 4 100\nRail J K 0.1 100\nRail K S 0.1 100", "")
            .Train("Long", "S J 10h00 00h00 length=600 via=J,K,S,J,K,S")
            .Run()
            .ShouldAllArrive();
}
