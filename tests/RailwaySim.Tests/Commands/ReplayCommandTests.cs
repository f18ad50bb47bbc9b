using RailwaySim.Formats.Text;
using RailwaySim.Live.Stored;

namespace RailwaySim.Tests.Commands;

/// <summary>Recordings that this release did not write.</summary>
public sealed class ReplayCommandTests : IDisposable
{
    private static readonly Recording Released = Recording.Read(
        SourceText.Load(Repository.PathOf("tests/samples/v1/recording.json"))
    );

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void ARecordingThatNowRunsDifferently_WritesItsOutputs_AndNamesTheFirstDifference()
    {
        List<RecordedEvent> events = [.. Released.Events];
        events[2] = events[2] with { Tick = events[2].Tick + 1 };

        Finished run = Replay(Released with { Events = events }).ShouldExit(0);

        Assert.Contains($"Warning: The replay differs from the recording at event 3: the recording has {events[2]}", run.Error);
        Assert.NotEmpty(Csv.Read(here.Read("out.csv")));
    }

    [Fact]
    public void ACommandThatNoLongerApplies_IsSkipped_AndTheLaterOnesAreDone()
    {
        Replay(Released).ShouldExit(0);
        string whole = here.Read("out.csv");
        var stale = new RunChange(Released.Changes[0].Tick, "remove_train Gone");

        Finished run = Replay(Released with { Changes = [stale, .. Released.Changes] }).ShouldExit(0);

        Assert.Matches("Warning: The command 'remove_train Gone' at .* no longer applies, and is skipped: Train", run.Error);
        Assert.Equal(whole, here.Read("out.csv"));
    }

    [Fact]
    public void ATrainThatStallsOnlyInTheReplay_DoesNotChangeTheExitCode()
    {
        Day day = Day.Line("W", "E").Train("Up", "W E 10h00 00h01");
        Recording recording = Recording.Read(new LiveDay(day).ToTheEnd().Recording);

        Finished run = Replay(recording with { Inputs = Inputs.Of(day.And("TrackMaintenance W E 0 09h00").Source) });

        Assert.Contains("1 train stalled", run.ShouldExit(0).Error);
    }

    [Theory]
    [InlineData("\"seed\": 3", "\"seed\": 4", "")]
    [InlineData("\"seed\": 3", "\"seed\": 4", "quit\n")]
    [InlineData("\"format\": \"railway_sim recording\",", "", "")]
    public void AnEditedRecording_IsRefused_AndWritesNothing(string old, string edited, string commands)
    {
        here.With("run.json", File.ReadAllText(Repository.PathOf("tests/samples/v1/recording.json")).Replace(old, edited));

        here.Pipe(commands, "--replay=run.json", "--console", "--output=out.csv").ShouldExit(1);

        Assert.Equal(["run.json"], here.Files);
    }

    [Fact]
    public void AShortRecording_RunsTheFilesBesideIt_WithItsSeed()
    {
        here.Run(Short("network.txt"), Short("trains.txt"), "--seed=42", "--output=direct.csv").ShouldExit(0);

        Finished run = here.Run($"--replay={Short("replay.json")}", "--output=out.csv").ShouldExit(0);

        Assert.Equal("", run.Error);
        Assert.Equal(here.Read("direct.csv"), here.Read("out.csv"));
    }

    [Theory]
    [InlineData("10h00", "10h07", 0, "at event 1: it has no train_departure of train 1 at 10h07")]
    [InlineData("10h00", "soon", 1, "event 1 needs a time")]
    [InlineData("42", "-1", 1, "seed must be a whole number")]
    [InlineData("trains.txt", "lost.txt", 1, "The train_file 'lost.txt' was not found")]
    public void WhatIsWrongInAShortRecording_IsNamed(string old, string edited, int code, string message)
    {
        here.With("network.txt", File.ReadAllText(Short("network.txt")))
            .With("trains.txt", File.ReadAllText(Short("trains.txt")))
            .With("runs/run.json", File.ReadAllText(Short("replay.json")).Replace(old, edited));

        Assert.Contains(message, here.Run("--replay=runs/run.json").ShouldExit(code).Error);
    }

    private static string Short(string file) => Repository.PathOf($"tests/cases/requirements/replay-minimal/{file}");

    /// <summary>Writes the recording with a true checksum, as a release that ran trains differently would have.</summary>
    private Finished Replay(Recording recording)
    {
        using (FileStream file = File.Create(here.PathOf("run.json")))
        {
            recording.WriteTo(file);
        }

        return here.Run("--replay=run.json", "--output=out.csv", "--no-results");
    }
}
