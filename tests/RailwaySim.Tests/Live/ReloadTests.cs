namespace RailwaySim.Tests.Live;

public class ReloadTests
{
    //  A ------ B ------ C ------ D      at 10h08, Early is between B and C
    private static readonly Day Files = Day.Line("A", "B", "C", "D")
        .And("Node Siding\nRail A Siding 2 40\nTrackMaintenance C D 0 09h00")
        .Train("Early", "A C 10h00 00h01")
        .Train("Late", "A C 11h00 00h01")
        .Train("Beyond", "C D 10h00 00h00");

    private readonly LiveDay run = new(Files);

    public ReloadTests() => run.Type("until 10h08");

    [Fact]
    public void NewTrack_IsUsedByNewTrains_AndByThoseThatHaveNotLeft()
    {
        string done = run.Reload(Files.And("Node X\nRail A X 3 120\nRail X C 3 120").Train("New", "X A 10h30 00h00"));

        Assert.EndsWith("1 node added, 2 rails added, 1 train added, 1 train changed.", done);
        Assert.Equal([20, 6, 3], new[] { "Early", "Late", "New" }.Select(train => run.ToTheEnd()[train].Number("distance_km")));
    }

    [Fact]
    public void ALimit_MayChangeUnderATrain_AndOneSetByCommandStays()
    {
        run.Type("modify_rail A B 55");
        run.Reload(Edit("Rail B C 10 120", "Rail B C 10 60"));

        Assert.Equal(
            [55, 60],
            run.Live.Run.Scenario.Network.Rails.Take(2).Select(rail => Math.Round(rail.Limit.KilometresPerHour))
        );
        Assert.True(run.ToTheEnd()["Early"].Number("delay") > 200);
    }

    [Fact]
    public void WhatIsUnused_MayGoOrChange_AndHistoryKeepsTheOldTrack()
    {
        run.Reload(
            Edit("Node Siding\nRail A Siding 2 40", "") with
            {
                Network = Edit("Node Siding\nRail A Siding 2 40", "")
                    .Network.Replace("Rail A B 10 120", "Rail A B 5 120 blocks=2"),
            }
        );

        Assert.Equal((20, 15), (run.ToTheEnd()["Early"].Number("distance_km"), run["Late"].Number("distance_km")));
    }

    [Fact]
    public void DeletingAClosure_LetsTheTrainsBehindItGo()
    {
        run.Reload(Edit("TrackMaintenance C D 0 09h00", ""));

        Assert.Equal(Run.At("10h08") + 352, run.ToTheEnd()["Beyond"].Number("arrival"));
    }

    [Fact]
    public void ATrainThatHasNotLeft_MayBeRetimed_Deleted_AndPutBack()
    {
        run.Reload(Edit("11h00", "12h00"));
        Assert.Contains("1 train removed", run.Reload(Edit($"Late {Day.Unit} A C 11h00 00h01", "")));
        run.Reload(Edit("11h00", "13h00"));

        Assert.Equal((Run.At("13h00"), 0), (run.ToTheEnd()["Late"].Number("departure"), run["Late"].Number("delay")));
    }

    [Theory]
    [InlineData("Rail B C 10 120", "Rail B C 11 120", "Rail 'B–C' is occupied by or reserved for train 'Early'")]
    [InlineData("Node C", "Node C platforms=1", "Node 'C' is occupied by or reserved")]
    [InlineData("Rail B C 10 120", "Rail B C ten 120", "Line: 6")]
    [InlineData("A C 10h00 00h01", "A C 10h00 00h02", "Train 'Early' is under way, so its line cannot be changed")]
    [InlineData($"Early {Day.Unit} A C 10h00 00h01", "", "Train 'Early' is under way, so its line cannot be removed")]
    [InlineData("11h00", "10h05", "in the past")]
    public void AChangeThatCannotBeMade_IsRefusedAsAWhole(string old, string edited, string reason) =>
        Assert.Contains(reason, run.Refusal(() => run.Reload(Edit(old, edited).And("Node Harmless"))));

    private static Day Edit(string old, string edited) =>
        new(Files.Network.Replace(old, edited), Files.Trains.Replace(old, edited));
}
