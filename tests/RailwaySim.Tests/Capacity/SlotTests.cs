using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Capacity;

public class SlotTests
{
    private const string Freight = $"Freight {Day.Unit} W E 10h00 0s length=400\n";

    //  W ------ L ------ E      Each half takes 352 s from stand to stand.
    private static readonly Day Loop = Day.Line("W", "L platforms=2", "E");

    [Fact]
    public void OnAFreeLine_ATrainLeavesAtOnce() =>
        Assert.Equal(
            $"\n{Freight}  Stop W - 10h00\n  Pass L 10h05:27\n  Stop E 10h10:52 -\n",
            new Analysed(Loop.Train("Later", "E W 12h00 0s")).SlotsFor(Freight)
        );

    [Fact]
    public void ATrainWaitsInALoop_IfThatIsSoonerThanWaitingToStart()
    {
        Day day = Loop.Train("West", "E W 10h03 0s");

        string slot = new Analysed(day).SlotsFor(Freight);
        Run run = (day with { Trains = day.Trains + slot }).Run().ShouldAllArrive();

        Assert.Contains("Stop L", slot);
        run.ShouldCross("Freight", "West", at: "L");
        Assert.Equal(day.Run().Arrival("West"), run.Arrival("West"));
        Assert.InRange(run.Arrival("Freight"), Run.At("10h14"), Run.At("10h15"));
    }

    [Fact]
    public void ATrainDoesNotWait_WhereItsTailWouldBeInTheWay()
    {
        Day day = Day.Line("W", "L platforms=2 platform_length=100", "E").Train("West", "E W 10h03 0s");

        string slot = new Analysed(day).SlotsFor(Freight);

        Assert.DoesNotContain("Stop L", slot);
        Assert.Contains($"Stop W - {TimeText.TimeOfDay(Units.SimTime.FromSeconds(day.Run().Arrival("West")))}", slot);
    }

    //  W ------ A - B -- L ------ E      The ramp from A to B is far shorter than the train, which could not stand wholly on it.
    [Theory]
    [InlineData(90)]
    [InlineData(-90)]
    public void ATrainWaitsInALoop_JustBeyondAShortSteepRamp(int permille)
    {
        Day day = new Day("Node W\nNode A junction\nNode B junction\nNode L platforms=2\nNode E\n", "")
            .And($"Rail W A 10 120\nRail A B 0.05 120 gradient={permille}\nRail B L 0.39 120\nRail L E 10 120")
            .Train("West", "E W 10h04 0s length=400");

        string slot = new Analysed(day).SlotsFor(Freight);

        Assert.Contains("Stop L", slot);
        (day with { Trains = day.Trains + slot }).Run().ShouldAllArrive().ShouldCross("Freight", "West", at: "L");
    }

    [Fact]
    public void NewTrainsAreFittedOneAfterAnother()
    {
        Day day = Loop.Train("West", "E W 10h03 0s");

        string slots = new Analysed(day).SlotsFor(Freight + Freight.Replace("Freight", "Second"));
        Day fuller = day with { Trains = day.Trains + slots };

        Assert.Empty(new Analysed(fuller).Conflicts);
        Assert.True(fuller.Run().Arrival("Second") > fuller.Run().Arrival("Freight"));
    }

    [Fact]
    public void AWindow_BoundsTheDeparture()
    {
        var analysed = new Analysed(Day.Line("W", "E").Train("West", "E W 10h03 0s"));

        Assert.Contains("Stop W - 09h00\n", analysed.SlotsFor(Freight, "09h00,11h00"));
        Assert.Null(analysed.SlotsFor(Freight, "10h00,10h08"));
    }

    [Fact]
    public void ATrainKeepsItsCalls_AndTheLengthOfEach()
    {
        string slot = new Analysed(Loop.Train("Later", "E W 12h00 0s")).SlotsFor(Freight + "Stop L 10h30 10h33\n");

        Assert.Contains("Stop L 10h05:52 10h08:52\n", slot);
    }

    [Theory]
    [InlineData("TrackMaintenance W E 0 09h00 10h30", "Stop W - 10h30\n")]
    [InlineData("TrackMaintenance W E 0.5 09h00 12h00", "Stop E 10h10:26 -\n")]
    public void ASlot_AllowsForWorks(string works, string line) =>
        Assert.Contains(line, new Analysed(Day.Line("W", "E").And(works).Train("Later", "E W 13h00 0s")).SlotsFor(Freight));

    [Fact]
    public void ALineClosedForGood_LeavesNoSlot() =>
        Assert.Null(new Analysed(Loop.And("TrackMaintenance L E 0 09h00").Train("Early", "E W 07h00 0s")).SlotsFor(Freight));
}
