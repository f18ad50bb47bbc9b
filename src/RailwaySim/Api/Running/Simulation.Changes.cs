using RailwaySim.Disruptions;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Api;

// Changes go through the same checks as the commands of a live run. None takes granted track back, so none can make a run unsafe.
public sealed partial class Simulation
{
    /// <summary>It is made at the first change.</summary>
    private Session Session =>
        field ??= new Session(
            scenario.CopyOfSource() with
            {
                RandomEvents = scenario.Source.RandomEvents && hasSeed,
            },
            run,
            [.. record.DueArrivals],
            new FileContents([], [], [], []),
            record.KeepsHistory ? record.Logbook : new Logbook(run)
        );

    /// <summary>Adds a train that leaves now or later. It cannot be linked to the trains that are there already.</summary>
    /// <exception cref="InputException">The train does not fit the railway or the time, and nothing has changed.</exception>
    /// <exception cref="InvalidOperationException">The simulation has given its result, or a rule is calling.</exception>
    public TrainRun AddTrain(TrainSpec train)
    {
        ArgumentNullException.ThrowIfNull(train);
        PrepareToChange();
        var faults = new FaultList();
        var reader = new TrainReader(run.Scenario.Network, Session.Source.StockFilesFor(faults));
        reader.Read(new SourceText(nameof(train), train.ToString()), faults);
        List<Itinerary> routed = reader.Route(Session.Source.RouterFor(run.Scenario.Network));
        faults.ThrowIfAny();
        if (Session.IsPast(routed[0].Service.Departure))
        {
            throw new InputException($"The departure {train.Departure} is in the past: it is {Now}");
        }

        int index = Session.Put([(routed[0], null)])[0];
        record.DueArrivals = [.. Session.DueArrivals];
        return Trains[index];
    }

    /// <summary>Takes a train off the railway, and with it the trains that its vehicles would have worked.</summary>
    /// <exception cref="InputException">It has finished already.</exception>
    /// <exception cref="InvalidOperationException">The simulation has given its result, or a rule is calling.</exception>
    public void RemoveTrain(TrainRun train)
    {
        Engine.Journeys.Train own = Own(train);
        PrepareToChange();
        run.Remove(own.IsFinished ? throw new InputException($"Train '{own.Name}' is off the network already") : own);
    }

    /// <summary>Lets a train leave without waiting for the passengers of one feeder or, without one, of any.</summary>
    /// <returns>Whether it had such a connection still to wait for.</returns>
    /// <exception cref="InvalidOperationException">The simulation has given its result, or a rule is calling.</exception>
    public bool CancelConnections(TrainRun train, TrainRun? feeder = null)
    {
        Engine.Journeys.Train own = Own(train);
        Engine.Journeys.Train? ownFeeder = feeder is null ? null : Own(feeder);
        PrepareToChange();
        return !own.IsFinished && run.CancelConnections(own, ownFeeder).Count > 0;
    }

    /// <summary>Changes the limit between two nodes, for this run only. What that costs a train counts as delay.</summary>
    /// <exception cref="InputException">There is no such line, or the limit is not positive. Nothing has changed.</exception>
    /// <exception cref="InvalidOperationException">The simulation has given its result, or a rule is calling.</exception>
    public void SetSpeedLimit(string from, string to, Speed limit)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(from);
        ArgumentException.ThrowIfNullOrWhiteSpace(to);
        PrepareToChange();
        Network network = run.Scenario.Network;
        Node one = FindNode(from);
        Node other = FindNode(to);
        Rail[] rails = network.LineBetween(one, other) ?? throw new InputException(network.NoLineBetween(one, other));
        if (limit.KilometresPerHour is not (>= 1 / Limits.Number and <= Limits.Number))
        {
            throw new InputException($"The limit must be positive and finite, got {Words.Number(limit.KilometresPerHour)} km/h");
        }

        new LineChanges(Session).SetLimit(rails, limit);
    }

    /// <summary>Adds an event, of which the signaller learns only when it begins.</summary>
    /// <exception cref="InputException">
    /// It does not fit the railway, is over already, or is random in a run without random events. Nothing has changed.
    /// </exception>
    /// <exception cref="InvalidOperationException">The simulation has given its result, or a rule is calling.</exception>
    public void AddEvent(EventSpec spec)
    {
        ArgumentNullException.ThrowIfNull(spec);
        PrepareToChange();
        var changes = new LineChanges(Session);
        EventPlan added = spec.ReadWith(changes.NewEventReader(), run.Clock.Time);
        const string IfRandom = "A random event needs a run with a seed, of a scenario whose random events are on";
        if (changes.FaultOf(added, IfRandom) is { } fault)
        {
            throw new InputException(fault);
        }

        changes.AddEvent(added);
    }

    private Node FindNode(string name) =>
        run.Scenario.Network.FindNode(TextDecoding.Composed(name))
        ?? throw new InputException($"Node '{name}' not found", hint: NodeNames.Nearest(name, run.Scenario.Network.Nodes));

    private Engine.Journeys.Train Own(TrainRun train)
    {
        ArgumentNullException.ThrowIfNull(train);
        return train.Record == record ? train.Train : throw new ArgumentException("The train is of another run.", nameof(train));
    }

    private void PrepareToChange()
    {
        RequireChangeable();
        StartFeedIfWanted();
    }

    private void RequireChangeable()
    {
        if (isInTick || result is not null)
        {
            throw new InvalidOperationException(
                isInTick
                    ? "A rule cannot change or run the simulation that has called it."
                    : "The simulation has given its result."
            );
        }
    }
}
