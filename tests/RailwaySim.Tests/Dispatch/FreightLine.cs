using RailwaySim.Dispatch;

namespace RailwaySim.Tests.Dispatch;

/// <summary>A random line with its freight, and a judge of plans for it that sees only their passage times.</summary>
internal sealed class FreightLine
{
    private readonly List<(bool IsJunction, int Platforms, int Metres)> nodes;
    private readonly List<bool> isDouble;
    private readonly Dictionary<string, (int Minute, int Metres)> trains = [];

    public FreightLine(int seed, int mostTrains)
    {
        var random = new Random(seed);
        nodes =
        [
            .. Enumerable
                .Range(0, random.Next(3, 8))
                .Select(_ => (random.Next(4) == 0, random.Next(1, 4), random.Next(2) == 0 ? 250 : 900)),
        ];
        isDouble = [.. nodes.Skip(1).Select(_ => random.Next(5) == 0)];
        Network = string.Join(
            '\n',
            nodes
                .Select(
                    (node, at) =>
                        node.IsJunction
                            ? $"Node {at} junction"
                            : $"Node {at} platforms={node.Platforms} platform_length={node.Metres}"
                )
                .Concat(
                    isDouble.Select(
                        (two, at) =>
                            $"Rail {at} {at + 1} {2 * random.Next(1, 6)} {(seed % 2 == 0 ? 60 : 70)} tracks={(two ? 2 : 1)}"
                    )
                )
        );
        Freight = "Locomotive L 4000 80 length=20\nWagon W 20 load=60 length=20\n";
        foreach (int number in Enumerable.Range(0, random.Next(2, mostTrains)))
        {
            int from = random.Next(nodes.Count - 1);
            int wagons = random.Next(2) == 0 ? 9 : 24;
            int minute = 2 * random.Next(25);
            List<int> route = [.. Enumerable.Range(from, random.Next(2, nodes.Count - from + 1))];
            trains[$"F{number}"] = (480 + minute, 20 + (20 * wagons));
            Freight +=
                $"Freight F{number} 08h{minute:00} locomotives=L wagons=W*{wagons} priority={random.Next(2)} route={string.Join(',', random.Next(2) == 0 ? route : Enumerable.Reverse(route))}\n";
        }
    }

    public string Network { get; }

    public string Freight { get; }

    public IEnumerable<string> FaultsIn(IReadOnlyList<Trip> trips)
    {
        var runs = trips
            .SelectMany(
                trip => trip.Legs,
                (trip, leg) => (trip.Train, Rail: Math.Min(Index(leg.From), Index(leg.To)), leg.Enters, leg.Leaves)
            )
            .Where(run => !isDouble[run.Rail])
            .ToList();
        var calls = trips
            .SelectMany(
                trip => trip.Legs.Zip(trip.Legs.Skip(1)),
                (trip, pair) =>
                    (
                        trip.Train,
                        Node: Index(pair.First.To),
                        Origin: pair.First.From,
                        OffDouble: IsDouble(pair.First),
                        OntoDouble: IsDouble(pair.Second),
                        Comes: IsDouble(pair.First) ? pair.Second.Enters : pair.First.Leaves,
                        Goes: pair.Second.Enters
                    )
            )
            .ToList();
        return
        [
            .. trips
                .Where(trip => trip.Legs[0].Enters.TotalMinutes < trains[trip.Train].Minute)
                .Select(trip => $"{trip.Train} leaves early"),
            .. from one in runs
            join other in runs on one.Rail equals other.Rail
            where one.Train != other.Train && one.Enters < other.Leaves && other.Enters < one.Leaves
            select $"{one.Train} overlaps {other.Train}",
            .. calls
                .Where(call =>
                    call.Goes < call.Comes
                    || (
                        call.Goes > call.Comes
                        && (nodes[call.Node].IsJunction || nodes[call.Node].Metres < trains[call.Train].Metres)
                    )
                )
                .Select(call => $"{call.Train} waits where it may not"),
            .. calls
                .Where(call =>
                    !nodes[call.Node].IsJunction
                    && calls.Count(other => other.Node == call.Node && other.Comes <= call.Comes && other.Goes >= call.Comes)
                        > nodes[call.Node].Platforms
                )
                .Select(call => $"{call.Node} is overfull"),
            .. from one in calls
            join other in calls on (one.Node, one.Comes) equals (other.Node, other.Comes)
            where nodes[one.Node].IsJunction && one.Origin != other.Origin && !one.OffDouble && !one.OntoDouble
            select $"{one.Train} meets {other.Train} at a junction",
        ];
    }

    private static int Index(string node) => node[0] - '0';

    private bool IsDouble(TripLeg leg) => isDouble[Math.Min(Index(leg.From), Index(leg.To))];
}
