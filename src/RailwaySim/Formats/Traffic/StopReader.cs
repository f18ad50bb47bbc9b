using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.PlanTraffic;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic;

/// <summary>Reads the Stop and Pass lines under one train. They are checked even if the train's own line is faulty.</summary>
internal sealed class StopReader(Network network, Service? service, Line trainLine)
{
    private readonly List<Stop> stops = [];
    private SimTime latest;
    private bool isFaulty;

    public Line TrainLine { get; } = trainLine;

    /// <summary>Null if the train has no Next or Connection line.</summary>
    public LinkReader? Links { get; private set; }

    /// <summary>The train with its stops and links, or null if any of its lines is faulty.</summary>
    public Service? Service => WithStops is { } train && Links is not null ? Links.AddTo(train) : WithStops;

    private Service? WithStops =>
        isFaulty || service is null ? null
        : stops.Count == 0 ? service
        : service with { Stops = stops };

    /// <summary>Whether a line is one of these. A train may be called Stop or Pass.</summary>
    public static bool Reads(Line line) =>
        (line.Is(Forms.Stop.Keyword) || line.Is(Forms.Pass.Keyword)) && line.Count < Forms.Train.Least - 1;

    /// <summary>Why a train's Pass lines do not fit its route, or null if they do.</summary>
    public static string? FaultOfPasses(Itinerary train) =>
        train.PassesAt(0) ? $"The train starts at '{train.Service.From}', so it cannot pass there: write a Stop line"
        : train.PassesAt(train.Route.Legs) ? $"The train ends at '{train.Service.To}', so it cannot pass there: write a Stop line"
        : null;

    public static void Read(StopReader? train, Line line)
    {
        LineForm form = line.Is(Forms.Pass.Keyword) ? Forms.Pass : Forms.Stop;
        if (train is null)
        {
            line.Fault($"A {form.Keyword} line must come after the line of its train");
        }
        else if (line.HasForm(form))
        {
            train.Add(line, form);
        }

        train?.isFaulty |= line.IsFaulty;
    }

    public static void ReadLink(StopReader? train, Line line)
    {
        if (train is null)
        {
            line.Fault($"A {line[0].Text} line must come after the line of its train");
            return;
        }

        train.AddLink(line);
    }

    private void AddLink(Line line)
    {
        Links ??= new LinkReader(network);
        Links.Read(line);
        isFaulty |= line.IsFaulty;
    }

    private void Add(Line line, LineForm form)
    {
        bool isPass = form == Forms.Pass;
        Node? node = network.Find(line[1], form.Keyword);
        bool isOrigin = !isPass && stops.Count == 0 && node == service?.From;

        // A train may be at its origin before it is due to leave; everywhere else its times come after its departure.
        if (!isOrigin)
        {
            latest = SimTime.Max(latest, service?.Departure ?? SimTime.Zero);
        }

        SimTime? arrival = ReadTime(line[2]);
        SimTime? departure = isPass ? arrival : ReadTime(line[3]);
        if (isPass && arrival is null)
        {
            line.Fault("A Pass line needs a time", "to send a train through a node at no set time, write via= on its line");
        }
        else if (node is not null && stops is [.., var last] && last.Node == node && service?.Via.Count == 0)
        {
            line.Fault($"The train has two stops in a row at '{node}'");
        }
        else if (node is not null)
        {
            stops.Add(new Stop(node, arrival, departure) { Platform = ReadPlatform(line, node), IsPass = isPass });
        }
    }

    private string? ReadPlatform(Line line, Node station)
    {
        string? id = line.Option("platform")?.Text;
        if (id is not null && network is not PlanNetwork)
        {
            line.Fault("platform= needs a track plan", "the platforms of a network file are all alike, so leave it out");
        }
        else if (id is not null && ((PlanNetwork)network).PlatformsOf(station) is var platforms && !platforms.Contains(id))
        {
            line.Fault($"Station '{station}' has no platform '{id}'", $"its platforms are {string.Join(", ", platforms)}");
        }

        return id;
    }

    private SimTime? ReadTime(Field field)
    {
        if (field.Text is "-" or "–" or "—")
        {
            return null;
        }

        SimTime time = field.TimeOfDay();
        if (time < latest && !field.Line.IsFaulty)
        {
            field.Line.Fault(
                $"Time goes backwards: {field.Text} comes after {TimeText.TimeOfDay(latest)}",
                $"for the next day, write {TimeText.TimeOfDay(time + SimTime.FromDays(1))}"
            );
        }

        latest = SimTime.Max(latest, time);
        return time;
    }
}
