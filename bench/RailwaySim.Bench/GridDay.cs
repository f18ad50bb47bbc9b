using RailwaySim.Collections;

namespace RailwaySim.Bench;

internal readonly record struct Station(int X, int Y)
{
    public override string ToString() => $"S{X}_{Y}";
}

internal sealed record Link(Station A, Station B, int Kilometres, int Limit);

internal sealed record Trip(int Minute, Station[] Stations)
{
    /// <summary>Its line in a trains file, without the way that it takes.</summary>
    public string Line(string name) =>
        $"{name} {GridDay.Tonnes} 0 {GridDay.TractionKn} {GridDay.BrakeKn} {Stations[0]} {Stations[^1]} "
        + $"{Minute / 60:D2}h{Minute % 60:D2} {GridDay.DwellSeconds}s length={GridDay.TrainMetres}";

    public string Via => $"via={string.Join(',', Stations[1..^1])}";
}

/// <summary>
/// A day on a square grid of double track. Rails are 9, 12 or 15 km in three blocks, at 120, 140 or 160 km/h. Each train leaves
/// between 05h00 and 22h00, runs straight over 8 to 16 rails, and stands for a minute at every station.
/// </summary>
internal sealed class GridDay
{
    public const int Blocks = 3;
    public const int SpacingKm = 12;
    public const int DwellSeconds = 60;
    public const int Tonnes = 400;
    public const int TractionKn = 240;
    public const int BrakeKn = 280;
    public const int TrainMetres = 200;
    public const int FirstMinute = 5 * 60;
    public const int LastMinute = 22 * 60;

    public static readonly string[] Arguments =
    [
        "network.txt",
        "trains.txt",
        "--no-random-events",
        "--no-results",
        "--output=stats.csv",
    ];

    private Chance chance = new(1);

    public GridDay(int side, int trains)
    {
        Side = side;
        Stations = [.. Enumerable.Range(0, side * side).Select(index => new Station(index / side, index % side))];
        Links =
        [
            .. Stations.SelectMany(a =>
                new[] { a with { X = a.X + 1 }, a with { Y = a.Y + 1 } }
                    .Where(Contains)
                    .Select(b => new Link(a, b, 9 + (3 * chance.NextBelow(3)), 120 + (20 * chance.NextBelow(3))))
            ),
        ];
        Trips = [.. Enumerable.Range(0, trains).Select(_ => DrawTrip()).OrderBy(trip => trip.Minute)];
    }

    public int Side { get; }

    public Station[] Stations { get; }

    public Link[] Links { get; }

    public Trip[] Trips { get; }

    public string Title => $"{Stations.Length:N0} stations, {Trips.Length:N0} trains";

    public bool Contains(Station station) => station.X >= 0 && station.Y >= 0 && station.X < Side && station.Y < Side;

    /// <returns>The folder with network.txt and trains.txt.</returns>
    public string Write(bool withVia = true) =>
        Write(
            $"grid-{Side}-{Trips.Length}{(withVia ? "" : "-unrouted")}",
            Trips.Select((trip, index) => trip.Line($"T{index}") + (withVia ? $" {trip.Via}" : ""))
        );

    /// <summary>Writes the grid with other trains.</summary>
    public string Write(string name, IEnumerable<string> trains)
    {
        string folder = Measurement.NewFolder(name);
        File.WriteAllLines(
            Path.Join(folder, "network.txt"),
            [
                .. Stations.Select(station => $"Node {station} x={station.X * SpacingKm} y={station.Y * SpacingKm}"),
                .. Links.Select(link => $"Rail {link.A} {link.B} {link.Kilometres} {link.Limit} tracks=2 blocks={Blocks}"),
            ]
        );
        File.WriteAllLines(Path.Join(folder, "trains.txt"), trains);
        return folder;
    }

    /// <summary>One more trip like the day's own.</summary>
    public Trip DrawTrip()
    {
        int rails = Math.Min(8 + chance.NextBelow(9), Side - 1);
        (int first, int lane, int heading) = (chance.NextBelow(Side - rails), chance.NextBelow(Side), chance.NextBelow(4));
        IEnumerable<Station> stations = Enumerable
            .Range(first, rails + 1)
            .Select(step => heading < 2 ? new Station(step, lane) : new Station(lane, step));
        int minute = FirstMinute + chance.NextBelow(LastMinute - FirstMinute);
        return new Trip(minute, [.. heading % 2 == 0 ? stations : stations.Reverse()]);
    }
}
