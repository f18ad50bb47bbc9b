using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Working;

/// <summary>
/// A signal box worked by hand. Its trains move as the proof's do: a section at a time, when their signal is clear.
/// </summary>
internal sealed class Panel(ControlTable table)
{
    private readonly SignalBox box = new();
    private readonly List<PanelTrain> trains = [];
    private int trainsSoFar;

    public Picture Picture => box.Picture;

    /// <summary>Each journey's train at its first signal, with its first route set, as far as they go together.</summary>
    public static Panel AtStartOf(ControlTable table, List<RouteSequence> journeys)
    {
        var panel = new Panel(table);
        List<SignalRoute> firsts = journeys.ConvertAll(journey => journey.Routes[0]);
        foreach (SignalRoute route in firsts.DistinctBy(route => route.Source.Berth))
        {
            panel.trainsSoFar = firsts.IndexOf(route);
            panel.AddTrain(route.Source);
        }

        foreach (SignalRoute route in firsts.Where(route => panel.box.InTheWayOf(route) is null))
        {
            panel.box.Set(route);
        }

        return panel;
    }

    /// <summary>Sets the first of some alternatives that can be set.</summary>
    /// <exception cref="InputException">With what is in the way.</exception>
    public string Set(List<SignalRoute> alternatives)
    {
        SignalRoute route = alternatives.Find(route => box.InTheWayOf(route) is null)
            ?? throw new InputException($"{alternatives[0]} cannot be set: {box.InTheWayOf(alternatives[0])}");
        box.Set(route);
        return $"{route} is set.";
    }

    public string Set(string source, string destination)
    {
        SignalRoute best = RouteSequence.Parse($"{source},{destination}", table, fillsIn: false).Routes[0];
        return Set([best, .. table.From[best.Source].Where(route => route.Destination == best.Destination)]);
    }

    public string Cancel(SignalRoute route) =>
        box.Cancel(route)
            ? $"{route} is cancelled."
            : throw new InputException($"{route} cannot be cancelled: it is not set, or a train has entered it");

    public string AddTrain(Signal at)
    {
        if (box.InTheWayOf(at.Berth) is { } reason)
        {
            throw new InputException($"No train can be put at {at}: {reason}");
        }

        trainsSoFar++;
        trains.Add(new PanelTrain($"T{trainsSoFar}", at));
        box.Occupy(at.Berth, trains[^1].Name);
        return $"Train {trains[^1].Name} stands at {at}.";
    }

    public string RemoveTrain(string name) =>
        trains.Find(train => train.Name == name && train.Ahead.Count == 0) is { } standing
            ? Remove(standing)
            : throw new InputException($"Train {name} can be taken off only while it stands at a signal");

    public void Advance()
    {
        foreach (PanelTrain train in trains.ToList())
        {
            if (train.Ahead.Count == 0 && box.ClearedFrom(train.Signal!) is { } route)
            {
                route.Course.Stages.ForEach(train.Ahead.Enqueue);
            }

            // Under a faulty table a train waits short of the accident, which the proof plays in full.
            if (train.Ahead.TryPeek(out Stage? next) && IsSafeToEnter(next))
            {
                box.Occupy(next.Section, train.Name, train.Signal);
                box.Vacate(train.Section);
                train.Section = next.Section;
                train.Signal = train.Ahead.Dequeue().SignalAtEnd;
            }
            else if (train.Ahead.Count == 0 && !table.From.Contains(train.Signal!))
            {
                Remove(train);
            }
        }
    }

    private bool IsSafeToEnter(Stage stage) =>
        !box.IsOccupied(stage.Section)
        && stage.Passages.TrueForAll(passage => !passage.Piece.IsPoint || box.Lies(passage.Setting));

    private string Remove(PanelTrain train)
    {
        trains.Remove(train);
        box.Vacate(train.Section);
        return $"Train {train.Name} is taken off.";
    }

    private sealed class PanelTrain(string name, Signal start)
    {
        public string Name { get; } = name;

        public Section Section { get; set; } = start.Berth;

        public Signal? Signal { get; set; } = start;

        public Queue<Stage> Ahead { get; } = [];
    }
}
