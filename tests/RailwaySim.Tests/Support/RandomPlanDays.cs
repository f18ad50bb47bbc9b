using RailwaySim.Formats.Text;
using RailwaySim.Signalling.Rules;
using static System.FormattableString;

namespace RailwaySim.Tests.Support;

/// <summary>
/// Seeded random traffic on a <see cref="RandomPlan"/>: long trains, round trips, timetables, failures and closures.
/// </summary>
internal sealed class RandomPlanDays(int seed) : IRandomRailway
{
    private readonly Random random = new(seed);
    private readonly RandomPlan plan = new(seed);

    public int MostTrains { get; init; } = 13;

    public string Plan => plan.Text;

    /// <summary>The orders take turns, seed by seed.</summary>
    public Day Next()
    {
        string events = string.Concat(
            Enumerable.Range(0, random.Next(5)).Select(_ => Event($"{Time(0, 20)} {Time(21, 60)}") + "\n")
        );
        string chance =
            Maybe(0.3, $"Event Fault 0.3 4m {AnyStation()}\n") + Maybe(0.5, "Rate SignalFailure 2\nRate TrackMaintenance 1\n");
        var day = new Day(Plan + WithoutRefused(events) + chance, "")
        {
            Seed = (ulong)seed,
            Order = (Order)(seed % 3),
            Timestep = Pick(0.25, 1, 1, 1, 2.5, 7),
            RandomEvents = Chance(0.4),
        };
        return day with { Trains = Trains(random.Next(2, MostTrains + 1)) };
    }

    /// <summary>Those of so many draws that can run, and at least one train.</summary>
    public string Trains(int count)
    {
        List<string> trains = [.. Enumerable.Range(0, count).Select(index => Train($"T{index}") + "\n" + Stops())];
        string sure = $"T {Day.Unit} {plan.Stations[0]} {plan.Stations[1]} 10h00 1m\n";
        try
        {
            new Day(Plan, string.Concat(trains)).Source.Read();
            return string.Concat(trains);
        }
        catch (InputException refused)
        {
            Assert.All(refused.Faults, fault =>
                Assert.Matches("No route|own tail|round trip|no signal|two stops", fault.Message)
            );
            string[] lines = string.Concat(trains).Split('\n');
            IEnumerable<string> faulty = refused.Faults.Select(fault =>
                lines.Take(fault.Line.Value).Last(line => line[0] == 'T')
            );
            return string.Concat(trains.Where(train => !faulty.Contains(train.Split('\n')[0])).DefaultIfEmpty(sure));
        }
    }

    public string Train(string name, string departure = null)
    {
        string from = AnyStation();
        string to = AnyStation();
        return Invariant($"{name} {Pick(80, 400, 1500)} {Pick(0, 0.002)} {Pick(500, 700)} {Pick(450, 900)} {from} {to} ")
            + $"{departure ?? Time(0, 25)} {Pick("00h00", "20s", "2m")}"
            + Maybe(0.9, $" length={Pick(30, 40, 120, 120, 250, 450, 700)}")
            + Maybe(0.3, $" vmax={Pick(40, 80)}")
            + Maybe(0.25, $" priority={random.Next(-1, 3)}")
            + Maybe(from == to ? 1 : 0.3, $" via={AnyStation()}{Maybe(0.3, $",{AnyStation()}")}");
    }

    public string AnyStation() => Pick([.. plan.Stations]);

    public string AnyRail() => $"{AnyStation()} {AnyStation()}";

    public string Event(string period) =>
        random.Next(6) switch
        {
            0 => $"StationDelay {AnyStation()} {random.Next(1, 9)}m {period}",
            1 => $"SignalFailure {AnyStation()} {random.Next(1, 9)}m {period}",
            2 => $"TrackMaintenance {AnyStation()} {AnyStation()} 0 {period}",
            3 => $"TrackMaintenance {AnyStation()} {AnyStation()} 0 {period} track={AnyLine("Track")[1]}",
            4 => Invariant($"TrackMaintenance {AnyStation()} {AnyStation()} {Pick(0.2, 0.5)} {period}"),
            _ => Invariant($"Weather Rain {AnyStation()} {Pick(1, 30)} {Pick(0.5, 1)} {Pick(0, 0.01, 0.3)} {period}"),
        };

    /// <summary>The words of one of the plan's lines of a kind.</summary>
    public string[] AnyLine(string keyword) =>
        Pick([.. Plan.Split('\n').Select(line => line.Split(' ')).Where(words => words[0] == keyword)]);

    private string Stops()
    {
        string[] platform = AnyLine("Platform");
        return Maybe(0.3, $"Stop {platform[1]} - {Pick("-", "10h40")}{Maybe(0.5, $" platform={platform[2]}")}\n");
    }

    /// <summary>Some draws name one station twice, or a track that is elsewhere.</summary>
    private string WithoutRefused(string events)
    {
        Day day = new Day(Plan + events, "").Train("T", $"{plan.Stations[0]} {plan.Stations[1]} 10h00 1m");
        IReadOnlyList<Diagnostic> faults = (Record.Exception(day.Source.Read) as InputException)?.Faults ?? [];
        Assert.All(faults, fault => Assert.StartsWith("No track", fault.Message));
        return string.Join('\n', events.Split('\n').Except(faults.Select(fault => fault.Content))) + "\n";
    }

    private bool Chance(double probability) => random.NextDouble() < probability;

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private string Maybe(double probability, string text) => Chance(probability) ? text : "";

    private string Time(int from, int to) => $"10h{random.Next(from, to):D2}:{Pick(0, 0, 17):D2}";
}
