using RailwaySim.Control;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live.Stored;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>The commands of a day of traffic.</summary>
internal sealed class TrafficCommands(LiveRun live) : CommandProcessor(live)
{
    /// <summary>A minute a second.</summary>
    public const double UsualSpeed = 60;

    public LiveRun Live { get; } = live;

    public override IReadOnlyList<SourceText> Files =>
        Source.Events is { } events ? [Source.Network, Source.Trains, events] : [Source.Network, Source.Trains];

    public override string WhyIdle => Live.Run.IsOver ? "all trains have finished" : "no train can move any more";

    protected override IReadOnlyList<ConsoleCommand> OwnCommands => Edits.All;

    protected override IReadOnlyList<string> Examples =>
        ["add_train Extra 200 0.002 160 170 West East now 00h01", "trigger_event SignalFailure West 5m now"];

    private ScenarioSource Source => Live.Session.Source;

    public override string Show(Tick tick) => TimeText.TimeOfDay(Live.Clock.TimeAt(tick));

    public override string Reload(IReadOnlyList<SourceText> files) =>
        Live.Apply(
            new RunChange(
                Reload: Inputs.Of(Source with { Network = files[0], Trains = files[1], Events = files.ElementAtOrDefault(2) })
            )
        );

    protected override string Edit(string command) => Live.Apply(new RunChange(Command: command));

    protected override Func<List<string>, IEnumerable<string>> Arguments()
    {
        string[] trains = [.. Live.Run.Trains.Select(train => train.Name).Distinct()];
        string[] nodes = [.. Live.Run.Scenario.Network.Nodes.Where(node => !node.IsRetired).Select(node => node.Name)];
        return typed =>
            typed switch
            {
                ["status" or "remove_train"] => trains,
                ["trigger_event"] => Forms.Events.Select(form => form.Keyword),
                ["add_train" or "modify_rail" or "trigger_event", ..] => nodes,
                _ => [],
            };
    }

    protected override Tick TickOf(Field time)
    {
        SimTime wanted = time.TimeOfDay();
        if (!time.Line.IsFaulty && Live.Session.IsPast(wanted))
        {
            time.Line.Fault(
                $"{time.Text} is in the past: it is {Show(Live.Clock.Now)}",
                $"for the next day, write {TimeText.TimeOfDay(wanted + SimTime.FromDays(1))}"
            );
        }

        return Live.Clock.TickAt(wanted);
    }

    protected override void WriteStatus(Field? train, TextWriter answer, int room)
    {
        if (train is null)
        {
            answer.WriteLine(ClockFace);
            new StatusReport(Live.Session).WriteAll(answer, room);
        }
        else if (Edits.FindTrain(Live.Run, train.Value) is Train found)
        {
            answer.WriteLine(ClockFace);
            new StatusReport(Live.Session).WriteOne(answer, found, room);
        }
    }

    protected override byte[] SaveState() => StateFile.Write(Live.Session);

    protected override string LoadState(SourceText state) => Live.Apply(new RunChange(State: state));
}
