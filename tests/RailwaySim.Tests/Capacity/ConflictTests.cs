namespace RailwaySim.Tests.Capacity;

public class ConflictTests
{
    [Fact]
    public void TwoTrainsTooCloseAllTheWay_HaveOneConflict()
    {
        Day day = EvenLine.Network(1200, "three-aspect").Through("One", "10h00").Through("Two", "10h00:30");

        CsvRow row = Assert.Single(new Analysed(day).Conflicts);

        Assert.Equal(("One", "Two", "O–A/1 block 1 to B–Z/1 block 8"), (row["first"], row["second"], row["place"]));
        Assert.Equal(Run.At("10h00:30"), row.Number("from_s"));
        Assert.Equal(day.Run().Arrival("One"), row.Number("to_s"));
    }

    // Starting and stopping make the first and last blocks the slowest.
    [Fact]
    public void ConflictsInTwoPlaces_AreTwoRows()
    {
        Day day = EvenLine.Network(1200, "three-aspect").Through("One", "10h00").Through("Two", "10h01:25");

        Assert.Equal(["O–A/1 block 2", "B–Z/1 block 8"], new Analysed(day).Conflicts.Select(row => row["place"]));
    }

    [Fact]
    public void OpposingTrainsOnSingleTrack_ConflictWhereTheyMeet()
    {
        Day day = Day.Line("W", "E").Train("East", "W E 10h00 0s").Train("West", "E W 10h02 0s");

        CsvRow row = Assert.Single(new Analysed(day).Conflicts);

        Assert.Equal(("East", "West", "W–E/1"), (row["first"], row["second"], row["place"]));
        Assert.Equal(Run.At("10h02"), row.Number("from_s"));
    }

    [Theory]
    [InlineData(2, "One Three M")]
    [InlineData(3, "")]
    public void AStation_ConflictsOnlyWhenItIsOverfull(int platforms, string conflict)
    {
        Day day = Day.LineOf("10 120 tracks=2 blocks=5", "W", $"M platforms={platforms}", "E")
            .Train("One", "W E 10h00 20m")
            .Train("Two", "W E 10h05 20m")
            .Train("Three", "W E 10h10 20m");

        Assert.Equal(
            conflict,
            string.Concat(new Analysed(day).Conflicts.Select(row => $"{row["first"]} {row["second"]} {row["place"]}"))
        );
    }

    [Fact]
    public void ATrainThatTheFirstPlanPutsOnAThirdTrack_HasNoConflict()
    {
        Day On(int tracks) =>
            Day.LineOf($"10 120 tracks={tracks}", "W", "E").Train("One", "W E 10h00 0s").Train("Two", "W E 10h01 0s");

        Assert.Single(new Analysed(On(2)).Conflicts);
        Assert.Empty(new Analysed(On(3)).Conflicts);
    }

    [Fact]
    public void VehiclesThatKeepTheirPlatform_BlockItForOthers_ButNotForTheirNextTrain()
    {
        Day day = Day.LineOf("10 120 tracks=2", "W", "E platforms=1").And("Signalling cab setup=10s release=5s") with
        {
            Trains = $"In {Day.Unit} W E 10h00 0s\nNext Out\nOut {Day.Unit} E W 10h30 0s\n",
        };

        Assert.Empty(new Analysed(day).Conflicts);
        Assert.Equal("E", Assert.Single(new Analysed(day.Train("Other", "W E 10h15 0s")).Conflicts)["place"]);
    }
}
