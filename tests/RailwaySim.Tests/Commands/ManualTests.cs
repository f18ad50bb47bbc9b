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

    [Fact]
    public void EachFlagInTheHelp_IsInTheReference()
    {
        using var here = new Workspace();
        string[] commands =
        [
            "",
            "import gtfs",
            "import osm",
            "import railml",
            "running-time",
            "merge",
            "calibrate",
            "capacity",
            "slot",
            "interlock",
            "dispatch",
            "layout",
        ];
        string help = string.Concat(
            commands.Select(command => here.Run($"{command} --help".Trim().Split(' ')).ShouldExit(0).Out)
        );

        Assert.Contains("--monte-carlo", help);
        string reference = string.Concat(PagesIn("docs/reference").Append("docs/formats.md").Select(Read));
        Assert.Empty(Found(help, "(--[a-z-]+)").Except(Found(reference, "(--[a-z-]+)")));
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
