using System.Text.Json.Serialization;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Studies;

/// <summary>
/// What a study is, with all that is needed to report on its days. Shards carry it, so merging needs no other file.
/// </summary>
/// <param name="Identity">The same for all shards of one study, and for no other.</param>
/// <param name="Undisturbed">The mean delay, in seconds, that the trains cause each other on a day without events.</param>
/// <param name="Links">Null in a shard of version 1, which knew no links.</param>
internal sealed record Outline(
    string Identity,
    string Title,
    ulong Seed,
    long Runs,
    double Undisturbed,
    List<NodeLine> Nodes,
    List<RailLine> Rails,
    List<TrainLine> Trains,
    List<TrainLine>? Variant,
    List<LinkedTrain>? Links = null
)
{
    /// <summary>The track was inferred from a timetable, so its bottlenecks may not exist.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsInferred { get; init; }

    /// <summary>The orders of the base and of the variant, if the study compares two.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string[]? Orders { get; init; }

    /// <summary>How many times each train's delay counts, if the study compares two orders and the priorities differ.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public List<double>? Weights { get; init; }

    public int LinkedTrains => Links?.Count ?? 0;

    /// <summary>The junctions and platforms of a track plan; null for a network file.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public List<SpotLine>? Spots { get; init; }

    /// <summary>Places are numbered nodes first, then rails, then spots.</summary>
    public int Places => Nodes.Count + Rails.Count + (Spots?.Count ?? 0);

    public int PlaceOf(int rail) => Nodes.Count + rail;

    /// <summary>Null for a node or a spot.</summary>
    public int? RailAt(int place) => place < Nodes.Count || SpotAt(place) is not null ? null : place - Nodes.Count;

    public SpotLine? SpotAt(int place) => place < Nodes.Count + Rails.Count ? null : Spots![place - Nodes.Count - Rails.Count];

    public string NameOf(int place) =>
        RailAt(place) is { } rail ? $"{NameOf(Rails[rail].A)}–{NameOf(Rails[rail].B)}" : SpotAt(place)?.Name ?? Nodes[place].Name;

    /// <summary>Enough of the network to draw it.</summary>
    public Network ToNetwork()
    {
        List<Node> nodes = [.. Nodes.Select((node, index) => new Node(index, node.Name) { Location = node.Location })];
        return new Network(
            nodes,
            Rails.Select(
                (rail, index) => new Rail(index, nodes[rail.A], nodes[rail.B], Length.FromKilometres(rail.Kilometres), default)
            )
        );
    }
}

internal sealed record NodeLine(string Name, Location? Location);

/// <summary>A junction or a platform.</summary>
/// <param name="Node">The nearest station.</param>
/// <param name="Location">Null if it is drawn at that station.</param>
internal sealed record SpotLine(string Name, int Node, Location? Location)
{
    public bool IsPlatform { get; init; }
}

internal sealed record RailLine(int A, int B, double Kilometres, int Tracks);

/// <param name="Due">What its delay is measured against.</param>
internal sealed record TrainLine(string Name, string From, string To, SimTime Departure, SimTime Due)
{
    public static TrainLine Of(Itinerary itinerary, SimTime due) =>
        new(itinerary.Service.Name, itinerary.Service.From.Name, itinerary.Service.To.Name, itinerary.Service.Departure, due);
}

/// <summary>A train that may have to wait for its vehicles or for a connection. Trains are given by their indices.</summary>
internal sealed record LinkedTrain(int Train, List<TurnaroundLine> Turnarounds, List<int> Feeders)
{
    public static List<LinkedTrain> AllOf(IReadOnlyList<Itinerary> trains, List<TrainLine> lines)
    {
        TurnaroundLine LineOf(VehicleLink link)
        {
            Itinerary leaving = trains[link.Train];
            SimTime booked = leaving.LeavesAt(0, leaving.Service.Departure) - lines[link.Vehicle].Due;
            return new TurnaroundLine(link.Vehicle, booked, link.Line.Turn);
        }

        return
        [
            .. from links in new LinkResolver(trains).Links.Index()
            where links.Item is not null && links.Item.Vehicles.Count + links.Item.Awaited.Count > 0
            select new LinkedTrain(
                links.Index,
                links.Item.Vehicles.ConvertAll(LineOf),
                links.Item.Awaited.ConvertAll(link => link.Feeder)
            ),
        ];
    }
}

/// <param name="Vehicle">The train that brings the vehicles.</param>
/// <param name="Booked">From when that train is due to when the next is to leave.</param>
/// <param name="Needed">The least time in which the vehicles can be turned round.</param>
internal sealed record TurnaroundLine(int Vehicle, SimTime Booked, SimTime Needed);
