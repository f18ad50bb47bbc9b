using System.Text;
using RailwaySim.Formats.Text;
using RailwaySim.Signalling.Rules;
using static System.FormattableString;

namespace RailwaySim.Tests.Support;

/// <summary>Seeded random railways: trees with extra rails, so rings, dead ends and junctions all come up.</summary>
internal sealed class RandomDays(int seed) : IRandomRailway
{
    private readonly Random random = new(seed);
    private readonly List<(int A, int B)> rails = [];
    private int nodes;

    /// <summary>Mostly single track, with one or two short platforms.</summary>
    public bool IsTight { get; init; }

    /// <summary>About so many rails more, for more ways round.</summary>
    public int MoreRails { get; init; }

    public int? MostTrains { get; init; }

    public double[] Timesteps { get; init; } = [0.1, 0.5, 1, 1, 1, 2.5, 7, 60];

    public static void ForSeeds(int count, Action<int> law)
    {
        foreach (int seed in Repository.Seeds(count))
        {
            try
            {
                law(seed);
            }
            catch (Exception fault)
            {
                throw new InvalidOperationException($"Seed {seed} breaks the law", fault);
            }
        }
    }

    /// <summary>A railway without events or trains.</summary>
    public Day Calm() => new(Network(), "") { Seed = (ulong)seed, Timestep = Pick(Timesteps) };

    /// <summary>The orders take turns, seed by seed.</summary>
    public Day Next()
    {
        var day = new Day(Network() + Events(), "")
        {
            Seed = (ulong)seed,
            Order = (Order)(seed % 3),
            Timestep = Pick(Timesteps),
            RandomEvents = Chance(0.4),
        };
        int most = MostTrains ?? (IsTight ? 15 : 9);
        string[] trains = [.. Enumerable.Range(0, random.Next(2, most + 1)).Select(index => Train($"T{index}"))];
        try
        {
            (day with { Trains = string.Join('\n', trains) }).Source.Read();
        }
        catch (InputException refused)
        {
            // Some draws have no route, or would meet their own tail.
            Assert.All(refused.Faults, fault => Assert.Matches("No route|own tail|round trip", fault.Message));
            trains =
            [
                .. trains
                    .Where((_, index) => refused.Faults.All(fault => fault.Line != index + 1))
                    .DefaultIfEmpty($"T0 {Day.Unit} N0 N1 10h00 00h01"),
            ];
        }

        return day with
        {
            Trains = string.Join('\n', trains) + "\n",
        };
    }

    public string Train(string name, string departure = null)
    {
        int from = random.Next(nodes);
        int to = Chance(0.1) ? from : (from + random.Next(1, nodes)) % nodes;
        return Invariant(
                $"{name} {Pick(80, 400, 1500)} {Pick(0, 0.002, 0.005)} {Pick(500, 700)} {Pick(450, 900)} N{from} N{to} {departure ?? Time(0, 40)} {Pick("00h00", "00h00:20", "00h02")}"
            )
            + Maybe(0.7, $" length={Pick(30, 200, 450, 900)}")
            + Maybe(0.3, $" vmax={Pick(40, 80, 140)}")
            + Maybe(0.15, $" power={Pick(2000, 6000)}")
            + Maybe(0.25, $" priority={random.Next(-1, 3)}")
            + Maybe(
                from == to ? 1 : 0.3,
                $" via={string.Join(',', Enumerable.Range(0, random.Next(1, 4)).Select(_ => AnyNode()))}"
            );
    }

    public string AnyNode() => $"N{random.Next(nodes)}";

    public string AnyRail() => Pick([.. rails]) is var (a, b) ? $"N{a} N{b}" : "";

    public string Event(string period) =>
        random.Next(5) switch
        {
            0 => $"StationDelay {AnyNode()} {random.Next(1, 9)}m {period}",
            1 => $"SignalFailure {AnyNode()} {random.Next(1, 9)}m {period}",
            2 => $"TrackMaintenance {AnyRail()} 0 {period}",
            3 => Invariant($"TrackMaintenance {AnyRail()} {Pick(0.2, 0.5, 0.9)} {period}"),
            _ => Invariant($"Weather Rain {AnyNode()} {Pick(1, 6, 30)} {Pick(0.5, 0.8, 1)} {Pick(0, 0.01, 0.04, 0.3)} {period}"),
        };

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Maybe(double probability, string text) => Chance(probability) ? text : "";

    private string Time(int from, int to) =>
        random.Next(from, to) is var minute ? $"{10 + (minute / 60)}h{minute % 60:D2}:{Pick(0, 0, 17):D2}" : "";

    private string Network()
    {
        var text = new StringBuilder();
        nodes = random.Next(2, 10);
        bool hasCoordinates = Chance(0.3);
        for (int node = 0; node < nodes; node++)
        {
            string station =
                Maybe(IsTight ? 0.85 : 0.15, $" platforms={Pick(1, 1, 2, 2, 2, 3)}")
                + Maybe(IsTight ? 0.4 : 0.1, $" platform_length={Pick(100, 400)}");
            text.Append(
                $"Node N{node}"
                    + (Chance(0.25) ? " junction" : station)
                    + (hasCoordinates ? $" x={random.Next(20)} y={random.Next(20)}" : "")
                    + "\n"
            );
            if (node > 0)
            {
                rails.Add((Chance(0.7) ? node - 1 : random.Next(node), node));
            }
        }

        for (int extra = random.Next(3) + (3 * MoreRails); extra > 0; extra--)
        {
            (int a, int b) = (random.Next(nodes), random.Next(nodes));
            if (a < b && !rails.Contains((a, b)))
            {
                rails.Add((a, b));
            }
        }

        foreach ((int a, int b) in rails)
        {
            text.Append(
                Invariant($"Rail N{a} N{b} {Pick(0.000001, 0.02, 0.3, 1, 2.5, 4, 4, 8)} {Pick(30, 80, 120, 160, 250)}")
                    + Maybe(IsTight ? 0.3 : 0.5, $" tracks={Pick(2, 2, 2, 3, 4)}")
                    + Maybe(0.5, $" blocks={Pick(2, 3, 9)}")
                    + Maybe(0.3, $" gradient={random.Next(-20, 21)}")
                    + Maybe(0.1, " overtaking=yes")
                    + "\n"
            );
        }

        return text.ToString();
    }

    private string Events() =>
        string.Concat(Enumerable.Range(0, random.Next(5)).Select(_ => Event($"{Time(0, 30)} {Time(31, 70)}") + "\n"))
        + Maybe(0.3, $"Event Fault 0.3 4m {(Chance(0.5) ? AnyNode() : AnyRail())}\n")
        + Maybe(0.5, "Rate SignalFailure 2\nRate TrackMaintenance 0.5\nRate StationDelay 1\nRate Weather 0.1\n");
}
