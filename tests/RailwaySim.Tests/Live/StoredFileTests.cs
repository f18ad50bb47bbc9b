using System.Text.Json.Nodes;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Live.Stored;

namespace RailwaySim.Tests.Live;

public class StoredFileTests
{
    private static readonly Day Files = Day.Line("W", "Lü platforms=2", "E")
        .Train("East", "W E 10h00 00h01")
        .Train("West", "E W 10h03 00h01");

    private readonly LiveDay run = new(Files);

    public StoredFileTests() => run.Type("until 10h08", "modify_rail W Lü 80");

    /// <summary>
    /// Release 1.0 took the gradient at the head. The shuttle starts from the top of a climb with its length still on it, and so
    /// now takes 2 s longer. A state keeps the yardstick for its delay, and a replay works it out anew.
    /// </summary>
    private static string StatisticsOfVersionOne(int delay) =>
        Sample("statistics.csv").Text.Replace("Shuttle,2854,0,0,3,36330,39184,948,", $"Shuttle,2856,0,0,3,36330,39186,{delay},");

    [Fact]
    public void TheSampleStateOfVersionOne_StillOpensWhole()
    {
        run.Load(Sample("state.json"));

        Assert.Matches(@"Local +at Mid Town +0 +Stopped +10h59:56", run.Type("status"));
        Assert.Equal(StatisticsOfVersionOne(delay: 950), run.ToTheEnd().Statistics);
    }

    [Fact]
    public void TheSampleRecordingOfVersionOne_StillReplays()
    {
        LiveDay replay = new LiveDay(new LiveRun(Recording.Read(Sample("recording.json")), "recording.json")).ToTheEnd();

        Assert.Equal(StatisticsOfVersionOne(delay: 948), replay.Statistics);
        Assert.Contains("differs from the recording at event 28", Assert.Single(replay.Live.CheckReplay()));
    }

    [Theory]
    [InlineData("\"version\": 2", "\"version\": 3", "of version '3'")]
    [InlineData("\"version\": 2", "\"version\": \"2\"", "its version is missing or not a number")]
    [InlineData("\"platforms\":2,", "\"platforms\":3,", "checksum")]
    [InlineData("\"time\": \"10h08\"", "\"time\": \"10h09\"", "edited or damaged")]
    [InlineData("\"causes\": ", "\"reasons\": ", "edited or damaged")]
    [InlineData("railway_sim state", "railway_sim recording", "not a saved state")]
    public void AnEditedOrNewerState_IsRefused(string old, string edited, string message) =>
        Assert.Contains(message, run.Refusal(() => run.Load(run.State with { Text = run.State.Text.Replace(old, edited) })));

    [Fact]
    public void ACutState_IsRefused_WhereverItIsCut() =>
        Assert.All(Enumerable.Range(1, 19), part =>
            Assert.Contains(
                "cut short",
                run.Refusal(() => run.Load(run.State with { Text = run.State.Text[..(run.State.Text.Length * part / 20)] }))
            )
        );

    [Fact]
    public void AStateThatIsOnlyLaidOutAnew_Opens() =>
        Assert.Equal(
            run.State,
            new LiveDay(Files)
                .Load(run.State with { Text = JsonNode.Parse(run.State.Text).ToString().ReplaceLineEndings("\r\n") })
                .State
        );

    [Fact]
    public void ARecording_HasItsDocumentedFields()
    {
        JsonNode json = JsonNode.Parse(run.ToTheEnd().Recording.Text);

        Assert.Equal(
            (1, "network.txt", "trains.txt"),
            ((int)json["seed"], (string)json["network_file"], (string)json["train_file"])
        );
        Assert.Equal(
            ("10h00", "train_departure", 1),
            ((string)json["events"][0]["time"], (string)json["events"][0]["type"], (int)json["events"][0]["train_id"])
        );
    }

    [Theory]
    [InlineData("\"interval\": 300", "\"interval\": 77", "checksum")]
    [InlineData("Node W", "Knot W", "recording has been edited or damaged")]
    [InlineData("FC 80", "FC 70", "diverges from the recording at event 4: the recording has train_arrival of train 2")]
    [InlineData("modify_rail W", "modify_rail Nowhere", "at 10h08: change 1 is refused")]
    [InlineData("\"time\": \"10h03\"", "\"time\": \"10h04\"", "at event 2")]
    [InlineData("\"timestep\": 1", "\"timestep\": 0", "edited or damaged")]
    [InlineData("\"seed\": 1,", "", "edited or damaged")]
    public void AReplayThatDiverges_SaysWhere(string old, string edited, string message)
    {
        SourceText recording = run.ToTheEnd().Recording;

        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => LiveDay.Replay(recording with { Text = recording.Text.Replace(old, edited) }))
                .Message
        );
    }

    private static SourceText Sample(string name) => SourceText.Load(Repository.PathOf($"tests/samples/v1/{name}"));
}
