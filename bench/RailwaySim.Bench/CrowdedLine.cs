using RailwaySim.Collections;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Bench;

/// <summary>
/// What <c>--order=optimal</c> gains over look-ahead on a single line of eight stations, each with a loop. Trains run from end to
/// end at 60 or 100 km/h. A late train is held 8 to 35 minutes at its origin, and the signaller learns of that only then.
/// </summary>
internal static class CrowdedLine
{
    private const int Stations = 8;
    private const int Days = 8;

    private static readonly Traffic[] Lines =
    [
        new("Even loops, 16 trains of one priority", IsMixed: false, Trains: 16, MinutesApart: 15),
        new("Uneven loops, 24 trains of three priorities", IsMixed: true, Trains: 24, MinutesApart: 22),
        new("The same, a third of them without calls", IsMixed: true, Trains: 24, MinutesApart: 22, HasNonStop: true),
    ];

    private static readonly Disturbance[] Disturbances =
    [
        new("None", LateTrains: 0),
        new("Two late trains", LateTrains: 2),
        new("Everyday lateness", LateTrains: 0, "examples/everyday.events.txt"),
    ];

    public static void Run()
    {
        Measurement.PrintHeader("Line", "Disturbance", "Cost against look-ahead", "Best day", "Worst day", "Time for a day");
        foreach (Traffic line in Lines)
        {
            foreach (Disturbance disturbance in Disturbances)
            {
                List<Comparison> days = [.. Enumerable.Range(1, Days).Select(seed => Compare(line, disturbance, seed))];
                Measurement.PrintRow(
                    line.Title,
                    disturbance.Title,
                    Change(days.Sum(day => day.Optimal) / days.Sum(day => day.LookAhead)),
                    Change(days.Min(day => day.Optimal / day.LookAhead)),
                    Change(days.Max(day => day.Optimal / day.LookAhead)),
                    $"{days.Average(day => day.Seconds):F1} s"
                );
            }
        }

        static string Change(double ratio) => $"{100 * (ratio - 1):+0.0;-0.0;0} %";
    }

    private static Comparison Compare(Traffic line, Disturbance disturbance, int seed)
    {
        string folder = Measurement.NewFolder("crowded-line");
        int[] priorities = Write(folder, line, disturbance.LateTrains, new Chance((ulong)seed));
        string[] arguments = disturbance.Events is { } events
            ? [.. GridDay.Arguments.Except(["--no-random-events"]), $"--events={Path.GetFullPath(events)}", $"--seed={seed}"]
            : GridDay.Arguments;
        Measurement RunUnder(string order) =>
            Measurement.OfRailwaySim(folder, runs: 1, [.. arguments, $"--order={order}"]);
        double Cost() =>
            Measurement
                .Column(Path.Join(folder, "stats.csv"), "delay")
                .Zip(priorities, (delay, priority) => Math.Max(0, delay) * (1 + priority))
                .Sum();

        RunUnder("look-ahead");
        double lookAhead = Cost();
        double seconds = RunUnder("optimal").Seconds;
        return new Comparison(lookAhead, Cost(), seconds);
    }

    /// <returns>The priority of each train.</returns>
    private static int[] Write(string folder, Traffic line, int lateTrains, Chance chance)
    {
        List<string> network = [.. Enumerable.Range(0, Stations).Select(station => $"Node L{station} platforms=2")];
        for (int station = 1; station < Stations; station++)
        {
            network.Add($"Rail L{station - 1} L{station} {(line.IsMixed ? 5 + chance.NextBelow(8) : 8)} 100");
        }

        List<string> trains = [];
        int[] priorities = new int[line.Trains];
        var departures = new SimTime[line.Trains];
        for (int train = 0; train < line.Trains; train++)
        {
            priorities[train] = line.IsMixed ? chance.NextBelow(3) : 0;
            departures[train] = SimTime.FromMinutes(360 + (line.MinutesApart * (train / 2)) + chance.NextBelow(12));
            string dwell = line.HasNonStop && train % 3 == 0 ? "0s" : "30s";
            trains.Add(
                $"T{train} 400 0 240 280 {OriginOf(train)} {OriginOf(train + 1)} {TimeText.TimeOfDay(departures[train])} {dwell} "
                    + $"vmax={60 + (40 * chance.NextBelow(2))} priority={priorities[train]}"
            );
        }

        for (int count = 0; count < lateTrains; count++)
        {
            int train = chance.NextBelow(line.Trains * 2 / 3);
            string from = TimeText.TimeOfDay(departures[train]);
            string to = TimeText.TimeOfDay(departures[train] + SimTime.FromSeconds(1));
            network.Add($"SignalFailure {OriginOf(train)} {8 + chance.NextBelow(28)}m {from} {to}");
        }

        File.WriteAllLines(Path.Join(folder, "network.txt"), network);
        File.WriteAllLines(Path.Join(folder, "trains.txt"), trains);
        return priorities;
    }

    private static string OriginOf(int train) => train % 2 == 0 ? "L0" : $"L{Stations - 1}";

    /// <param name="MinutesApart">Between the trains of one direction, before up to 11 minutes are added to each.</param>
    private sealed record Traffic(string Title, bool IsMixed, int Trains, int MinutesApart, bool HasNonStop = false);

    private sealed record Disturbance(string Title, int LateTrains, string? Events = null);

    private sealed record Comparison(double LookAhead, double Optimal, double Seconds);
}
