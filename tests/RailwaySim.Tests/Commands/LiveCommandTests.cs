using System.Diagnostics;

namespace RailwaySim.Tests.Commands;

public sealed class LiveCommandTests : IDisposable
{
    private static readonly Day Files = Day.Line("West", "Loop platforms=2", "East")
        .Train("Up", "West East 10h00 00h01")
        .Train("Down", "East West 10h03 00h01");

    private readonly Workspace here = new Workspace().With("net.txt", Files.Network).With("trains.txt", Files.Trains);

    public void Dispose() => here.Dispose();

    [Fact]
    public void AStateLoadedInAnotherProcess_WithoutItsFiles_EndsWithTheSameBytes()
    {
        string[] valley =
        [
            Repository.PathOf("examples/valley.network.txt"),
            Repository.PathOf("examples/valley.trains.txt"),
            "--seed=1",
        ];
        static string[] Into(string folder) =>
            [$"--output-dir={folder}", $"--output={folder}/s.csv", $"--trace={folder}/t.csv", $"--diagram={folder}/d.svg"];
        here.Run([.. valley, .. Into("straight")]).ShouldExit(0);
        here.Pipe("until 07h03:17\nsave_state \"my state.json\"\nquit\n", [.. valley, "--console", "--no-results"]).ShouldExit(0);

        here.Pipe("bogus\nload_state \"my state.json\"\n", ["net.txt", "trains.txt", "--console", .. Into("loaded")])
            .ShouldExit(0);

        here.Run(["--state=my state.json", .. Into("resumed")]).ShouldExit(0);

        string[] files = [.. here.Files.Where(file => file.StartsWith("straight", StringComparison.Ordinal))];
        Assert.Equal(20, files.Length);
        Assert.All(files, file => Assert.Equal(here.Read(file), here.Read(file.Replace("straight", "loaded"))));
        Assert.All(files, file => Assert.Equal(here.Read(file), here.Read(file.Replace("straight", "resumed"))));
    }

    [Fact]
    public void HotReload_TakesSavesByRenameAndInPieces_RefusesFaults_AndIsReplayed()
    {
        using var run = new Running(
            here.Start(
                "net.txt",
                "trains.txt",
                "--console",
                "--hot-reload",
                "--record=run.json",
                "--output=live.csv",
                "--no-results"
            )
        );
        run.Type("until 10h02").Await("10h02, paused");

        here.With("new.txt", Files.And("Node Depot\nRail East Depot 2 40").Network);
        File.Move(here.PathOf("new.txt"), here.PathOf("net.txt"), overwrite: true);
        run.Await("1 node added, 1 rail added");

        var saving = Stopwatch.StartNew();
        here.With("trains.txt", "");
        Thread.Sleep(50);
        File.AppendAllText(here.PathOf("trains.txt"), Files.Train("Empty", "East Depot 11h00 00h00").Trains);
        saving.Stop();
        run.Await("1 train added");

        // On a busy machine the pieces may lie so far apart that they rightly count as two saves.
        Assert.False(run.Said.Contains("refused") && saving.ElapsedMilliseconds < 500, run.Said);

        here.With("net.txt", here.Read("net.txt").Replace("West Loop 10", "West Loop 12"));
        run.Await("occupied by or reserved for train 'Up'").Await("refused as a whole");
        Assert.Equal(0, run.End());

        File.Delete(here.PathOf("net.txt"));
        here.Run("--replay=run.json", "--output=replay.csv", "--no-results").ShouldExit(0);
        Assert.Contains("Empty,", here.Read("live.csv"));
        Assert.Equal(here.Read("live.csv"), here.Read("replay.csv"));
    }

