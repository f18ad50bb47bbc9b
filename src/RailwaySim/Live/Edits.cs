using RailwaySim.Control;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>The commands that change the railway. Each checks all of its line before it changes anything.</summary>
internal sealed class Edits(Session session)
{
    private const int MostIdsInAHint = 20;

    private static readonly ConsoleCommand Add = new(
        "add_train TRAIN_LINE",
        "Add a train, written as in the train file; DEPARTURE may be now"
    );
    private static readonly ConsoleCommand Remove = new("remove_train ID|NAME", "Take a train off the network");
    private static readonly ConsoleCommand Modify = new("modify_rail A B LIMIT_KMH", "Change the limit of a rail");
    private static readonly ConsoleCommand Trigger = new(
        "trigger_event EVENT_LINE",
        "Add an event, written as in the events file; START may be now"
    );
    private static readonly ConsoleCommand Cancel = new(
        "cancel_connection TRAIN [FEEDER]",
        "Let a train leave without waiting for one feeder, or for any"
    );

    private readonly TrafficRun run = session.Run;
    private readonly Network network = session.Run.Scenario.Network;
    private readonly LineChanges changes = new(session);
    private readonly FaultList faults = new();

    public static IReadOnlyList<ConsoleCommand> All { get; } = [Add, Remove, Modify, Trigger, Cancel];

    /// <summary>
    /// A train by its name or its id, which <c>"#3"</c> gives even if a train is called 3. Of namesakes, a name means the
    /// only one that has not finished.
    /// </summary>
    public static Train? FindTrain(TrafficRun run, Field field)
    {
        string text = field.Text;
        List<Train> named = [.. run.Trains.Where(train => train.Name == text)];
        List<Train> current = named.Count > 1 ? named.FindAll(train => !train.IsFinished) : named;
        if (current is [var only])
        {
            return only;
        }

        if (
            named.Count == 0
            && NumberText.Parse(text.TrimStart('#')) is >= 1 and double id
            && id <= run.Trains.Count
            && double.IsInteger(id)
        )
        {
            return run.Trains[(int)id - 1];
        }

        field.Line.Fault(
            named.Count == 0 ? $"Train '{text}' not found" : $"Several trains are called '{text}'",
            named.Count == 0
                ? Suggestion.For(text, run.Trains.Select(train => train.Name))
                : $"give an id: {string.Join(", ", named.Take(MostIdsInAHint).Select(train => train.Id))}"
        );
        return null;
    }

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The command is faulty, and nothing has changed.</exception>
    public string Apply(string command)
    {
        Line line = LineOf(command);
        string rest = command.TrimStart()[(line.Count == 0 ? 0 : line[0].Text.Length)..];
        string? done =
            line.IsFaulty ? null
            : line.Is(Add.Keyword) ? AddTrain(LineOf(rest))
            : line.Is(Trigger.Keyword) ? TriggerEvent(LineOf(rest))
            : line.Is(Remove.Keyword) ? RemoveTrain(line)
            : line.Is(Cancel.Keyword) ? CancelConnection(line)
            : ModifyRail(line);
        faults.ThrowIfAny();
        return done!;
    }

    private Line LineOf(string text) => new(null, null, text.AsMemory().Trim(), faults) { Now = run.Clock.Time };

    private string? AddTrain(Line line)
    {
        var reader = new TrainReader(network, session.Source.StockFilesFor(faults));
        if (reader.ReadOne(line, session.Source.RouterFor(network)) is not { } itinerary)
        {
            return null;
        }

        Service service = itinerary.Service;
        string departure = TimeText.TimeOfDay(service.Departure);
        if (session.IsPast(service.Departure))
        {
            line.Fault($"The departure {departure} is in the past: it is {session.TimeOfDay}", "write now, or a later time");
        }
        else if (run.Trains.Count == Limits.Items)
        {
            line.Fault("The run is at the limit of 1,000,000 trains");
        }

        if (line.IsFaulty)
        {
            return null;
        }

        int index = session.Put([(itinerary, null)])[0];
        return $"Added train {index + 1}, {service.Name}: {service.From} to {service.To} at {departure}.";
    }

    private string? RemoveTrain(Line line)
    {
        if (!line.HasForm(Remove.Form) || FindTrain(run, line[1]) is not { } train || line.IsFaulty)
        {
            return null;
        }

        if (train.IsFinished)
        {
            line.Fault($"Train '{train.Name}' is off the network already ({Wording.Of(train.Status)})");
            return null;
        }

        List<Train> others = run.Remove(train);
        string withIt = others.Count == 0 ? "" : $", and with it {string.Join(", ", others.Select(other => other.Name))}";
        return $"Removed train {train.Id}, {train.Name}{withIt}.";
    }

    private string? CancelConnection(Line line)
    {
        Train? train = line.HasForm(Cancel.Form) ? FindTrain(run, line[1]) : null;
        Train? feeder = train is not null && line.Count > 2 ? FindTrain(run, line[2]) : null;
        if (train is null || line.IsFaulty)
        {
            return null;
        }

        List<ConnectionLink> cancelled = train.IsFinished ? [] : run.CancelConnections(train, feeder);
        if (cancelled.Count == 0)
        {
            line.Fault(
                $"Train '{train.Name}' has no connection{(feeder is null ? "" : $" from '{feeder.Name}'")} still to wait for"
            );
            return null;
        }

        IEnumerable<string> feeders = cancelled.Select(link => $"{link.Line.Feeder} at {link.Line.Node}");
        return $"{train.Name} no longer waits for {string.Join(", ", feeders)}.";
    }

    private string? ModifyRail(Line line)
    {
        if (!line.HasForm(Modify.Form))
        {
            return null;
        }

        Rail[]? rails = network.FindLine(line[1], line[2], Modify.Keyword);
        double limit = line[3].Positive("Speed limit");
        if (rails is null || line.IsFaulty)
        {
            return null;
        }

        changes.SetLimit(rails, Speed.FromKilometresPerHour(limit));
        return $"The limit on {Wording.Of(rails)} is now {NumberText.Show(limit)} km/h.";
    }

    private string? TriggerEvent(Line line)
    {
        EventReader reader = changes.NewEventReader();
        reader.ReadOne(line);
        EventPlan read = reader.Plan;
        const string IfRandom = "Event, Rate and Variation lines are switched off by --no-random-events";
        if (!line.IsFaulty && changes.FaultOf(read, IfRandom) is { } fault)
        {
            line.Fault(fault);
        }

        if (line.IsFaulty)
        {
            return null;
        }

        changes.AddEvent(read);
        if (read.Scheduled is [var disruption])
        {
            return $"{Wording.Title(disruption)}, {Wording.Period(disruption)}: {Wording.Effect(disruption)}.";
        }

        return read.Hazards is [var hazard]
            ? $"{Wording.Title(hazard)}: by chance, {Wording.Effect(hazard)}."
            : "The rate is changed.";
    }
}
