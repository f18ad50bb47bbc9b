using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.RunningTimes;
using RailwaySim.Trains;

namespace RailwaySim.Cli;

/// <summary><c>railway_sim running-time STOCK PATH</c>.</summary>
internal sealed class RunningTimeCommand
{
    private readonly Argument<string> stock;
    private readonly Argument<string> path;
    private readonly Option<string> output;
    private readonly Option<string> diagram;

    public RunningTimeCommand()
    {
        stock = Command.File("STOCK", "A railtoolkit rolling-stock file, YAML or JSON");
        path = Command.File("PATH", "A railtoolkit running-path file");
        output = Command.Value("--output", "FILE", "The course second by second, as CSV");
        diagram = Command.Value("--diagram", "FILE.svg", "Speed against distance, with limits and gradient");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("running-time", "Shortest running time of a real train over a real line");

    private static void Describe(QuickestRun course)
    {
        RollingStock train = course.Stock;
        string sizes =
            $"{train.Length.Metres:0.#} m, {train.Mass.Kilograms / 1000:0.#} t, up to {train.TopSpeed.KilometresPerHour:0} km/h";
        Terminal.Out.WriteLine(Diagnostic.Printable($"Train: {train.Name} ({sizes})"));
        Terminal.Out.WriteLine(
            Diagnostic.Printable($"Path: {course.Path.Name} ({course.Path.Route.Length.Kilometres:0.###} km)")
        );
        var table = new TextTable("Point", "Position (m)>", "Time (s)>", "Speed (km/h)>");
        foreach (PointOfInterest point in course.Path.Points)
        {
            CoursePoint? passing = course.Passing(point);
            table.Add(
                Diagnostic.Printable(point.Label),
                $"{point.Metres:0.#}",
                $"{passing?.Seconds:0.0}",
                $"{passing?.Speed.KilometresPerHour:0.0}"
            );
        }

        if (course.Path.Points.Count > 0)
        {
            table.WriteTo(Terminal.Out);
        }

        Terminal.Out.WriteLine($"Running time: {course.RunningTime.Seconds:0.0} s");
    }

    private int Run(ParseResult parsed)
    {
        string stockFile = parsed.GetRequiredValue(stock);
        string pathFile = parsed.GetRequiredValue(path);
        string? csvFile = parsed.CsvFile(output);
        string? svgFile = parsed.SvgFile(diagram);
        RollingStock train = StockReader.Read(SourceText.Load(stockFile));
        RunningPath line = PathReader.Read(SourceText.Load(pathFile));
        OutputPath.CheckAll([csvFile, svgFile], [stockFile, pathFile]);
        var course = new QuickestRun(train, line);
        OutputFile.WriteIfNamed(csvFile, course.WriteCsv);
        OutputFile.WriteIfNamed(svgFile, writer => new SpeedChart(course).WriteTo(writer));
        Describe(course);
        return ExitCode.Done;
    }
}
