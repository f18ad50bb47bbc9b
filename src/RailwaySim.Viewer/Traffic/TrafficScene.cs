using System.Text.Json;
using RailwaySim.Live;
using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic.Answers;
using RailwaySim.Viewer.Traffic.Plans;

namespace RailwaySim.Viewer.Traffic;

/// <summary>
/// A day of traffic, at present or at any earlier moment. The answers are the records in <c>Answers</c>, from which the
/// page's <c>protocol.ts</c> is generated.
/// </summary>
internal sealed class TrafficScene : IScene
{
    private readonly TrafficCommands processor;
    private readonly PlanView plan;
    private readonly Frames frames;
    private readonly Inspector inspector;
    private readonly BlockingOverlay overlay;

    public TrafficScene(TrafficCommands processor)
    {
        this.processor = processor;
        plan = new PlanView(processor.Live);
        frames = new Frames(processor, plan);
        inspector = new Inspector(processor.Live, plan);
        overlay = new BlockingOverlay(processor.Live);
    }

    private Session Session => processor.Live.Session;

    private Network Network => Session.Run.Scenario.Network;

    public object? Answer(string question, JsonElement details)
    {
        Clock clock = Session.Run.Clock;
        Tick tick =
            details.TryGetProperty("at", out JsonElement at) && at.ValueKind == JsonValueKind.Number
                ? Tick.Min(clock.Now, clock.TickAt(SimTime.FromSeconds(Math.Max(0, at.GetDouble()))))
                : clock.Now;
        return question switch
        {
            "hello" => new Greeting("traffic"),
            "layout" => Layout(),
            "frame" => frames.At(tick),
            "train" => inspector.Of(Session.Run.Trains[details.GetProperty("index").GetInt32()], tick),
            "node" => inspector.Of(Network.Nodes[details.GetProperty("index").GetInt32()], tick),
            "rail" => inspector.Of(Network.Rails[details.GetProperty("index").GetInt32()], tick),
            "track" => inspector.OfTrack(details.GetProperty("index").GetInt32(), tick),
            "switch" => inspector.OfSwitch(details.GetProperty("index").GetInt32(), tick),
            "signal" => inspector.OfSignal(details.GetProperty("index").GetInt32(), tick),
            "delays" => inspector.Delays(tick),
            "diagram" => LineView.Of(Session, overlay, details, tick),
            "log" => new EventLog(processor, tick).Show(),
            "command" => processor.ExecuteForPage(details.GetProperty("text").GetString() ?? ""),
            _ => throw new KeyNotFoundException(question),
        };
    }

    /// <summary>A file that is only called network, as an imported one is, goes by its folder.</summary>
    private static string TitleOf(string file) =>
        Path.GetFileNameWithoutExtension(file) switch
        {
            "network" => Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(file))) ?? "network",
            var name => name.Replace(".network", "", StringComparison.Ordinal),
        };

    private static NodeInfo Describe(Node node, int ends) =>
        new(node.Name, node.IsJunction, node.IsRetired, ends, node.Location?.East, node.Location?.North);

    private static RailInfo Describe(Rail rail)
    {
        double limit = Math.Round(rail.Limit.KilometresPerHour, 1);
        return new RailInfo(rail.A.Index, rail.B.Index, rail.Length.Kilometres, limit, rail.Tracks, rail.IsRetired);
    }

    private NetworkMap Layout()
    {
        frames.Forget();
        Dictionary<Node, int> ends = Session.Run.Trains
            .SelectMany(train => (Node[])[train.Itinerary.Service.From, train.Itinerary.Service.To])
            .CountBy(node => node)
            .ToDictionary();
        return new NetworkMap(
            TitleOf(Session.Source.Network.Name),
            processor.Live.Edition,
            Network.Nodes.Any(node => node is { IsRetired: false, Location.IsGeographic: true }),
            [.. Network.Nodes.Select(node => Describe(node, ends.GetValueOrDefault(node)))],
            [.. Network.Rails.Select(Describe)],
            [.. Session.Run.Trains.Select(train => train.Name)],
            Start: Session.Run.Trains.Min(train => train.Itinerary.Service.Departure.Seconds),
            Timestep: Session.Run.Clock.Timestep.Seconds,
            End: Session.DueArrivals.Max().Seconds,
            plan.Map?.Describe(Network, Session.Source.Network)
        );
    }
}
