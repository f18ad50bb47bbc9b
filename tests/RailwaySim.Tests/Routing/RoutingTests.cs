using RailwaySim.Routing;
using RailwaySim.Track;

namespace RailwaySim.Tests.Routing;

public class RoutingTests
{
    //  A ---- 30 km, slow ---- C
    //   \                     /
    //    B ------------------ D
    private const string Square =
        "Node A\nNode B\nNode C\nNode D\nRail A C 30 40\nRail A B 20 200\nRail B D 20 200\nRail D C 20 200\n";

    [Theory]
    [InlineData("A B 10h00 00h00", "A B")]
    [InlineData("A C 10h00 00h00", "A B D C")]
    [InlineData("B C 10h00 00h00 via=A", "B A B D C")]
    [InlineData("A A 10h00 00h00 via=D", "A B D B A")]
    public void ATrain_TakesTheQuickestPathThroughItsViaNodes(string journey, string expected) =>
        Assert.Equal(expected, RouteOf(new Day(Square, "").Train("T", journey)));

    //  A ---- J ---- B
    [Fact]
    public void ATrain_GoesOnToAStationRatherThanReverseAtAJunction() =>
        Assert.Equal("A J B J A", RouteOf(Day.Line("A", "J junction", "B").Train("T", "A A 10h00 00h00 via=J")));

    [Theory]
    [InlineData("A Z 10h00 00h00", "No route found from A to Z")]
    [InlineData("A A 10h00 00h00 via=J", "does not reverse at a junction")]
    [InlineData("A A 10h00 00h00", "needs via=")]
    public void AJourneyWithoutARoute_IsAnError(string journey, string message) =>
        Assert.Contains(message, Assert.Single(Day.Line("A", "J junction").And("Node Z").Train("T", journey).Faults()).Message);

    [Fact]
    public void APath_IsSearchedForOnce()
    {
        Network network = NetworkOf(new Day(Square, "").Train("T", "A C 10h00 00h00"));
        var router = new Router(network, Pathfinding.Dijkstra);

        Assert.Same(router.Path(network.Nodes[0], network.Nodes[2]), router.Path(network.Nodes[0], network.Nodes[2]));
    }

    [Fact]
    public void AStarAndDijkstra_CostWhatAnExhaustiveSearchCosts_WhateverTheCoordinates() => RandomDays.ForSeeds(60, seed =>
        {
            var random = new Random(seed);
            int count = random.Next(2, 40);
            IEnumerable<string> nodes = Enumerable
                .Range(0, count)
                .Select(node => $"Node N{node}" + (seed % 2 == 0 ? $" x={random.Next(900)} y={random.Next(900)}" : ""));
            IEnumerable<string> rails = Enumerable
                .Range(0, count + 10)
                .Select(_ => (A: random.Next(count), B: random.Next(count)))
                .Prepend((A: 0, B: 1))
                .Where(pair => pair.A < pair.B)
                .Distinct()
                .Select(pair => $"Rail N{pair.A} N{pair.B} {random.Next(1, 60)} {random.Next(30, 300)}");
            Network network = NetworkOf(new Day(string.Join('\n', nodes.Concat(rails)), "").Train("T", "N0 N1 10h00 00h00"));
            long?[,] least = FloydWarshall(network);

            foreach (IPathfinder pathfinder in new IPathfinder[] { new Dijkstra(network), new AStar(network) })
            {
                Assert.All(network.Nodes, from =>
                    Assert.All(network.Nodes, to =>
                        Assert.Equal(least[from.Index, to.Index], pathfinder.Find(from, to)?.Sum(RailCost.Time))
                    )
                );
            }
        });

    private static Network NetworkOf(Day day) => day.Source.Read().Network;

    private static string RouteOf(Day day) =>
        string.Join(' ', day.Run().ShouldAllArrive().Log("T").Route.Nodes.Select(node => node.Name));

    private static long?[,] FloydWarshall(Network network)
    {
        int[] all = [.. network.Nodes.Select(node => node.Index)];
        long?[,] least = new long?[all.Length, all.Length];
        Array.ForEach(all, node => least[node, node] = 0);
        foreach (Rail rail in network.Rails)
        {
            least[rail.A.Index, rail.B.Index] = least[rail.B.Index, rail.A.Index] = RailCost.Time(rail);
        }

        foreach (
            (int through, int from, int to) in all.SelectMany(through =>
                all.SelectMany(from => all.Select(to => (through, from, to)))
            )
        )
        {
            least[from, to] = new[] { least[from, to], least[from, through] + least[through, to] }.Min();
        }

        return least;
    }
}
