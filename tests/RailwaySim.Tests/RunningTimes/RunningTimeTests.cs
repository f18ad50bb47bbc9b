using System.Globalization;
using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Text;
using RailwaySim.RunningTimes;

namespace RailwaySim.Tests.RunningTimes;

public class RunningTimeTests
{
    private static readonly string Railcar = File.ReadAllText(Repository.PathOf("examples/railcar.yaml"));
    private static readonly string HillLine = File.ReadAllText(Repository.PathOf("examples/hill-line.yaml"));

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("const", 745.07, 391.62, 330.75)]
    [InlineData("slope", 840.82, 395.52, 331.61)]
    [InlineData("speed", 750.45, 523.31, 501.02)]
    [InlineData("realworld", 8795.03, 3437.53, 2913.11)]
    public void ThePublishedRunningTimes_AgreeWithinOnePercent(string path, double freight, double local, double longDistance)
    {
        using var here = new Workspace();
        foreach (
            (string train, double published) in new[] { ("freight", freight), ("local", local), ("longdistance", longDistance) }
        )
        {
            string last = here.Run(
                    "running-time",
                    Repository.Data($"railtoolkit/trains/{train}.yaml"),
                    Repository.Data($"railtoolkit/paths/{path}.yaml")
                )
                .ShouldExit(0)
                .Out.TrimEnd()
                .Split('\n')[^1];

            Assert.Matches(@"^Running time: \d+\.\d s$", last);
            Assert.Equal(published, double.Parse(last.Split(' ')[2], CultureInfo.InvariantCulture), 0.01 * published);
        }
    }

    [Fact]
    public void TheCommand_WritesACourseThatKeepsTheLimits_AndADiagram()
    {
        using Workspace here = new Workspace().With("stock.yaml", Railcar).With("path.yaml", HillLine);

        Finished run = here.Run("running-time", "stock.yaml", "path.yaml", "--output=course.csv", "--diagram=speed.svg")
            .ShouldExit(0);

        List<CsvRow> course = Csv.Read(here.Read("course.csv"));
        Assert.All(course, row => Assert.True(row.Number("speed_kmh") <= row.Number("limit_kmh")));
        Assert.Equal((13_000, 0), (course[^1].Number("position_m"), course[^1].Number("speed_kmh")));
        Assert.Contains("summit", run.Out);
        Assert.Contains("Valley railcar", here.Read("speed.svg"));
    }

    [Fact]
    public void AConstantPull_GivesTheTimeOfTheClosedForm()
    {
        // 0.2 g on 50 t of driven axles moves 100 t: 0.98 m/s² up to 20 m/s, and 0.5 m/s² down.
        QuickestRun course = Drive(
            """{"vehicles": [{"id": "v", "vehicle_type": "traction unit", "length": 20, "mass": 100, "mass_traction": 50, "rotation_mass": 1, "a_braking": -0.5}]}""",
            "paths:\n- characteristic_sections:\n  - {position: 2500}\n  - {position: -500, speed: 72}\n  - {position: 1000, resistance: 0}"
        );

        Assert.Equal((3000 / 20.0) + (10 / 0.980665) + (10 / 0.5), course.RunningTime.Seconds, 0.15);
    }

    [Fact]
    public void RowsThatDescend_AreRunInTheirOrder_AndKeepTheirPositions()
    {
        static string Case(string file) =>
            File.ReadAllText(Repository.PathOf($"tests/cases/requirements/descending-path/{file}"));

        const string Points = "    points_of_interest: [[500, late, front], [9000, early, rear]]\n";
        QuickestRun up = Drive(Railcar, Case("same-line-ascending.yaml"));

        QuickestRun down = Drive(Railcar, Case("down.yaml") + Points);

        Assert.Equal(up.RunningTime, down.RunningTime);
        Assert.All(up.Points().Zip(down.Points()), pair => Assert.Equal(10_000 - pair.First.Metres, pair.Second.Metres, 1e-6));
        Assert.Equal(["early", "late"], down.Path.Points.Select(point => point.Label));
        Assert.Equal(9000 - down.Stock.Length.Metres, down.Passing(down.Path.Points[0]).Value.Metres, 1.0);
    }

    [Fact]
    public void InTraffic_StockRunsAsItDoesAlone()
    {
        using Workspace here = new Workspace()
            .With("day/stock/railcar.yaml", Railcar)
            .With("day/net.txt", "Node A\nNode B\nRail A B 9 100 gradient=15")
            .With("day/trains.txt", "T 1 0 1 1 A B 10h00 00h00 stock=stock/railcar.yaml");

        here.Run("day/net.txt", "day/trains.txt", "--no-random-events", "--output=out.csv").ShouldExit(0);

        Assert.Equal(
            Drive(Railcar, "paths: [{characteristic_sections: [[0, 100, 15], [9000, 100, 0]]}]").RunningTime.Seconds,
            Csv.Read(here.Read("out.csv"))[0].Number("travel_time"),
            2.0
        );
    }

    [Theory]
    [InlineData("formation: [unit]", "formation: [unti]", "Line: 7", "did you mean 'unit'?")]
    [InlineData("a_braking", "a_brakng", "Line: 17", "did you mean 'a_braking'?")]
    [InlineData("mass: 76", "mass: heavy", "Line: 13", "mass must be a number")]
    [InlineData("    length: 46.5\n", "", "Line: 9", "The key 'length' is missing")]
    [InlineData("multiple unit", "passenger", "Line: 5", "no traction unit")]
    [InlineData("[20, 84000]", "[20, 84000", "stock", "not valid YAML")]
    [InlineData("[6400, 80, -6]", "[6400, 80]", "Line: 13", "A row is [position, speed, resistance]")]
    [InlineData("[3000, 100, 22]", "[3000, 100, 220]", "comes to a stand", "220 ‰")]
    public void AFault_IsNamed(string good, string bad, string where, string message)
    {
        string error = Assert
            .Throws<InputException>(() => Drive(Railcar.Replace(good, bad), HillLine.Replace(good, bad)))
            .Message;

        Assert.Contains(where, error);
        Assert.Contains(message, error);
    }

    [Fact]
    public void DeepNesting_IsRefused() =>
        Assert.Contains("64 levels", Assert.Throws<InputException>(() => Drive(new string('[', 100_000), HillLine)).Message);

    private static QuickestRun Drive(string stock, string path) =>
        new(StockReader.Read(new SourceText("stock", stock)), PathReader.Read(new SourceText("path", path)));
}
