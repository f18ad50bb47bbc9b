using RailwaySim.Tests.Viewer;

namespace RailwaySim.Tests.Dispatch;

public sealed class DispatchCommandTests(BrowserFixture browser) : IClassFixture<BrowserFixture>, IDisposable
{
    // Two trains that hold a and b, and each want the other's. The second can step aside into c.
    private const string Facing = """
        {"trains": [
          [{"start_ub": 0, "min_duration": 5, "resources": [{"resource": "a", "release_time": 2}], "successors": [1]}, {"min_duration": 5, "resources": [{"resource": "b"}], "successors": [2]}, {"successors": []}],
          [{"start_ub": 0, "min_duration": 5, "resources": [{"resource": "b"}], "successors": [1, 2]}, {"resources": [{"resource": "c"}], "successors": [2]}, {"min_duration": 5, "resources": [{"resource": "a"}], "successors": [3]}, {"successors": []}]],
         "objective": [{"type": "op_delay", "train": 1, "operation": 3, "threshold": 10, "coeff": 3, "increment": 100}]}
        """;

    private static readonly string[] Line = ["dispatch", Case("line.network.txt"), Case("line.freight.txt")];

    private readonly Workspace here = new Workspace().With("facing.json", Facing);

    public void Dispose() => here.Dispose();

    [Fact]
    public void TheWorkedCase_ComesOut_AndItsTrainFileRuns()
    {
        string said = here.Run([
                .. Line,
                "--output=plan.csv",
                "--conflicts=conflicts.csv",
                "--diagram=plan.svg",
                "--export-trains=trains.txt",
            ])
            .ShouldExit(0)
            .Out;

        Assert.Equal(
            (File.ReadAllText(Case("line.plan.csv")), File.ReadAllText(Case("line.conflicts.csv"))),
            (here.Read("plan.csv"), here.Read("conflicts.csv"))
        );
        Assert.Contains("Back waits 44 min at C for Heavy to clear C–B", said);
        Assert.Contains("Back as planned", here.Read("plan.svg"));
        Assert.Contains("Stop C 08h17 09h01", here.Read("trains.txt"));
        Assert.Contains(
            "4 of 4 trains arrived",
            here.Run(Line[1], "trains.txt", "--no-results", "--no-random-events").ShouldExit(0).Out
        );
    }

    [Fact]
    public void Optimising_SavesDelay_AndTheExportedProblemHasTheSameBest()
    {
        string said = here.Run([.. Line, "--optimize", "--conflicts=conflicts.csv", "--export-displib=problem.json"])
            .ShouldExit(0)
            .Out;
        double minutes = Csv.Read(here.Read("conflicts.csv")).Sum(row => row.Number("delay_min"));

        Assert.Contains($"Delay saved: {109 - minutes} min of 109 min. The optimised plan is proved best.", said);
        Assert.EndsWith(
            $"Objective: {60 * minutes}\n",
            here.Run("dispatch", "--displib=problem.json", "--output=solution.json").ShouldExit(0).Out
        );
    }