    [Fact]
    public void ADivergingReplay_ExitsWithOne()
    {
        here.Run("net.txt", "trains.txt", "--record=run.json", "--no-results").ShouldExit(0);

        Assert.Contains(
            "diverges",
            here.With("run.json", here.Read("run.json").Replace("Loop East 10", "Loop East 11"))
                .Run("--replay=run.json")
                .ShouldExit(1)
                .Error
        );
    }

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    [InlineData("HUP")]
    [Needs(Need.Shell)]
    [Needs(Need.Linux)]
    public void AnInterruptedRun_EndsCleanly_WithResultsSoFar(string signal)
    {
        // Under nohup, the command would inherit that HUP is ignored.
        using var run = new Running(
            here.StartProgram(
                "env",
                "--default-signal=HUP",
                Repository.Program,
                "net.txt",
                "trains.txt",
                "--console",
                "--output=out.csv"
            )
        );

        Assert.Equal(0, run.Type("until 10h06").Await("10h06, paused").Signal(signal).End(closeInput: false));

        Assert.Contains("[00h05] - [West][Loop]", here.Read("Up_10h00.result"));
        Assert.Contains("The run was ended at 10h06", run.Said);
    }

    [Fact]
    public void WhatWasRecordedUpToAKill_CanBeReplayed()
    {
        using var run = new Running(here.Start("net.txt", "trains.txt", "--console", "--record=run.json"));

        run.Type("until 10h02").Type("remove_train Down").Await("Removed train 2").Kill();

        Assert.Contains("breaks off at 10h02", here.Run("--replay=run.json", "--output=out.csv").ShouldExit(0).Error);
        Assert.Equal(["arrived", "removed"], Csv.Read(here.Read("out.csv")).Select(row => row["status"]));
    }

    [Fact]
    public void AKillDuringASave_LeavesTheGoodState()
    {
        here.With(
            "trains.txt",
            string.Concat(Enumerable.Range(0, 3000).Select(index => $"T{index} {Day.Unit} West East 10h00 00h01\n"))
        );
        using var run = new Running(here.Start("net.txt", "trains.txt", "--console", "--no-results"));
        run.Type("until 10h00+9").Type("save_state state.json").Await("Saved");
        bool IsSaving()
        {
            // Each look asks for another save, so that a slow test cannot miss them all.
            run.Type("save_state state.json");
            return Directory.GetFiles(here.Folder, "*.tmp").Any(draft => new FileInfo(draft) is { Exists: true, Length: > 0 });
        }

        Running.Until(IsSaving, () => "No save was seen under way");
        run.Kill();

        Assert.Contains(
            "Loaded the state of 10h00+9",
            here.Pipe("load_state state.json\nquit\n", "net.txt", "trains.txt", "--console", "--no-results").ShouldExit(0).Out
        );
    }

    [Fact]
    public void AtASpeed_TheRunKeepsToTheWallClock()
    {
        using var run = new Running(here.Start("net.txt", "trains.txt", "--console", "--speed=0.001", "--no-results"));

        run.Type("resume")
            .Await("running")
            .Type("status")
            .Await("10h00, running at 0.001×")
            .Type("speed 100000")
            .Await("all trains have finished");

        Assert.Equal(0, run.End());
    }

    [Fact]
    [Needs(Need.Terminal)]
    public void OnATerminal_TabCompletes_ArrowsRecall_AndOutputLeavesTheTypedLineWhole()
    {
        using var terminal = new Tmux(
            here,
            "\"$0\" net.txt trains.txt --console --hot-reload --no-results; echo code $?; sleep 60"
        );

        terminal
            .Shows("Type help")
            .Send("mod", "Tab", "we", "Tab", "L", "Tab", "50", "Enter")
            .Shows("> modify_rail West Loop 50\nThe limit on West–Loop is now 50 km/h.");
        terminal.Send("Up", "BSpace", "BSpace", "7").Shows("> modify_rail West Loop 7");
        File.AppendAllText(here.PathOf("net.txt"), "Node Depot\n");
        terminal
            .Shows("\nReloaded at 10h00: 1 node added.\n> modify_rail West Loop 7\n")
            .Send("0", "Enter")
            .Shows("is now 70 km/h")
            .Send("C-d")
            .Shows("code 0");
    }
}
