using System.IO.Compression;
using System.Text.RegularExpressions;

namespace RailwaySim.Tests.Commands;

[Needs(Need.Time)]
[Needs(Need.Shell)]
public sealed class InstallTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    [Needs(Need.Page)]
    public async Task InstalledFromACopyThatIsThenDeleted_TheToolWritesItsExamples_Simulates_Optimises_Renders_AndCompletes()
    {
        Shell(
            """
            mkdir clone
            tar -c -C "$0" --exclude=.git --exclude=artifacts --exclude=node_modules . | tar -x -C clone
            clone/scripts/install tool
            rm -rf clone
            """
        );

        string said = Shell(
            """
            PATH=$PWD/tool:$PATH
            echo "version $(railway_sim --version)"
            railway_sim examples ex && cd ex
            railway_sim crossing.network.txt crossing.trains.txt --no-results
            railway_sim dispatch ore-line.network.txt ore-line.freight.txt --optimize
            eval "$(railway_sim completion)"
            COMP_LINE='railway_sim interlock --ver' COMP_POINT=27; _railway_sim railway_sim --ver; echo "completes ${COMPREPLY[*]}"
            """
        );
        using Running viewer = new Running(
            here.StartProgram(here.PathOf("tool/railway_sim"), "layout", "ex/layouts/eight.txt", "--render", "--no-browser")
        ).Await("Viewer: http");
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });

        Assert.All((string[])["version 2.", "2 of 2 trains arrived", "is proved best", "completes --verify"], text =>
            Assert.Contains(text, said)
        );
        Assert.Contains(
            "<script",
            await client.GetStringAsync(viewer.Said.Split("Viewer: ")[1].Split('\n')[0], TestContext.Current.CancellationToken)
        );
    }

    [Fact]
    public void TheSamples_BuildAndRunAgainstThePackages_WhichBringOnlyWhatTheyNeed()
    {
        // The packages keep their version from build to build, so a cached copy must not stand in for them.
        string said = Shell(
            $"""
            for project in RailwaySim RailwaySim.Osm; do
              dotnet pack "$0"/src/$project --no-build -c {Repository.Configuration} --output feed --verbosity quiet
            done
            cache=$(dotnet nuget locals global-packages --list | cut -d' ' -f2-)
            rm -rf "$cache/railwaysim" "$cache/railwaysim.osm"
            cp -R "$0"/samples "$0"/examples .
            dotnet build samples --disable-build-servers --nologo --verbosity quiet \
              -p:RunAnalyzers=false -p:RestoreAdditionalProjectSources="$PWD/feed"
            cd examples
            for sample in Consumer RailwayInCode ParameterSweep OwnDispatcher Tour; do
              dotnet ../samples/$sample/bin/Debug/net10.0/$sample.dll .
            done
            """
        );

        string manual = File.ReadAllText(Repository.PathOf("docs/library.md"));
        string[] expected =
        [
            "Up arrives at 09:1",
            "r1 runs from s1 to s11 with p1:p p2:m",
            "Boxes waits 00:",
            Regex.Match(manual, "(?s)```\n(Up arrives.*?)```").Result("$1"),
            "16 blocks:",
            "Against timetable: +",
            "network, line 3: Node 'Eats' not found",
            "Hill1 holds for the connection from Local1",
            "Stone can leave at",
            "routes: Safe",
        ];
        Assert.All(expected, text => Assert.Contains(text, said));
        Assert.Equal(["RailwayInCode", "RailwaySim", "Sep", "YamlDotNet", "csFastFloat"], LibrariesOf("RailwayInCode"));
        ShouldHold("RailwaySim.2.0.0.nupkg", "README.md", "lib/net10.0/RailwaySim.xml");
        ShouldHold("RailwaySim.2.0.0.snupkg", "lib/net10.0/RailwaySim.pdb");
        ShouldHold("RailwaySim.Osm.2.0.0.nupkg", "README.md", "lib/net10.0/RailwaySim.Osm.xml");
    }

    private IEnumerable<string> LibrariesOf(string sample) =>
        Directory
            .GetFiles(here.PathOf($"samples/{sample}/bin/Debug/net10.0"), "*.dll")
            .Select(Path.GetFileNameWithoutExtension)
            .Order(StringComparer.Ordinal);

    private void ShouldHold(string package, params string[] entries)
    {
        using ZipArchive zip = ZipFile.OpenRead(here.PathOf($"feed/{package}"));
        Assert.All(entries, entry => Assert.NotNull(zip.GetEntry(entry)));
    }

    private string Shell(string script) =>
        Workspace.Finish(here.StartProgram("bash", "-ec", script, Repository.PathOf("."))).ShouldExit(0).Out;
}
