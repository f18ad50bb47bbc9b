using RailwaySim.Formats.Reports;

namespace RailwaySim.Tests.Formats;

public class TimetableTests
{
    //  A ------ B ------ C ------ D      352 s from stop to stop
    private static readonly Day Line = Day.Line("A", "B", "C", "D");

    [Fact]
    public void ATrain_CallsOnlyAtItsStops_AndNeverLeavesEarly()
    {
        Run run = Line.Train("T", "A D 10h00 00h01\nStop A - 10h02\nStop C 10h14 10h20\nStop D 10h25 -").Run().ShouldAllArrive();

        Assert.Equal(0, run.Stands("T", "B"), 0.01);
        Assert.Equal(
            ["T,A,,,,36120,36120,0", "T,C,36840,36772,-68,37200,37200,0", "T,D,37500,37552,52,,,"],
            Csv.Read(Run.Written(writer => StopsCsv.Write(writer, run.Logbook))).Select(row => row.ToString())
        );
        Assert.Equal(52, run["T"].Number("delay"));
    }

    [Fact]
    public void ALateTrain_StillStandsForItsLeastStop_AndWithoutAnArrivalIsMeasuredAgainstItself()
    {
        Run run = Line.Train("T", "A D 10h00 00h02\nStop B 10h03 10h04\nStop C - -").Run();

        Assert.Equal(
            (121, 121, 0),
            (Math.Round(run.Stands("T", "B")), Math.Round(run.Stands("T", "C")), run["T"].Number("delay"))
        );
    }

    [Fact]
    public void ATimetable_MayRunOverDays_AndStopAtAJunction()
    {
        Run run = Day.Line("A", "J junction", "C")
            .Train("T", "A C 23h00 00h00\nStop J 23h10 06h00+2\nStop C 06h05+2 -")
            .Run()
            .ShouldAllArrive();

        Assert.Equal((Run.At("06h05:52+2"), 52), (run.Arrival("T"), run["T"].Number("delay")));
    }

    [Theory]
    [InlineData("A C 10h00 00h00\nStop D - -", "A B C D C", "D")]
    [InlineData("A D 10h00 00h00 via=X\nStop B - -\nStop C - -", "A B X C D", "B C")]
    [InlineData("A D 10h00 00h00 via=C,X\nStop B - -", "A B C X C D", "B")]
    [InlineData("A A 10h00 00h00\nStop A - 10h00\nStop B - -\nStop A 10h12 -", "A B A", "B")]
    public void StopsAndViaNodes_EachKeepTheirOrder(string journey, string route, string calls)
    {
        var itinerary = Line.And("Node X\nRail B X 10 120\nRail X C 9 120")
            .Train("T", journey)
            .Run()
            .ShouldAllArrive()
            .Log("T")
            .Train.Itinerary;

        Assert.Equal(route, string.Join(' ', itinerary.Route.Nodes.Select(node => node.Name)));
        Assert.Equal(calls, string.Join(' ', itinerary.Route.Nodes.Where((_, index) => itinerary.CallsAt(index))));
    }

    [Theory]
    [InlineData("Stop B 10h05 10h06", "after the line of its train")]
    [InlineData($"T {Day.Unit} A D 23h50 00h00\nStop B 23h56 00h01", "00h01+1")]
    [InlineData($"T {Day.Unit} A D 10h00 00h00\nStop B 09h00 -", "Time goes backwards")]
    [InlineData($"T {Day.Unit} A D 10h00 00h00\nStop b 10h05 -", "did you mean 'B'?")]
    [InlineData($"T {Day.Unit} A D 10h00 00h00\nStop B 10h05", "DEPARTURE|- is missing")]
    [InlineData($"T {Day.Unit} A D 10h00 00h00\nStop B - -\nStop B - -", "two stops in a row")]
    [InlineData("T - - - - A D 10h00 00h00 stock=none.yaml", "Stock file 'none.yaml' not found")]
    public void AFault_IsNamed(string trains, string message) =>
        Assert.Contains(message, Assert.Single((Line with { Trains = trains }).Faults()).ToString());

    [Fact]
    public void ATrain_MayBeCalledStop() =>
        Assert.Equal("arrived", Line.Train("Stop", "A B 10h00 00h00").Run()["Stop"]["status"]);
}
