using System.Text.RegularExpressions;

namespace RailwaySim.Tests.Commands;

public sealed class SimulateCommandTests : IDisposable
{
    private static readonly string[] Valley =
    [
        Repository.PathOf("examples/valley.network.txt"),
        Repository.PathOf("examples/valley.trains.txt"),
    ];

    private readonly Workspace here = new Workspace()
        .With("net.txt", Day.Line("A", "B").Network)
        .With("trains.txt", $"T {Day.Unit} A B 10h00 00h01");

    public void Dispose() => here.Dispose();

    [Fact]
    public void ARun_WritesItsResultsHere_AndPrintsASeedThatRepeatsIt()
    {
        Finished first = here.Run([.. Valley, "--output=1.csv", "--trace=1.trace", "--diagram=1.svg"]).ShouldExit(0);
        string seed = Regex.Match(first.Out, @"^Seed: (\d+)\n").Groups[1].Value;
        Finished second = here.Run([
                .. Valley,
                "--seed",
                seed,
                "--output",
                "2.csv",
                "--trace",
                "2.trace",
                "--diagram",
                "2.svg",
                "--output-dir",
                "new/folder",
            ])
            .ShouldExit(0);

        Assert.Equal(first.Out, second.Out);
        Assert.All(new[] { "csv", "trace", "svg" }, kind => Assert.Equal(here.Read($"1.{kind}"), here.Read($"2.{kind}")));
        Assert.Equal(here.Read("Express1_06h20.result"), here.Read("new/folder/Express1_06h20.result"));
        Assert.StartsWith(
            "run_id,train_name,travel_time,num_blockages,wait_time,events,departure,arrival,delay,distance_km,status,seed\n0,Express1,",
            here.Read("1.csv")
        );
        Assert.Empty(TraceChecker.Check(File.ReadAllText(Valley[0]), here.Read("1.trace")));
    }

    [Fact]
    public void Flags_ReachTheRun()
    {
        here.With("events.txt", "TrackMaintenance A B 0.5 09h00\nEvent Always 1 1h A")
            .Run(
                "net.txt",
                "trains.txt",
                "--events=events.txt",
                "--no-random-events",
                "--timestep=0,5",
                "--interval=1m",
                "--pathfinding=astar",
                "--diagram=d.svg",
                "--line=B,A"
            )
            .ShouldExit(0);

        Assert.Contains("Final travel time: 00h10m", here.Read("T_10h00.result"));
        Assert.Contains("[00h07]", here.Read("T_10h00.result"));
        Assert.Contains("B – A", here.Read("d.svg"));
    }

    [Fact]
    public void AStalledTrain_EndsTheRunWithCodeThree()
    {
        Finished run = here.With("events.txt", "TrackMaintenance A B 0 09h00")
            .Run("net.txt", "trains.txt", "--events=events.txt", "--output=out.csv")
            .ShouldExit(3);

        Assert.Contains("A–B, which is closed", run.Error);
        Assert.Contains(",stalled,", here.Read("out.csv"));
    }

    [Fact]
    public void Help_TeachesBothFormats_WithExamplesThatRun()
    {
        string help = here.Run("--help").ShouldExit(0).Out;
        string[] examples = [.. Regex.Matches(help, @"Example:\n((    .*\n)+)").Select(match => match.Groups[1].Value)];

        Assert.Contains("Rail A B LENGTH_KM LIMIT_KMH", help);
        here.With("n", examples[0]).With("t", examples[1]).With("e", examples[2]).Run("n", "t", "--events=e").ShouldExit(0);
    }

    [Theory]
    [InlineData("", "A network file and a train file are needed")]
    [InlineData("net.txt", "A network file and a train file are needed")]
    [InlineData("net.txt trains.txt extra", "extra")]
    [InlineData("net.txt trains.txt --sede=1", "did you mean '--seed'?")]
    [InlineData("interlok net.txt", "did you mean 'interlock'?")]
    [InlineData("simulate net.txt trains.txt", "Unknown command 'simulate'")]
    [InlineData("net.txt --bogus", "Unknown option '--bogus'")]
    [InlineData("net.txt trains.txt --seed=x", "--seed must be a whole number")]
    [InlineData("net.txt trains.txt --timestep=61", "0.001 to 60")]
    [InlineData("net.txt trains.txt --interval=0s", "--interval")]
    [InlineData("net.txt trains.txt --pathfinding=bfs", "dijkstra or astar")]
    public void WrongUsage_ExitsWithTwo_AndPointsToTheHelp(string arguments, string message)
    {
        Finished run = here.Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ShouldExit(2);

        Assert.Contains(message, run.Error);
        Assert.Contains("--help", run.Error);
        Assert.Empty(run.Out);
    }

    [Theory]
    [InlineData("missing.txt trains.txt", "not found")]
    [InlineData(". trains.txt", "is a folder")]
    [InlineData("net.txt trains.txt --output=nowhere/out.csv", "its folder does not exist")]
    [InlineData("net.txt trains.txt --trace=trains.txt", "reads or writes that file")]
    [InlineData("net.txt trains.txt --output-dir=net.txt", "Cannot write")]
    [InlineData("net.txt trains.txt --diagram=d.svg --line=A,C", "Node 'C' not found")]
    [InlineData("net.txt trains.txt --interval=0.0001s", "1,000,000 result rows")]
    public void WhatWouldFailLater_IsFoundBeforeTheRun(string arguments, string message)
    {
        Assert.Contains(message, here.Run(arguments.Split(' ')).ShouldExit(1).Error);
        Assert.Equal(["net.txt", "trains.txt"], here.Files);
    }
}
