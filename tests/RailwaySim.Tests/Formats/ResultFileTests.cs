using RailwaySim.Formats.Reports;

namespace RailwaySim.Tests.Formats;

public class ResultFileTests
{
    private const string ThreeStations = "Node A\nNode B\nNode C\nRail A B 30.0 150.0\nRail B C 30.0 150.0\n";

    [Fact]
    public void ScenarioOne_ASimpleJourney_ShowsItsProgress()
    {
        string[] lines = new Day(
            "Node CityA\nNode CityB\nRail CityA CityB 50.0 200.0",
            "TestTrain 100 0.005 400.0 500.0 CityA CityB 10h00 00h05"
        )
            .Run()
            .Result("TestTrain")
            .Split('\n');

        Assert.Equal(
            [
                "Train: TestTrain",
                "Final travel time: 00h15m",
                "Estimated travel time: 00h15m",
                "",
                $"[00h00] - [CityA][CityB] - [50.00km] - [Speed up] - {Rail(50, 0)}",
                $"[00h05] - [CityA][CityB] - [33.75km] - [Maintain] - {Rail(50, 16)}",
                $"[00h10] - [CityA][CityB] - [17.09km] - [Maintain] - {Rail(50, 32)}",
                $"[00h15] - [CityA][CityB] - [0.42km] - [Maintain] - {Rail(50, 49)}",
                $"[00h15] - [CityA][CityB] - [0.00km] - [Stopped] - {Rail(50, 49)}",
                "",
            ],
            lines
        );
    }

    [Fact]
    public void ScenarioTwo_AFollower_WaitsAndShowsTheTrainInItsWay()
    {
        Run run = new Day(
            ThreeStations,
            "Train1 80 0.005 300.0 500.0 A C 10h00 00h10\nTrain2 60 0.005 400.0 500.0 A C 10h05 00h10"
        )
            .Run()
            .ShouldAllArrive();

        Assert.Contains(
            $"[00h00] - [A][B] - [60.00km] - [Waiting] - {Rail(30, 0, 12)}\n[00h05] - [A][B] - [60.00km] - [Waiting] - {Rail(30, 0, 24)}\n",
            run.Result("Train2")
        );
        Assert.Contains($"[00h15] - [B][C] - [30.00km] - [Stopped] - {Rail(30, 0)}\n", run.Result("Train1"));
        Assert.Contains("Estimated travel time: 00h34m", run.Result("Train1"));
    }

    [Theory]
    [InlineData("10h10", 24 + 10 + 12)]
    [InlineData("10h50", 10 + 7 + 10 + 12)]
    public void ScenarioThree_Maintenance_HalvesTheSpeedWhileItLasts(string departure, double minutes)
    {
        Run run = new Day(
            ThreeStations + "TrackMaintenance A B 0.5 10h00 11h00",
            $"Train1 80 0.005 300.0 500.0 A C {departure} 00h10"
        ).Run();

        Assert.Equal(75, run.Log("Train1").SpeedAt(Run.TickAt(departure) + 300).KilometresPerHour, 1e-6);
        Assert.InRange(run["Train1"].Number("travel_time"), 60 * minutes, (60 * minutes) + 25);
    }

    [Fact]
    public void TheRail_HasACellForEachStartedKilometre_InTheDirectionOfTravel()
    {
        string result = Day.LineOf("10.2 120", "A", "B")
            .Train("Out", "A B 10h00 00h00")
            .Train("Back", "B A 10h02 00h00")
            .Run()
            .Result("Back", minutes: 0.25);

        Assert.Contains($"[00h00] - [B][A] - [10.20km] - [Waiting] - {Rail(11, 0, 7)}\n", result);
        Assert.Contains("[Braking]", result);
    }

    [Fact]
    public void FileNames_AreSafeAndDistinct()
    {
        Day day = new[] { "IC", "ic", "../x", "\"a b:c\"", "-rf", new string('é', 300) }.Aggregate(
            Day.Line("A", "B"),
            (sum, name) => sum.Train(name, "A B 9:05:30 00h00")
        );
        var names = new ResultFileNames();

        Assert.Equal(
            [
                "IC_09h05.result",
                "ic_09h05_2.result",
                "_._x_09h05.result",
                "a b_c_09h05.result",
                "_rf_09h05.result",
                new string('é', 100) + "_09h05.result",
            ],
            day.Start().Simulation.Trains.Select(names.For)
        );
    }

    [Theory]
    [InlineData("Aux.1", "Aux_1")]
    [InlineData("com3 .x.y", "com3_x.y")]
    [InlineData("Connex.1", "Connex.1")]
    public void ForWindows_ANameIsNoDevice(string name, string safe) =>
        Assert.Equal(safe, ResultFileNames.WithoutDeviceName(name));

    [Fact]
    public void InCsv_ANameStaysText()
    {
        Run run = Day.Line("A", "B").Train("=1+1", "A B 10h00 00h00").Train("\"Night, slow\"", "A B 11h00 00h00").Run();

        Assert.Equal(["'=1+1", "Night, slow"], Csv.Read(run.Statistics).Select(row => row["train_name"]));
    }

    private static string Rail(int cells, int own, int other = -1) =>
        string.Concat(
            Enumerable
                .Range(0, cells)
                .Select(cell =>
                    cell == own ? "[x]"
                    : cell == other ? "[O]"
                    : "[ ]"
                )
        );
}
