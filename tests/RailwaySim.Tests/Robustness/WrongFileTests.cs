namespace RailwaySim.Tests.Robustness;

public sealed class WrongFileTests : IDisposable
{
    private const string Day = "network.txt trains.txt";

    private readonly Workspace here = Samples.Folder();

    public static TheoryData<string> Arguments =>
        [
            .. Samples.All.Where(format => format.Command?.Contains(format.File) == true).Select(format => format.File),
            "0-of-1.shard",
        ];

    public void Dispose() => here.Dispose();

    [Theory]
    [MemberData(nameof(Arguments))]
    public void AFolder_OrAnEmptyFile_IsNamedAsSuch(string file)
    {
        string[] command = file.EndsWith("shard", StringComparison.Ordinal) ? ["merge", file] : Samples.Named(file).Arguments;

        // A day may well have no events.
        if (file != "events.txt")
        {
            Assert.Matches(
                $"Error: .*(empty|has no \\w+)[^$]*File: {file}",
                here.With(file, "").Run(command).ShouldExit(1).Error
            );
        }

        File.Delete(here.PathOf(file));
        Directory.CreateDirectory(here.PathOf(file));
        Assert.Contains($"'{file}' is a folder", here.Run(command).ShouldExit(1).Error);
    }

    [Theory]
    [InlineData("trains.txt network.txt", "swapped")]
    [InlineData("network.txt network.txt", "is a network file")]
    [InlineData("network.txt freight.txt", "railway_sim dispatch")]
    [InlineData("blocks.txt trains.txt", "railway_sim interlock")]
    [InlineData("dispatch freight.txt network.txt", "swapped")]
    [InlineData("running-time path.yaml stock.yaml", "This is a running path")]
    [InlineData("dispatch --displib=solution.json --check=problem.json", "This is a DISPLIB solution")]
    [InlineData("interlock table.csv --table=blocks.txt", "Expected Block or Point")]
    [InlineData("interlock blocks.txt --table=network.txt", "The column 'id' is missing")]
    [InlineData("layout network.txt", "Unknown piece or statement 'Format'")]
    [InlineData("--replay=state.json", "it is a 'railway_sim state'")]
    [InlineData("--state=layout-state.json", "it is a 'railway_sim layout state'")]
    [InlineData("--state=network.txt", "another kind of file")]
    [InlineData("0-of-1.shard trains.txt", "not a text file")]
    [InlineData("merge state.json", "not a shard")]
    [InlineData("import gtfs network.txt --date=2027-05-04 --output-dir=out", "not a zip")]
    public void AFileOfAnotherKind_IsNamedAsSuch(string command, string cause) =>
        Assert.Contains(cause, here.Run(command.Split(' ')).ShouldExit(1).Error);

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
            Finished run = here.Run([
                    .. command.Split(' '),
                    $"{flag}=events.txt/out.{(flag is "--graph" or "--diagram" ? "svg" : "csv")}",
                ])
                .ShouldExit(1);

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
    public void AFullDiskOrAKill_LeavesTheGoodFile(string beforehand, string message)
    {
        // The runtime's guard against writable code needs a large file of its own.
        here.With("good.svg", "good").Environment["DOTNET_EnableWriteXorExecute"] = "0";
        string script = $"{beforehand}; ulimit -c 0 -f 2; exec \"$0\" {Day} --no-results --diagram=good.svg";

        Finished run = Workspace.Finish(here.StartProgram("bash", "-c", script, Repository.PathOf("railway_sim")));

        Assert.StartsWith("Seed: ", run.Out);
        Assert.NotEqual(0, run.Code);
        Assert.Contains(message, run.Error);
        Assert.Equal("good", here.Read("good.svg"));
        Assert.Equal(message == "", Directory.GetFiles(here.Folder, "*.tmp").Length > 0);
    }

    [Fact]
    public void AFullDeviceForStandardOutput_IsAnErrorInWords()
    {
        Repository.Require(File.Exists("/dev/full"), "No /dev/full");

        Finished run = Workspace.Finish(
            here.StartProgram("sh", "-c", $"\"$0\" {Day} --no-results >/dev/full", Repository.PathOf("railway_sim"))
        );

        Assert.Contains("No space left", run.ShouldExit(1).Error);
    }
}