    [Fact]
    [Needs(Need.Browser)]
    public async Task ThePlan_ShowsInTheViewer()
    {
        await using Watched watched = await new Watched(here, Line).In(await browser.NewPage());

        await watched.Find("Chase");

        await Microsoft.Playwright.Assertions.Expect(watched.Panel).ToContainTextAsync("08h21");
    }

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("nor1_critical_4", 1506)]
    [InlineData("smi_close_4", 24225)]
    [InlineData("smi_headway_4", 24797)]
    [InlineData("swi_1", 0)]
    public void APublishedSolution_Scores_AndTheSolverFindsAsGood(string name, int objective)
    {
        string problem = $"--displib={Repository.Data($"displib/problems/{name}.json")}";

        Assert.EndsWith(
            $"\nObjective: {objective}\n",
            here.Run("dispatch", problem, $"--check={Repository.Data($"displib/solutions/{name}.json")}").ShouldExit(0).Out
        );
        Assert.EndsWith(
            $"\nObjective: {objective}\n",
            here.Run("dispatch", problem, "--output=solution.json", "--time-limit=300").ShouldExit(0).Out
        );
    }

    [Theory]
    [InlineData("0 0 0,0 1 0,5 1 1,5 0 1,7 1 2,10 0 2,12 1 3", "Objective: 106")]
    [InlineData("0 0 0,0 1 0,5 1 1,4 0 1", "Rule 1")]
    [InlineData("0 2 0", "Rule 2")]
    [InlineData("0 0 0,5 0 2", "Rule 3")]
    [InlineData("0 0 0,5 0 1,10 0 2", "train 1 has no events")]
    [InlineData("1 0 0", "Rule 4")]
    [InlineData("0 0 0,4 0 1", "Rule 5")]
    [InlineData("0 0 0,0 1 0,5 0 1,5 1 1", "'b' is still held")]
    [InlineData("0 0 0,0 1 0,5 1 1,5 0 1,6 1 2", "'a' is not released until 7")]
    public void TheCheck_NamesTheFirstBrokenRule(string events, string verdict)
    {
        here.With(
            "s.json",
            $"{{\"events\": [{string.Join(',', events.Split(',').Select(each => each.Split(' ')).Select(each => $"{{\"time\": {each[0]}, \"train\": {each[1]}, \"operation\": {each[2]}}}"))}]}}"
        );

        Finished check = here.Run("dispatch", "--displib=facing.json", "--check=s.json")
            .ShouldExit(verdict.StartsWith('O') ? 0 : 1);

        Assert.Contains(verdict, check.Out + check.Error);
    }

    [Theory]
    [InlineData("\"coeff\": 3", "\"coeff\": 3", 0, "proved best.\nObjective: 106")]
    [InlineData("{\"resource\": \"c\"}", "{\"resource\": \"b\"}", 1, "proved infeasible")]
    [InlineData("\"coeff\"", "\"weight\"", 1, "objective[0] has the unknown key 'weight'")]
    [InlineData("[1, 2]", "[0]", 1, "trains[1][0] must have successors that come later")]
    [InlineData("\"start_ub\": 0", "\"start_ub\": -1", 1, "trains[0][0].start_ub must be a whole number")]
    public void TrainsOnTheLine_AreSolved_OrTheReasonIsGiven(string old, string edited, int code, string message)
    {
        Finished run = here.With("p.json", Facing.Replace(old, edited))
            .Run("dispatch", "--displib=p.json", "--output=s.json")
            .ShouldExit(code);

        Assert.Contains(message, run.Out + run.Error);
        Assert.Equal(code == 0, here.Files.Contains("s.json"));
    }

    [Fact]
    [Needs(Need.Shell)]
    public void AModelThatCpSatRefuses_IsNotTakenForATimeOut()
    {
        // The trains start in each other's way, with so many operations and such long times that CP-SAT's sums would overflow.
        string rest = string.Concat(
            Enumerable.Range(3, 28).Select(next => $$"""{"min_duration": 0, "successors": [{{next}}]},""")
        );
        string Train(string first, string second) =>
            $$"""
                [{"start_ub": 0, "min_duration": 1, "resources": [{"resource": "{{first}}"}], "successors": [1]},
                 {"min_duration": 500000000000000, "resources": [{"resource": "{{second}}"}], "successors": [2]},
                 {{rest}} {"min_duration": 0, "successors": []}]
                """;
        here.With("p.json", $$"""{"trains": [{{Train("a", "b")}}, {{Train("b", "a")}}], "objective": []}""");
        using var solving = new Running(here.Start("dispatch", "--displib=p.json", "--output=s.json", "--time-limit=9000"));

        solving.Await("Warning: CP-SAT refused its model as invalid (The sum of all variable domains");

        Assert.Equal(1, solving.Signal("INT").End());
        Assert.Contains("No solution was found, and CP-SAT cannot tell whether there is one", solving.Said);
    }

    [Fact]
    [Needs(Need.RealData)]
    [Needs(Need.Shell)]
    public void CtrlC_WritesTheBestSoFar()
    {
        string problem = $"--displib={Repository.Data("displib/problems/wab_small_1.json")}";
        using var solving = new Running(here.Start("dispatch", problem, "--time-limit=9000", "--output=s.json"));

        Assert.Equal(0, solving.Await("best so far").Signal("INT").End());
        here.Run("dispatch", problem, "--check=s.json").ShouldExit(0);
    }

    private static string Case(string file) => Repository.PathOf($"tests/cases/dispatch/{file}");
}
