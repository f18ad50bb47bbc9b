namespace RailwaySim.Tests.Commands;

/// <summary>The launcher gives days and studies to a native program. Nobody may be able to tell, but by the time.</summary>
[Needs(Need.Linux)]
[Needs(Need.NativeProgram)]
public sealed class NativeProgramTests
{
    private static readonly string Examples = Repository.PathOf("examples");

    [Theory]
    [InlineData("valley", "--output=a.csv --trace=b.csv --occupancy=c.csv --stops=d.csv --diagram=e.svg --output-dir=out")]
    [InlineData("junction", "--output=a.csv --occupancy=b.csv --order=optimal --timestep=0.5 --reroute")]
    [InlineData("suburban", "--monte-carlo=6 --output=a.csv --report=b.html --train-summary=c.csv --place-summary=d.csv")]
    [InlineData("valley", "--monte-carlo=4 --threads=2 --compare-order=timetable,first-come --pathfinding=astar")]
    [InlineData("valley", "--timestep=never")]
    [InlineData("valley", "--no-results --diagram=a.svg --line=Nowhere,Else")]
    public void ItPrintsAndWritesTheSameBytes_AsTheUsualProgram(string railway, string flags)
    {
        string[] arguments =
        [
            $"{Examples}/{railway}.network.txt",
            $"{Examples}/{railway}.trains.txt",
            $"--events={Examples}/everyday.events.txt",
            "--seed=7",
            .. flags.Split(' '),
        ];

        List<string> usual = Outputs(Repository.PathOf("artifacts/app/railway_sim"), arguments);

        Assert.Equal(usual, Outputs(Repository.NativeProgram, arguments));
    }

    [Fact]
    public void TheLauncher_KeepsFromIt_WhatItLacks()
    {
        string[] live = [$"{Examples}/valley.network.txt", $"{Examples}/valley.trains.txt", "--no-results", "--record=day.json"];
        using var workspace = new Workspace();

        Workspace.Finish(workspace.StartProgram(Repository.PathOf("railway_sim"), live)).ShouldExit(0);

        Assert.Equal(["day.json"], workspace.Files);
        Assert.Contains("has no live runs", Workspace.Finish(workspace.StartProgram(Repository.NativeProgram, live)).Error);
    }

    private static List<string> Outputs(string program, string[] arguments)
    {
        using var workspace = new Workspace();
        Finished run = Workspace.Finish(workspace.StartProgram(program, arguments));
        return [$"{run.Code}", run.Out, run.Error, .. workspace.Files, .. workspace.Files.Select(workspace.Read)];
    }
}
