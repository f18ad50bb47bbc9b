using System.Text.Json;
using RailwaySim.Live;
using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic;

/// <summary>
/// A day of traffic, at present or at any earlier moment. The shapes of the answers are in
/// <c>web/src/traffic/protocol.ts</c>.
/// </summary>
internal sealed class TrafficScene(TrafficDesk desk) : IScene
{
    private readonly Frames frames = new(desk);
    private readonly Inspector inspector = new(desk.Live);

    private Session Session => desk.Live.Session;

    private Network Network => Session.Run.Scenario.Network;

    public object? Answer(string question, JsonElement details)
    {
        Clock clock = Session.Run.Clock;
        long tick =
            details.TryGetProperty("at", out JsonElement at) && at.ValueKind == JsonValueKind.Number
                ? Math.Min(clock.Now, clock.TickAt(SimTime.FromSeconds(Math.Max(0, at.GetDouble()))))
                : clock.Now;
        return question switch
        {
            "hello" => new { Scene = "traffic" },
            "layout" => Layout(),
            "frame" => frames.At(tick),
            "train" => inspector.Of(Session.Run.Trains[details.GetProperty("index").GetInt32()], tick),
            "node" => inspector.Of(Network.Nodes[details.GetProperty("index").GetInt32()], tick),
            "rail" => inspector.Of(Network.Rails[details.GetProperty("index").GetInt32()], tick),
            "diagram" => LineView.Of(Session, details, tick),
            "log" => new Chronicle(desk, tick).Show(),
            "command" => desk.ExecuteForPage(details.GetProperty("text").GetString() ?? ""),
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

    private object Layout()
    {
        frames.Forget();
        Dictionary<Node, int> ends = Session.Run.Trains
            .SelectMany(train => (Node[])[train.Itinerary.Service.From, train.Itinerary.Service.To])
            .CountBy(node => node)
            .ToDictionary();
        return new
        {
            Title = TitleOf(Session.Source.Network.Name),
            desk.Live.Edition,
            IsGeographic = Network.Nodes.Any(node => node is { IsRetired: false, Location.IsGeographic: true }),
            Nodes = Network.Nodes.Select(node => new
            {
                node.Name,
                node.IsJunction,
                node.IsRetired,
                Ends = ends.GetValueOrDefault(node),
                X = node.Location?.East,
                Y = node.Location?.North,
            }),
            Rails = Network.Rails.Select(rail => new
            {
                A = rail.A.Index,
                B = rail.B.Index,
                Km = rail.Length.Kilometres,
                Limit = Math.Round(rail.Limit.KilometresPerHour, 1),
                rail.Tracks,
                rail.IsRetired,
            }),
            Trains = Session.Run.Trains.Select(train => train.Name),
            Start = Session.Run.Trains.Min(train => train.Itinerary.Service.Departure.Seconds),
            Timestep = Session.Run.Clock.Timestep.Seconds,
            End = Session.DueArrivals.Max().Seconds,
        };
    }
}
