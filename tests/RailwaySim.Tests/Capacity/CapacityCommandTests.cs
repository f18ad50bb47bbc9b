using System.Xml.Linq;

namespace RailwaySim.Tests.Capacity;

public sealed class CapacityCommandTests : IDisposable
{
    private const string Freight = $"\"Ore <1>\" {Day.Unit} W E 10h00 0s length=400";

    private static readonly Day Crossing = Day.Line("W", "L platforms=2", "E").Train("West", "E W 10h03 0s");

    private readonly Workspace here = new Workspace()
        .With("net.txt", Crossing.Network)
        .With("trains.txt", Crossing.Trains.TrimEnd())
        .With("new.txt", Freight);

    [Fact]
    public void WhatTheFiguresLeaveOut_IsSaid()
    {
        Day day = Day.LineOf("10 120 tracks=2 blocks=5", "W", "M platforms=2", "E")
            .And("TrackMaintenance M E 0 12h00 13h00")
            .Train("One", "W E 10h00 20m")
            .Train("Two", "W E 10h04 20m")
            .Train("Three", "W E 10h08 20m")
            .Train("Late", "W E 12h30 0s");

        Finished run = here.With("full.txt", day.Network).With("all.txt", day.Trains).Run("capacity", "full.txt", "all.txt");

        Assert.Contains("It leaves out that M cannot take all the trains", run.ShouldExit(0).Out);
        Assert.Contains("1 train must wait for track works, such as Late", run.Error);
    }

    public void Dispose() => here.Dispose();

    [Fact]
    public void Capacity_WritesItsFiles_AndEndsWithTheOccupancy_WhateverTheConflicts()
    {
        here.With("both.txt", Crossing.Trains + Freight);
        string[] files = ["--conflicts=c.csv", "--headways=h.csv", "--diagram=d.svg", "--report=r.html"];

        Finished run = here.Run(["capacity", "net.txt", "both.txt", "--line=W,E", "--window=10h00,11h00", .. files])
            .ShouldExit(0);

        Assert.Contains("Ore <1> needs L–E/1 while West has it", run.Out);
        Assert.Matches(@"\nOccupancy: \d+\.\d %\n$", run.Out);
        Assert.StartsWith("first,second,place,from_s,to_s\nWest,Ore <1>,L–E/1,", here.Read("c.csv"));
        Assert.Equal("leader,follower,headway_s,place\n", here.Read("h.csv"));
        ILookup<string, XElement> drawn = XDocument
            .Parse(here.Read("d.svg"))
            .Descendants()
            .ToLookup(part => part.Attribute("class")?.Value.Split(' ')[0]);
        Assert.Equal((2 * 2 * 2) + 1, drawn["block"].Count());
        Assert.Contains("West and Ore <1> conflict", drawn["conflict"].First().Value);
        Assert.Contains("L–E, single track", here.Read("r.html"));
        Assert.DoesNotContain("<1>", here.Read("r.html"));
    }

    [Fact]
    public void Slot_WritesWhatCanBeAppended()
    {
        Finished run = here.Run("slot", "net.txt", "trains.txt", "new.txt", "--output=slot.txt").ShouldExit(0);
        here.With("all.txt", here.Read("trains.txt") + here.Read("slot.txt"));

        Assert.Contains("against running alone", run.Out);
        Assert.Contains("1 of the other trains has no times, so the signaller may still reorder them", run.Error);
        Assert.Contains("No conflicts among 2 trains", here.Run("capacity", "net.txt", "all.txt").ShouldExit(0).Out);
    }

    [Fact]
    public void ATimetable_CanBeBuiltFromNothing()
    {
        here.With("trains.txt", "# No trains yet\n");

        Assert.Contains(
            "It loses nothing",
            here.Run("slot", "net.txt", "trains.txt", "new.txt", "--output=o.txt").ShouldExit(0).Out
        );
    }

    [Fact]
    public void WithoutASlot_TheTrainsInTheWayAreNamed()
    {
        here.With("net.txt", Day.Line("W", "E").Network);

        Finished run = here.Run("slot", "net.txt", "trains.txt", "new.txt", "--window=10h00,10h05", "--output=slot.txt");

        Assert.Contains("has no slot that leaves from 10h00 to 10h05; in its way: West", run.ShouldExit(1).Error);
        Assert.DoesNotContain("slot.txt", here.Files);
    }

    [Fact]
    public void Interlock_TakesTheOverlapOfTheSignallingLine()
    {
        string plan = Day.Case("plans/loop").Network;
        here.With("plain.txt", plan).With("with.txt", plan + "\nSignalling three-aspect overlap=200\n");

        here.Run("interlock", "plain.txt", "--all", "--overlap=200", "--output=flag.csv").ShouldExit(0);
        here.Run("interlock", "with.txt", "--all", "--output=line.csv").ShouldExit(0);

        Assert.Contains("overlap_points", here.Read("line.csv"));
        Assert.Equal(here.Read("flag.csv"), here.Read("line.csv"));
    }
}
