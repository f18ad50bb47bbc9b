using System.Text;
using RailwaySim.Calibration;
using RailwaySim.Calibration.Records;
using RailwaySim.Charts;
using RailwaySim.Dispatch;
using RailwaySim.Dispatch.Displib;
using RailwaySim.Dispatch.Reports;
using RailwaySim.Engine;
using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Gtfs;
using RailwaySim.Gtfs.Reading;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Working;
using RailwaySim.Logs;
using RailwaySim.ModelRailway.Drawing;
using RailwaySim.ModelRailway.Play;
using RailwaySim.Osm.Converting;
using RailwaySim.Osm.Reading;
using RailwaySim.RunningTimes;
using RailwaySim.Solving;
using RailwaySim.Studies;
using RailwaySim.Studies.Reports;
using RailwaySim.Studies.Shards;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Reading;
using RailwaySim.Units;

namespace RailwaySim.Tests.Robustness;

/// <summary>What each command does with its files, without a process. Each returns all that it would write.</summary>
internal static class Jobs
{
    private static readonly RunSettings Settings = new(1, SimTime.FromSeconds(1));

    public static string Simulate(SourceText network, SourceText trains, SourceText events) =>
        Run.Written(writer =>
        {
            TrafficModel scenario = new ScenarioSource(network, trains, events).Read();
            var run = new TrafficRun(scenario, Settings);
            Logbook logbook = run.Attach(new Logbook(run));
            ClosingTable.Write(writer, Outcome.Of(run.Run(), Outcome.DueArrivals(scenario, Settings.Timestep)), run.Clock);
            TraceCsv.Write(writer, logbook);
            StopsCsv.Write(writer, logbook);
            logbook.Trains
                .ToList()
                .ForEach(log =>
                    new ResultFile(logbook, SimTime.FromMinutes(5 + (run.Clock.Time.Seconds / 600))).Write(writer, log)
                );
            new TimeDistanceChart(
                new RunOnLine(logbook, DiagramLine.Busiest([.. logbook.Trains.Select(log => log.Route)])).Project()
            ).WriteTo(writer);
        });

    public static string ReadRecord(SourceText network, SourceText trains, SourceText record)
    {
        RunningRecord read = new Calibrator(new ScenarioSource(network, trains), record).Record;
        return string.Join('\n', [read.Summary, .. read.Omissions, .. read.Days.Select(day => string.Join(' ', day.Delays))]);
    }

    public static string Dispatch(SourceText network, SourceText freight) =>
        Run.Written(writer =>
        {
            FreightSchedule plan = new Dispatcher(false).Dispatch(FreightReader.Read(network, freight, new DispatchOptions()));
            PlanWords.Write(writer, plan);
            PlanCsv.WriteTrips(writer, plan);
            PlanTrains.Write(writer, plan);
            PlanDiagram.Write(writer, plan);
        });

    public static string Judge(SourceText problemFile, SourceText solutionFile)
    {
        Problem problem = DisplibFile.ReadProblem(problemFile);
        List<Start> events = DisplibFile.ReadSolution(solutionFile).Events;
        return RailwaySim.Dispatch.Displib.Judge.FirstFault(problem, events)
            ?? $"{RailwaySim.Dispatch.Displib.Judge.Objective(problem, events)}";
    }

    public static string Interlock(SourceText network, SourceText own = null) =>
        Run.Written(writer =>
        {
            TrackPlan plan = PlanFile.Read(network).Plan;
            ControlTable table = own is null ? Derivation.Derive(plan) : TableReader.Read(own, plan);
            Verdict verdict = Prover.Verify(table);
            writer.WriteLine(verdict.Headline);
            TableExports.WriteCsv(writer, table);
            new PlanChart(plan).WriteTo(writer);
            new TextSchematic(plan, new SignalBox().Picture).WriteTo(writer, 120);
            if (verdict.Finding == Finding.Safe && RailwaySim.Interlocking.Tables.RouteSequence.EndToEnd(table) is [_, ..] trips)
            {
                new JourneyRun(table, trips).WriteTrace(writer);
            }
        });

    public static string RunningTime(SourceText stock, SourceText path) =>
        Run.Written(writer =>
        {
            var course = new RailwaySim.RunningTimes.QuickestRun(StockReader.Read(stock), PathReader.Read(path));
            writer.WriteLine(
                $"{course.Stock.Name} {course.Path.Name} {course.RunningTime} {string.Join(' ', course.Path.Points.Select(course.Passing))}"
            );
            new SpeedChart(course).WriteTo(writer);
        });

    public static string Import(string folder) =>
        Run.Written(writer =>
        {
            using var feed = new FeedFiles(folder);
            var import = new Import(feed, new Selection(new DateOnly(2027, 5, 4)));
            var day = new Support.Day(Run.Written(import.Network.WriteTo), Run.Written(import.Trains.WriteTo));
            writer.Write($"{string.Join('\n', import.Summary())}\n{day}");
            Assert.Null(Record.Exception(day.Source.Read));
        });

    public static TrackSource ImportMap(byte[] bytes)
    {
        using var here = new Workspace();
        using var file = new MapFile(here.With("map", bytes).PathOf("map"));
        return Completed(MapConverter.Convert(file.Read(), TrackMode.All));
    }

    public static string ImportRailml(SourceText railml) =>
        Run.Written(Completed(RailmlFile.Import(new XmlSource(railml))).Write);

    public static string Play(PlayRun play) =>
        Run.Written(writer =>
        {
            play.RunTo(play.Clock.Now + 600);
            writer.WriteLine(PlayText.Status(play.Table));
            new LayoutChart(play.Table.Layout, PlayText.NameOf(play.Table.Layout, play.Source)).WriteTo(writer);
        });

    public static string Resume(SourceText state) =>
        new LiveDay(Support.Day.Line("A", "B").Train("T", "A B 10h00 00h00")).Load(state).ToTheEnd().Everything;

    /// <summary>Types each line at the console. One that is refused is answered, as there.</summary>
    public static string Steer(Support.Day day, SourceText commands)
    {
        (var run, var said) = (new LiveDay(day), new StringBuilder());
        foreach ((_, ReadOnlyMemory<char> command) in commands.RawLines())
        {
            said.Append(
                Record.Exception(() => run.Type(command.ToString())) is { } fault
                    ? (fault as InputException ?? throw new AggregateException(fault)).Message
                    : ""
            );
        }

        return said + run.ToTheEnd().Statistics;
    }

    public static string Merge(string shard) =>
        Run.Written(writer =>
        {
            Shard only = Assert.Single(ShardSet.Open([shard]));
            var findings = new Findings(only.Header.Outline);
            only.Days().ToList().ForEach(findings.Add);
            StudyReport.Write(writer, findings);
        });

    /// <summary>Whatever an import writes must load.</summary>
    private static TrackSource Completed(TrackSource source)
    {
        source.Complete(needed: []);
        var written = new SourceText("plan", Run.Written(source.Write));
        Assert.Null(Record.Exception(() => TrackPlanReader.Read(written, new FaultList())));
        return source;
    }
}
