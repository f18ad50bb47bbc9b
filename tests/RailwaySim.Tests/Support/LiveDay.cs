using System.Text;
using RailwaySim.Charts;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Live.Stored;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>A live run at its desk, without a process or a wall clock.</summary>
internal sealed class LiveDay(LiveRun live)
{
    private readonly TrafficCommands processor = new(live);

    public LiveDay(Day day)
        : this(new LiveRun(day.Source, day.Settings) { IsOpen = true }) { }

    public LiveRun Live => live;

    public string Trace => Run.Written(writer => TraceCsv.Write(writer, live.Session.Logbook));

    public string Occupancy => Run.Written(writer => OccupancyCsv.Write(writer, live.Session.Logbook));

    public string Statistics => Run.Written(writer => StatisticsCsv.Write(writer, live.Run.Settings.Seed, Outcomes));

    public SourceText State => new("state.json", Encoding.UTF8.GetString(StateFile.Write(live.Session)));

    /// <summary>Every file that a run can write, end to end.</summary>
    public string Everything =>
        Statistics
        + Trace
        + Occupancy
        + Run.Written(writer =>
        {
            var logbook = live.Session.Logbook;
            ClosingTable.Write(writer, Outcomes, live.Run.Clock);
            StopsCsv.Write(writer, logbook);
            logbook.Trains.ToList().ForEach(log => new ResultFile(logbook, SimTime.FromMinutes(5)).Write(writer, log));
            new TimeDistanceChart(
                new RunOnLine(logbook, DiagramLine.Busiest([.. logbook.Trains.Select(log => log.Route)])).Project()
            ).WriteTo(writer);
        });

    public SourceText Recording
    {
        get
        {
            using var stream = new MemoryStream();
            live.Record(SimTime.FromMinutes(5)).WriteTo(stream);
            return SourceText.Decode("run.json", stream.ToArray());
        }
    }

    private List<Outcome> Outcomes => Outcome.Of(live.Run, [.. live.Session.DueArrivals]);

    public CsvRow this[string train] => Csv.Read(Statistics).Single(row => row["train_name"] == train);

    public static LiveDay Replay(SourceText recording)
    {
        LiveDay replay = new LiveDay(new LiveRun(RailwaySim.Live.Stored.Recording.Read(recording), recording.Name)).ToTheEnd();
        Assert.Empty(replay.Live.CheckReplay());
        return replay;
    }

    /// <returns>The answer to the last command.</returns>
    public string Type(params string[] commands) =>
        commands
            .Select(command =>
                Run.Written(answer =>
                {
                    processor.Execute(command, answer);
                    live.RunTo(processor.Goal ?? Tick.Zero);
                    processor.Goal = null;
                })
            )
            .ToList()[^1];

    public string Reload(Day saved) => live.Apply(new RunChange(Reload: Inputs.Of(saved.Source)));

    public LiveDay Load(SourceText state)
    {
        live.Apply(new RunChange(State: state));
        return this;
    }

    public LiveDay ToTheEnd()
    {
        live.IsOpen = false;
        live.RunTo(Tick.Never);
        return this;
    }

    /// <summary>Asserts that something is refused and leaves the run as it was.</summary>
    public string Refusal(Action change)
    {
        SourceText before = State;
        string message = Assert.Throws<InputException>(change).Message;
        Assert.Equal(before, State);
        return message;
    }
}
