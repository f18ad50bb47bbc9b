namespace RailwaySim.Tests.Robustness;

public sealed class WrongFileTests : IDisposable
{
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
    [InlineData("import osm station3.railml --output-dir=out", "import railml")]
    [InlineData("import osm plan.txt --output-dir=out", "not OpenStreetMap data")]
    [InlineData("import osm problem.json --output-dir=out", "not JSON from Overpass")]
    [InlineData("import railml map.osm --output-dir=out", "This is OpenStreetMap data")]
    public void AFileOfAnotherKind_IsNamedAsSuch(string command, string cause) =>
        Assert.Contains(cause, here.Run(command.Split(' ')).ShouldExit(1).Error);
}
