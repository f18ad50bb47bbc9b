namespace RailwaySim.Tests.Formats;

public class InputErrorTests
{
    private static readonly Day Good = Day.Line("CityA", "CityB").Train("T", "CityA CityB 10h00 00h01");

    [Fact]
    public void AnError_NamesCauseLineContentAndFile() =>
        Assert.Equal(
            "Error: Node 'CityZ' not found in network (referenced in Rail definition)\nLine: 4\nContent: Rail CityA CityZ 25.0 200.0\nFile: network.txt\nHint: did you mean 'CityA'?\n",
            Assert.Single(Good.And("Rail CityA CityZ 25.0 200.0").Faults()).ToString()
        );

    [Theory]
    [InlineData("Node CityA", "Node 'CityA' already exists")]
    [InlineData("Node New York", "double quotes")]
    [InlineData("Node \"New York", "never closed")]
    [InlineData("Node X\u001b[2J", "control character")]
    [InlineData("Node X x=1", "pairs")]
    [InlineData("Node X lat=91 lon=0", "Latitude must be between -90 and 90")]
    [InlineData("Node X junction platforms=2", "cannot have platforms")]
    [InlineData("Node X platfroms=2", "did you mean 'platforms'?")]
    [InlineData("Node X platforms=1001", "limit of 1,000")]
    [InlineData("Rail CityB CityA 5 100", "Duplicate rail")]
    [InlineData("Node X\nRail X CityA -5 100", "Rail length must be positive")]
    [InlineData("Node X\nRail X CityA 10001 100", "limit of 10,000 km")]
    [InlineData("Node X\nRail X CityA 1,200 100", "thousands")]
    [InlineData("Node X\nRail X CityA NaN 100", "must be a number")]
    [InlineData("Node X\nRail X CityA 15.0", "LIMIT_KMH is missing")]
    [InlineData("Node X\nRail X CityA 5 100 tracks=1.5", "whole number")]
    [InlineData("Node X\nRail X CityA 5 100 blocks=2 blocks=3", "twice")]
    [InlineData("Rial CityA CityB 5 100", "did you mean 'Rail'?")]
    [InlineData("Event Riot 1.5 1h CityA", "probability must be between 0 and 1")]
    [InlineData("Node X\nTrackMaintenance X CityA 0.5 10h00", "No rail joins")]
    [InlineData("SignalFailure citya 5m 10h00", "did you mean 'CityA'?")]
    [InlineData("SignalFailure CityA 5m 23h00 01h00", "01h00+1")]
    [InlineData("Rate Wether 1", "did you mean 'Weather'?")]
    [InlineData("Format 2", "version 2")]
    public void AFaultInTheNetwork_IsNamed(string lines, string message) =>
        Assert.Contains(message, Assert.Single(Good.And(lines).Faults()).ToString());

    [Theory]
    [InlineData("T -80 0.05 356 30 CityA CityB 14h10 00h10", "Train mass must be positive")]
    [InlineData("T 80 -1 356 30 CityA CityB 14h10 00h10", "Friction coefficient must not be negative")]
    [InlineData("T 80 0.05 0 30 CityA CityB 14h10 00h10", "acceleration force must be positive")]
    [InlineData("T 80 0.05 356 0 CityA CityB 14h10 00h10", "brake force must be positive")]
    [InlineData("\"\" 80 0.05 356 30 CityA CityB 14h10 00h10", "must not be empty")]
    [InlineData("T 80 0.05 356 30 InvalidCity CityB 14h10 00h10", "Departure station 'InvalidCity' not in network")]
    [InlineData("T 80 0.05 356 30 CityA CityB 25h00 00h10", "Expected time format HHhMM, got '25h00'")]
    [InlineData("T 80 0.05 356 30 CityA CityB 14h10 00h10d", "got '00h10d'")]
    [InlineData("T 80 0.05 356 30 CityA CityB 14h10 00h10 via=Nowhere", "Node 'Nowhere' not found")]
    [InlineData("T 80 0.5 356 30 CityA CityB 14h10 00h10", "cannot overcome its friction")]
    [InlineData("T 800 0 100 900 CityA Top 14h10 00h10", "cannot start on the gradient of 30 ‰ from 'CityB' to 'Top'")]
    [InlineData("T 800 0 900 100 Top CityA 14h10 00h10", "cannot be held on the gradient of -30 ‰")]
    [InlineData("T 80 0 900 900 CityA CityA 14h10 00h10 via=CityB,Top length=31000", "own tail")]
    [InlineData("# nothing", "has no trains")]
    public void AFaultInATrain_IsNamed(string line, string message) =>
        Assert.Contains(
            message,
            Assert
                .Single(
                    (
                        Good.And(
                            "Node Top\nRail CityB Top 10 120 gradient=30\nRail Top CityA 10.1 "
                                + (line.Contains("via=CityB") ? "120" : "20")
                        ) with
                        {
                            Trains = line,
                        }
                    ).Faults()
                )
                .ToString()
        );

    [Fact]
    public void AllFaults_AreReportedInOrder_UpToTwenty()
    {
        Assert.Equal([4, 4, 5, 6], Good.And("Rail CityA X 0 100\nBanana\nNode CityA").Faults().Select(fault => fault.Line));
        Assert.Equal(
            Enumerable.Range(4, 20),
            Good.And(string.Concat(Enumerable.Repeat("Banana\nRail X CityA 1 1\n", 30)))
                .Faults()
                .Select(fault => fault.Line.Value)
        );
    }

    [Fact]
    public void SwappedFiles_AreRecognised() =>
        Assert.Contains("swapped", Assert.Single(new Day(Good.Trains, Good.Network).Faults()).Message);
}
