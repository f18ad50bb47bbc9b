using RailwaySim.Logs;

namespace RailwaySim.Tests.Live;

public class CommandTests
{
    //  W ------ L ------ E      single track
    private readonly LiveDay run = new(
        Day.Line("W", "L platforms=2", "E").Train("East", "W E 10h00 00h01").Train("West", "E W 10h03 00h01")
    );

    [Fact]
    public void Status_SaysWhereEachTrainIs_WhenItWillArrive_AndWhatItWaitsFor()
    {
        string status = run.Type("until 10h08", "status");

        Assert.Matches(@"1 +East +at L +0 +Waiting +10h14:44 +2m +for oncoming West on L–E", status);
        Assert.Matches(@"2 +West +E → L, km 9.1 of 10.0 +120 +Maintain +10h15:44", status);
        Assert.Equal(Run.At("10h14:44"), run.ToTheEnd()["East"].Number("arrival"));
    }

    [Fact]
    public void ALimitLoweredUnderATrain_MakesItBrake()
    {
        run.Type("until 10h02", "modify_rail L W 30", "step 60");
        TrainLog log = run.Live.Session.Logbook[0];

        Assert.Equal(Activity.Braking, log.ActivityAt(Run.TickAt("10h02:10")));
        Assert.Equal(30, log.SpeedAt(Run.TickAt("10h02:50")).KilometresPerHour, 1e-6);
        Assert.True(run.ToTheEnd()["East"].Number("delay") > 500);
    }

    [Fact]
    public void ARemovedTrain_FreesWhatItHeld()
    {
        run.Type("until 10h08", "remove_train West");

        Assert.Equal((Run.At("10h08") + 352, "removed"), (run.ToTheEnd()["East"].Number("arrival"), run["West"]["status"]));
    }

    [Fact]
    public void AnAddedTrain_WaitsItsTurn_EvenAfterTheOthersAreDone()
    {
        run.Type(
            "until 10h01",
            $"add_train Extra {Day.Unit} W L now 00h00",
            "until 23h00",
            $"ADD_TRAIN \"Night owl\" {Day.Unit} E L 23h30 00h00"
        );

        Assert.Equal(
            (292, Run.At("23h35:52")),
            (run.ToTheEnd()["Extra"].Number("wait_time"), run["Night owl"].Number("arrival"))
        );
    }

    [Fact]
    public void ATriggeredEvent_Strikes()
    {
        run.Type("trigger_event SignalFailure L 10m now 10h07");

        Assert.Equal(600, run.ToTheEnd()["East"].Number("delay"));
    }

    [Fact]
    public void Quit_EndsAtOnce_WithResultsSoFar()
    {
        run.Type("until 10h15", "quit");

        Assert.True(run.Live.IsOver);
        Assert.Equal(("arrived", "removed"), (run["East"]["status"], run["West"]["status"]));
        Assert.Equal(run.Everything, LiveDay.Replay(run.Recording).Everything);
    }

    [Theory]
    [InlineData("staus", "did you mean 'status'?")]
    [InlineData("status Eats", "did you mean 'East'?")]
    [InlineData("remove_train 3", "Train '3' not found")]
    [InlineData("modify_rail W E 50", "No rail joins")]
    [InlineData("modify_rail W L 0", "must be positive")]
    [InlineData("add_train", "Too few fields")]
    [InlineData($"add_train X {Day.Unit} W E 09h00 00h00", "in the past")]
    [InlineData("add_train X 400 0.9 240 280 W E now 00h00", "cannot overcome its friction")]
    [InlineData("trigger_event Earthquake L", "Unknown event type")]
    [InlineData("trigger_event SignalFailure L 5m 08h00 09h00", "over already")]
    [InlineData("trigger_event SignalFailure \"L 5m now", "never closed")]
    [InlineData("until 09h00", "09h00+1")]
    [InlineData("step -1", "whole number")]
    [InlineData("speed 0", "positive number or max")]
    [InlineData("load_state nowhere.json", "not found")]
    public void AFaultyCommand_IsExplained_AndChangesNothing(string command, string message) =>
        Assert.Contains(message, run.Refusal(() => run.Type(command)));
}
