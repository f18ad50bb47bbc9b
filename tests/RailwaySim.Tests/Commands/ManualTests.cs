using System.Text.RegularExpressions;

namespace RailwaySim.Tests.Commands;

public class ManualTests
{
    public static TheoryData<string> Pages => ["README.md", "CONTRIBUTING.md", .. PagesIn("docs"), .. PagesIn("docs/reference")];

    public static TheoryData<string> PagesWithCommands =>
        [.. Pages.Select(row => row.Data).Where(page => Read(page).Contains("```sh"))];

    [Theory]
    [Needs(Need.Time)]
    [Needs(Need.Shell)]
    [Needs(Need.Page)]
    [MemberData(nameof(PagesWithCommands))]
    public void EachCommand_WorksAsTyped(string page)
    {
        using var here = new Workspace();
        File.CreateSymbolicLink(here.PathOf("railway_sim"), Repository.Program);
        Directory.CreateSymbolicLink(here.PathOf("examples"), Repository.PathOf("examples"));

        foreach (string line in Found(Read(page), "(?s)```sh\n(.*?)\n```").SelectMany(block => block.Split('\n')))
        {
            // The program is built already.
            string command = line.Replace("dotnet run -c Release --project src/RailwaySim.Cli --", "./railway_sim");
            if (Regex.IsMatch(command, "^dotnet (test|pack|tool) "))
            {
                // These would run the tests again, or install for the whole machine.
                Assert.All(Found(command, @" ((?:src|packaging)/\S+)"), path =>
                    Assert.True(Path.Exists(Repository.PathOf(path)), path)
                );
            }
            else if (Regex.IsMatch(command, "^(scripts|bench)/"))
            {
                // These run the tests or the benchmarks, or install for the whole machine.
                Assert.True(File.Exists(Repository.PathOf(command.Split(' ')[0])), command);
            }
            else if (command.Contains("--render"))
            {
                using var viewer = new Running(here.StartProgram("sh", "-c", $"exec {command} --no-browser"));
                viewer.Await("Viewer: http://127.0.0.1:");
            }
            else
            {
                Finished run = Workspace.Finish(here.StartProgram("bash", "-o", "pipefail", "-c", command));
                run.ShouldExit(command.EndsWith("# exits 1", StringComparison.Ordinal) ? 1 : 0);
                Assert.DoesNotContain("Error:", run.Error);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void EachLink_LeadsSomewhere(string page) => Assert.All(Found(Read(page), @"\]\((?!https?:)([^)]+)\)"), link =>
        {
            string[] parts = link.Split('#');
            string target = parts[0] == "" ? page : Path.Join(Path.GetDirectoryName(page), parts[0]);
            Assert.True(File.Exists(Repository.PathOf(target)), link);
            Assert.True(parts.Length == 1 || Found(Read(target), "(?m)^#+ (.*)").Select(AnchorOf).Contains(parts[1]), link);
        });

    [Theory]
    [InlineData("--help", "traffic", "live", "studies")]
    [InlineData("import gtfs --help", "import")]
    [InlineData("import osm --help", "import-track")]
    [InlineData("import railml --help", "import-track")]
    [InlineData("running-time --help", "running-time")]
    [InlineData("merge --help", "studies")]
    [InlineData("calibrate --help", "calibrate")]
    [InlineData("capacity --help", "capacity")]
    [InlineData("slot --help", "capacity")]
    [InlineData("interlock --help", "interlock")]
    [InlineData("dispatch --help", "dispatch")]
    [InlineData("layout --help", "layout")]
    public void EachFlagInTheHelp_IsOnTheReferencePageOfItsCommand(string command, params string[] pages)
    {
        using var here = new Workspace();
        string help = here.Run(command.Split(' ')).ShouldExit(0).Out;
        string reference = string.Concat(pages.Select(page => Read($"docs/reference/{page}.md")));

        string[] flags = [.. Found(help, "(--[a-z-]+)").Except(["--help", "--version"])];

        Assert.NotEmpty(flags);
        Assert.Empty(flags.Except(Found(reference, "(--[a-z-]+)")));
    }

    [Fact]
    public void EachTestThatTheGuaranteesName_Exists() =>
        Assert.Empty(
            Found(Read("docs/guarantees.md"), @"`(\w+(?:Tests|Laws))`")
                .Except(typeof(ManualTests).Assembly.GetTypes().Select(type => type.Name))
        );

    private static IEnumerable<string> PagesIn(string folder) =>
        Directory.GetFiles(Repository.PathOf(folder), "*.md").Select(page => $"{folder}/{Path.GetFileName(page)}");

    private static string Read(string page) => File.ReadAllText(Repository.PathOf(page));

    private static IEnumerable<string> Found(string text, string pattern) =>
        Regex.Matches(text, pattern).Select(match => match.Groups[1].Value);

    private static string AnchorOf(string heading) =>
        Regex.Replace(heading.ToLowerInvariant(), "[^a-z0-9 -]", "").Replace(' ', '-');
}
