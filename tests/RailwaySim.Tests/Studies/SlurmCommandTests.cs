namespace RailwaySim.Tests.Studies;

/// <summary>
/// What one healthy node cannot show. Scripts stand in for Slurm's commands, answer as its manual says, and note each call.
/// </summary>
[Needs(Need.Shell)]
public sealed class SlurmCommandTests : IDisposable
{
    private const string RunTheTasks = """
        for word; do case $word in --array=*) tasks=${word#*=} ;; esac; done
        tasks=${tasks%\%*}
        for task in $(seq "${tasks%-*}" "${tasks#*-}"); do SLURM_ARRAY_TASK_ID=$task sh "$word" >&2; done
        """;

    private const string Unreachable = "echo 'error: Unable to contact slurm controller' >&2; exit 1";

    private static readonly string[] Study = [.. StudyCommandTests.Valley, "--seed=5", "--monte-carlo=6"];

    private readonly Workspace here = new();

    public SlurmCommandTests()
    {
        here.Environment["PATH"] = $"{here.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";
        StandIn("scontrol", "exit 1");
        StandIn("sbatch", "echo '77;north'");
        StandIn("squeue", "echo 'CLUSTER: north'; echo 77_0");
        StandIn("scancel", "");
    }

    public void Dispose() => here.Dispose();

    [Fact]
    public void AJobOnAnotherCluster_IsLookedForThere()
    {
        StandIn("sbatch", $"{RunTheTasks}\necho '77;north'");
        StandIn("squeue", "echo 'CLUSTER: north'");

        Finished run = here.Run([.. Study, "--slurm=1", "--sbatch=--clusters=north"]).ShouldExit(0);

        Assert.Contains("job 77 on cluster north", run.Error);
        Assert.Equal("--clusters=north show config", Assert.Single(Calls("scontrol")));
        Assert.StartsWith("--clusters=north ", Assert.Single(Calls("squeue")));
    }

    [Fact]
    public void TheFlagsOfARun_ReachTheShards_AndTellStudiesApart()
    {
        string[] flags = ["--order", "first-come", "--reroute", "--timestep=0.5", "--pathfinding=astar"];
        StandIn("sbatch", $"{RunTheTasks}\necho 77");
        StandIn("squeue", "");

        here.Run([.. Study, .. flags, "--slurm=1", "--output=slurm.csv"]).ShouldExit(0);
        here.Run([.. Study, .. flags, "--output=local.csv"]).ShouldExit(0);
        here.Run([.. Study, "--shard=0/2", "--reroute"]).ShouldExit(0);
        here.Run([.. Study, "--shard=1/2"]).ShouldExit(0);

        Assert.Equal(here.Read("local.csv"), here.Read("slurm.csv"));
        Assert.Contains("is foreign", here.Run("merge", "0-of-2.shard", "1-of-2.shard").ShouldExit(1).Error);
    }

    [Theory]
    [InlineData("", "job 77 on cluster north is cancelled")]
    [InlineData(Unreachable, "could not be cancelled and may still run: error: Unable to contact")]
    [InlineData("echo 'scancel: error: Kill job error on job id 77: Access/permission denied' >&2", "could not be cancelled")]
    public void CtrlC_CancelsTheJobOnItsCluster_OrSaysThatItCouldNot(string scancel, string message)
    {
        StandIn("scancel", scancel);
        using var run = new Running(here.Start([.. Study, "--slurm=2"]));

        Assert.Equal(1, run.Await("Submitted").Signal("INT").End());

        Assert.Contains(message, run.Said);
        Assert.Equal("--clusters=north 77", Assert.Single(Calls("scancel")));
    }

    [Fact]
    public void AJobThatOutlivesTheCommand_IsWaitedForOnItsCluster_ThroughAPassingFault()
    {
        using (var first = new Running(here.Start([.. Study, "--slurm=1"])))
        {
            first.Await("Submitted");
        }

        StandIn("squeue", $"[ -e failed ] && exit; touch failed; {Unreachable}");
        StandIn("sbatch", $"{RunTheTasks}\necho 78");

        Assert.Contains("Warning: squeue failed", here.Run([.. Study, "--slurm=1"]).ShouldExit(0).Error);
        Assert.Equal(
            ["--clusters=north", "--clusters=north", "--noheader"],
            Calls("squeue")[^3..].Select(call => call.Split(' ')[0])
        );
    }

    [Fact]
    [Needs(Need.Time)]
    public void ALastingFaultOfSqueue_EndsTheWait_AndLeavesTheJobAlone()
    {
        StandIn("squeue", Unreachable);

        Finished run = here.Run([.. Study, "--slurm=2"]).ShouldExit(1);

        Assert.Matches("Error: squeue keeps failing.*Unable to contact", run.Error);
        Assert.False(File.Exists(here.PathOf("bin/scancel.calls")));
    }

    [Theory]
    [InlineData("exit 1", "2500", "0-1000")]
    [InlineData("echo 'MaxArraySize            = 100001'", "2500%50", "0-2499%50")]
    [InlineData("echo 'MaxArraySize = 100001'; echo 'SchedulerParameters = bf_continue,max_array_tasks=40'", "2500", "0-39")]
    public void AnArray_KeepsToTheSitesLimit_AndNoneFollowsOneThatFailedWhole(string scontrol, string slurm, string array)
    {
        StandIn("scontrol", scontrol);
        StandIn("squeue", "");

        Finished run = here.Run([.. StudyCommandTests.Valley, "--monte-carlo=5000", $"--slurm={slurm}"]).ShouldExit(1);

        Assert.Contains($" --array={array} ", Assert.Single(Calls("sbatch")));
        Assert.Contains("2500 of 2500 shards were not made", run.Error);
    }

    [Theory]
    [InlineData("4%")]
    [InlineData("4%0")]
    [InlineData("%4")]
    public void AFaultyThrottle_IsWrongUsage(string slurm) =>
        Assert.Contains("N or N%M", here.Run([.. Study, $"--slurm={slurm}"]).ShouldExit(2).Error);

    private string[] Calls(string program) => File.ReadAllLines(here.PathOf($"bin/{program}.calls"));

    private void StandIn(string program, string script)
    {
        here.With($"bin/{program}", $"#!/bin/sh\necho \"$*\" >>\"$0.calls\"\n{script}\n");

        // The constructor runs before the tests are skipped.
        if (!OperatingSystem.IsWindows())
        {
            new FileInfo(here.PathOf($"bin/{program}")).UnixFileMode |= UnixFileMode.UserExecute;
        }
    }
}
