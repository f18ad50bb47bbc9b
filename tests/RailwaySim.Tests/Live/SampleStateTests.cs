using System.Text.Json;
using System.Text.Json.Nodes;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Live.Stored;

namespace RailwaySim.Tests.Live;

/// <summary>States that were saved in the middle of crowded days, those of version 1 by release 1.0.</summary>
public class SampleStateTests
{
    private const string ExtraTracks = "v2/state-extra-tracks.json";

    public static TheoryData<string> States =>
        [
            "v1/state-single-track.json",
            "v1/state-ring.json",
            "v1/state-short-platforms.json",
            "v1/state-extra-tracks.json",
            "v1/state-lay-by.json",
            "v1/state-non-stop-crossing.json",
            "v1/state-closure.json",
            "v1/state-retired-rail.json",
            ExtraTracks,
        ];

    [Theory]
    [MemberData(nameof(States))]
    public void AllTrainsArriveSafely_AndTheSameAfterSavingAgain(string name)
    {
        LiveDay run = Open(Sample(name));
        LiveDay savedAgain = Open(run.State).ToTheEnd();

        Assert.All(Csv.Read(run.ToTheEnd().Statistics), row => Assert.Equal("arrived", row["status"]));
        Assert.Empty(TraceChecker.Check(run.Live.Session.Source.Network.Text, run.Trace));
        Assert.Equal(run.Everything, savedAgain.Everything);
    }

    [Theory]
    [MemberData(nameof(States))]
    public void EveryTrainIsWhereItWas_WithItsHistory(string name)
    {
        JsonNode before = JsonNode.Parse(Sample(name).Text)["run"];
        JsonNode after = JsonNode.Parse(Open(Sample(name)).State.Text)["run"];

        Assert.All(Enumerable.Range(0, before["trains"].AsArray().Count), train =>
        {
            string Of(JsonNode run, string part, string field) => run[part]["trains"][train][field].ToJsonString();

            Assert.Equal(Of(before, "snapshot", "movement"), Of(after, "snapshot", "movement"));
            Assert.Equal(Of(before, "history", "movements"), Of(after, "history", "movements"));

            // A train may have gained the platform at the end of its last block.
            Assert.StartsWith(Of(before, "history", "tenures")[..^1], Of(after, "history", "tenures"));
        });
    }

    [Fact]
    public void AStateOnATrackPlan_EndsSafely()
    {
        LiveDay run = Open(Sample("v2/state-track-plan.json")).ToTheEnd();

        Assert.All(Csv.Read(run.Statistics), row => Assert.Equal("arrived", row["status"]));
        Assert.Empty(OccupancyChecker.Check(run.Live.Session.Source.Network.Text, run.Occupancy));
    }

    [Fact]
    public void AStateUnderLinesideSignals_KeepsItsSignallingOrderAndVariations()
    {
        LiveDay run = Open(Sample("v2/state-signalling.json")).ToTheEnd();

        Assert.All(Csv.Read(run.Statistics), row => Assert.Equal("arrived", row["status"]));
        Assert.Equal(RailwaySim.Signalling.Rules.Order.Optimal, run.Live.Run.Settings.Order);
        Assert.Equal(150, run.Live.Run.Scenario.Network.Signalling.Overlap.Metres);
        Assert.Contains(run.Live.Run.Scenario.Events.Variations, line => line is { Size: 0.12, Share: 0.7, Tail: 0.9 });
    }

    // It was saved while Up was still gaining speed, after the solver had been at work on the hold of Down.
    [Fact]
    public void AStateWithSpeedTablesAndASolversBudget_KeepsBoth()
    {
        LiveDay run = Open(Sample("v2/state-tables.json"));

        Assert.True(run.Live.Run.Trains[0].Movement.FollowsTable);
        Assert.Contains("\"solver_budget_full_at\":", run.State.Text);
        Assert.All(Csv.Read(run.ToTheEnd().Statistics), row => Assert.Equal("arrived", row["status"]));
    }

    [Fact]
    public void ATrainOnADetour_KeepsItsRouteAndItsBookedArrival() =>
        Assert.Equal(100, Open(Sample("v2/state-detour.json")).ToTheEnd()["T"].Number("delay"), tolerance: 3);

    [Fact]
    public void TrainsBoundForARailThatIsClosedForGood_StallSafely()
    {
        LiveDay run = Open(Sample("v1/state-closed-for-good.json")).ToTheEnd();

        Assert.Contains(",stalled,", run.Statistics);
        Assert.Contains(",arrived,", run.Statistics);
        Assert.Empty(TraceChecker.Check(run.Live.Session.Source.Network.Text, run.Trace));
    }

    [Fact]
    public void AStateWithinARecordingOfVersionOne_IsMigratedToo()
    {
        var replay = new LiveDay(new LiveRun(Recording.Read(Sample("v1/recording-with-state.json")), "run.json"));

        Assert.Equal(Open(Sample("v1/state-single-track.json")).ToTheEnd().Trace, replay.ToTheEnd().Trace);
    }

    [Fact]
    public void TheStateAndTheRecordingOfVersionTwo_EndAsTheirRunDid()
    {
        string statistics = Sample("v2/statistics.csv").Text;

        Assert.Equal(statistics, Open(Sample("v2/state.json")).ToTheEnd().Statistics);
        Assert.Equal(statistics, LiveDay.Replay(Sample("v2/recording.json")).Statistics);
    }

    [Theory]
    [InlineData("way", "[0,999]", "takes a way that the track does not have")]
    [InlineData("granted", "99", "is beyond its way")]
    [InlineData("granted", "0", "holds track that it has not been granted")]
    [InlineData("held", "[]", "is not where the plan has it")]
    [InlineData("plan", "null", "is not where the plan has it")]
    [InlineData("plan", "{\"times\":[1]}", "has a plan that does not fit its way")]
    public void AStateThatDoesNotFitItsTrack_IsRefused_ThoughItsChecksumIsRight(string field, string value, string message) =>
        Assert.Contains(message, RefusalOf(train => train[field] = JsonNode.Parse(value)));

    [Fact]
    public void AStepThatIsPlannedBeforeWhatItWaitsFor_IsRefused() =>
        Assert.Contains("is planned before its turn", RefusalOf(train => train["plan"]["times"].AsArray()[^1] = -1));

    [Fact]
    public void Control_AStateThatIsOnlyWrittenAnew_Opens() => Assert.False(Open(Rewritten(_ => { })).Live.Run.IsOver);

    private static string RefusalOf(Action<JsonNode> edit) => Assert.Throws<InputException>(() => Open(Rewritten(edit))).Message;

    /// <summary>Edits the last train that is under way, and gives the file a checksum that matches.</summary>
    private static SourceText Rewritten(Action<JsonNode> edit)
    {
        JsonObject state = JsonNode.Parse(Sample(ExtraTracks).Text).AsObject();
        edit(state["run"]["snapshot"]["signaller"]["trains"].AsArray().Last(train => train["held"] is not null));
        state.Remove("format");
        state.Remove("version");
        state.Remove("checksum");
        using var file = new MemoryStream();
        new VersionedJson("railway_sim state", 2, "saved state").Write(file, JsonElement.Parse(state.ToJsonString()), false);
        return SourceText.Decode("state.json", file.ToArray());
    }

    private static LiveDay Open(SourceText state) =>
        new LiveDay(Day.Line("A", "B").Train("Other", "A B 10h00 00h00")).Load(state);

    private static SourceText Sample(string name) => SourceText.Load(Repository.PathOf($"tests/samples/{name}"));
}
