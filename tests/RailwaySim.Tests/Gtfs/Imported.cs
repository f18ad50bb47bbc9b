using RailwaySim.Engine;
using RailwaySim.Gtfs;
using RailwaySim.Gtfs.Reading;
using RailwaySim.Track;

namespace RailwaySim.Tests.Gtfs;

/// <summary>What an import writes and says. Making one shows that the files load.</summary>
internal sealed class Imported
{
    public static readonly DateOnly Tuesday = new(2027, 5, 4);

    public Imported(string feed, Selection selection = null)
    {
        using var files = new FeedFiles(feed);
        var import = new Import(files, selection ?? new Selection(Tuesday));
        Day = new Day(Run.Written(import.Network.WriteTo), Run.Written(import.Trains.WriteTo));
        Summary = string.Join('\n', import.Summary());
        Scenario = Day.Source.Read();
    }

    public Day Day { get; }

    public string Summary { get; }

    public TrafficModel Scenario { get; }

    public Network Network => Scenario.Network;

    public IEnumerable<string> Nodes => Network.Nodes.Select(node => node.Name);

    public int PlatformsAt(string station) => Network.FindNode(station).Platforms;

    public Rail Rail(string one, string other) =>
        Network.Rails.Single(rail => rail.ToString() == $"{one}–{other}" || rail.ToString() == $"{other}–{one}");

    public double Kmh(string one, string other) => Math.Round(Rail(one, other).Limit.KilometresPerHour);

    public IEnumerable<string> RouteOf(string train) =>
        Scenario.Itineraries.Single(itinerary => itinerary.Service.Name == train).Route.Nodes.Select(node => node.Name);
}
