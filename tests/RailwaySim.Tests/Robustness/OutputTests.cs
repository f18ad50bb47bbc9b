namespace RailwaySim.Tests.Robustness;

public sealed class OutputTests : IDisposable
{
    private const string Day = "network.txt trains.txt";

    private readonly Workspace here = Samples.Folder();

    public void Dispose() => here.Dispose();

    [Theory]
    [InlineData(Day, "--output --trace --stops --diagram --record --output-dir")]
    [InlineData($"{Day} --monte-carlo=2", "--output --report --train-summary --place-summary --output-dir")]
    [InlineData($"{Day} --monte-carlo=2 --seed=1 --shard=0/2", "--output")]
    [InlineData("merge 0-of-1.shard", "--output --report")]
    [InlineData("import gtfs feed --date=2027-05-04", "--output-dir")]
    [InlineData("running-time stock.yaml path.yaml", "--output --diagram")]
    [InlineData("interlock blocks.txt --all --run", "--output --graph --trace")]
    [InlineData("dispatch network.txt freight.txt", "--output --conflicts --diagram --export-trains --export-displib")]
    [InlineData("dispatch --displib=problem.json", "--output")]
    [InlineData("layout layout.txt", "--output --positions --diagram --record")]
    public void AnOutputThatCannotBeWritten_IsFoundBeforeTheRun(string command, string flags)
    {
        string[] before = here.Files;
        foreach (string flag in flags.Split(' '))
        {
            // Only interlock chooses its format by the ending. The others take one that names no format.
            string ending =
                !command.StartsWith("interlock", StringComparison.Ordinal) ? "dat"
                : flag == "--graph" ? "svg"
                : "csv";

            Finished run = here.Run([.. command.Split(' '), $"{flag}=events.txt/out.{ending}"]).ShouldExit(1);

            Assert.StartsWith("Error: Cannot write 'events.txt/out.", run.Error);
            Assert.Empty(run.Out);
        }

        Assert.Equal(before, here.Files);
    }

    /// <summary>
    /// At its limit of file size a process is killed in the middle of a write or, if it ignores that, refused as on a full
    /// disk.
    /// </summary>
    [Theory]
    [InlineData("trap '' XFSZ", "Cannot write 'good.svg'")]
    [InlineData("true", "")]
    [Needs(Need.Shell)]
    [Needs(Need.Linux)]
    public void AFullDiskOrAKill_LeavesTheGoodFile(string beforehand, string message)
    {
        // The runtime's guard against writable code needs a large file of its own.
        here.With("good.svg", "good").Environment["DOTNET_EnableWriteXorExecute"] = "0";
        string script = $"{beforehand}; ulimit -c 0 -f 2; exec \"$0\" {Day} --no-results --diagram=good.svg";

        Finished run = Shell(script);

        Assert.StartsWith("Seed: ", run.Out);
        Assert.NotEqual(0, run.Code);
        Assert.Contains(message, run.Error);
        Assert.Equal("good", here.Read("good.svg"));
        Assert.Equal(message == "", Directory.GetFiles(here.Folder, "*.tmp").Length > 0);
    }

    [Fact]
    [Needs(Need.Shell)]
    [Needs(Need.Linux)]
    public void AFullDeviceForStandardOutput_IsAnErrorInWords()
    {
        Finished run = Shell($"\"$0\" {Day} --no-results >/dev/full");

        Assert.Contains("No space left", run.ShouldExit(1).Error);
    }

    [Fact]
    [Needs(Need.Shell)]
    public void ALink_IsWrittenThrough_AndItsFileStaysPrivate()
    {
        string said = Shell(
                $"mkdir d; echo old >d/real; chmod 600 d/real; ln -s d/real link; \"$0\" {Day} --no-results --output=link; ls -l d/real"
            )
            .ShouldExit(0)
            .Out;

        Assert.StartsWith("run_id,", here.Read("d/real"));
        Assert.Contains("-rw-------", said);
        Assert.NotNull(new FileInfo(here.PathOf("link")).LinkTarget);
    }

    [Fact]
    [Needs(Need.Shell)]
    [Needs(Need.Linux)]
    public void ANamedPipe_IsWrittenTo()
    {
        Shell($"mkfifo pipe; timeout 60 cat pipe >read & \"$0\" {Day} --no-results --output=pipe; wait; test -p pipe")
            .ShouldExit(0);

        Assert.StartsWith("run_id,", here.Read("read"));
    }

    [Theory]
    [InlineData("ln -s trains.txt out", "out", "for something else")]
    [InlineData("ln -s . same", "same/network.txt", "for something else")]
    [InlineData(
        "echo 'S - - - - Braga Quay 9h00 1m stock=stock.yaml' >>trains.txt; ln -s stock.yaml out",
        "out",
        "for something else"
    )]
    [InlineData("ln -s out out", "out", "circle")]
    [Needs(Need.Shell)]
    public void AnOutputThatLeadsToAnInput_OrNowhere_IsRefused(string beforehand, string output, string cause) =>
        Assert.Contains(cause, Shell($"{beforehand}; \"$0\" {Day} --no-results --output={output}").ShouldExit(1).Error);

    private Finished Shell(string script) =>
        Workspace.Finish(here.StartProgram("bash", "-c", script, Repository.Program));
}
