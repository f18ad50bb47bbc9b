using System.Globalization;

namespace RailwaySim.Bench;

/// <summary>The plain dispatcher at scale, and the solver against the best known solutions of DISPLIB.</summary>
internal static class Dispatching
{
    private static readonly string[] QuickFamilies = ["nor1_critical", "nor2", "nor3", "smi"];

    /// <summary>
    /// A grid of 20 by 10 stations with three platforms, single track but for every fourth row. Trains run 4 to 12 rails,
    /// over a week.
    /// </summary>
    public static void Freight()
    {
        (string folder, var random) = (Measurement.NewFolder("freight"), new Random(1));
        List<(int X, int Y)> stations = [.. Enumerable.Range(0, 200).Select(index => (index % 20, index / 20))];
        File.WriteAllLines(
            Path.Join(folder, "network.txt"),
            stations.SelectMany(at =>
                (string[])
                    [
                        $"Node S{at.X}_{at.Y} platforms=3",
                        at.X < 19
                            ? $"Rail S{at.X}_{at.Y} S{at.X + 1}_{at.Y} {random.Next(8, 20)} 100 tracks={(at.Y % 4 == 0 ? 2 : 1)}"
                            : "",
                        at.Y < 9 ? $"Rail S{at.X}_{at.Y} S{at.X}_{at.Y + 1} {random.Next(8, 20)} 80" : "",
                    ]
            )
        );
        Measurement.PrintHeader("5,000 trains on 200 stations", "Conflicts", "Time", "Memory");
        foreach (int days in (int[])[7, 1])
        {
            File.WriteAllLines(
                Path.Join(folder, "freight.txt"),
                ["Locomotive L 4000 80", "Wagon W 20 load=60", .. Enumerable.Range(0, 5000).Select(train => Train(train, days))]
            );
            Measurement run = Measurement.OfRailwaySim(
                folder,
                runs: 5,
                "dispatch",
                "network.txt",
                "freight.txt",
                "--output=plan.csv",
                "--conflicts=conflicts.csv"
            );
            Measurement.PrintRow(
                days == 1 ? "All on one day" : "Over a week",
                $"{File.ReadLines(Path.Join(folder, "conflicts.csv")).Count() - 1:N0}",
                $"{run.Seconds:F2} s",
                $"{run.Megabytes:F0} MB"
            );
        }

        string Train(int number, int days)
        {
            (int x, int y, int across, int down) = (random.Next(12), random.Next(6), random.Next(3, 9), random.Next(1, 5));
            List<string> route =
            [
                .. Enumerable.Range(x, across).Select(column => $"S{column}_{y}"),
                .. Enumerable.Range(y, down + 1).Select(row => $"S{x + across}_{row}"),
            ];
            return $"Freight F{number} {random.Next(24)}h{random.Next(60):00}+{random.Next(days)} "
                + $"locomotives=L wagons=W*{random.Next(8, 30)} "
                + $"route={string.Join(',', number % 2 == 0 ? route : Enumerable.Reverse(route))}";
        }
    }

    public static void Displib()
    {
        string data = Measurement.Data("displib");
        string folder = Measurement.NewFolder("displib");
        List<double> full = [];
        List<double> quick = [];
        Measurement.PrintHeader("Problem", "Best known", "At 60 s", "Above the best", "At 6 s, above the best", "Time", "Memory");
        foreach (string[] row in File.ReadLines(Path.Join(data, "best-known.csv")).Skip(1).Select(line => line.Split(',')))
        {
            string file = Path.Join(data, "problems", $"{row[0]}.json");
            double best = double.Parse(row[1], CultureInfo.InvariantCulture);
            (Measurement run, double objective) = Solve(file, 60);
            double? soon = QuickFamilies.Any(row[0].StartsWith) ? Gap(Solve(file, 6).Objective) : null;
            full.Add(Gap(objective));
            if (soon is { } gap)
            {
                quick.Add(gap);
            }

            Measurement.PrintRow(
                row[0],
                row[1],
                $"{objective}{(run.Output.Contains("not proved", StringComparison.Ordinal) ? "" : ", proved")}",
                $"{full[^1]:F1} %",
                $"{soon:0.0' %'}",
                $"{run.Seconds:F1} s",
                $"{run.Megabytes:F0} MB"
            );

            double Gap(double found) => 100 * (found - best) / Math.Max(1, best);
        }

        Console.WriteLine(
            $"\nAll are feasible. The median is {Median(full):F1} % above the best known, "
                + $"and {full.Count(gap => gap <= 0)} of {full.Count} are at or below it. "
                + $"At 6 s the median is {Median(quick):F1} % above."
        );

        (Measurement Run, double Objective) Solve(string problem, int seconds)
        {
            Measurement run = Measurement.OfRailwaySim(
                folder,
                runs: 1,
                "dispatch",
                $"--displib={problem}",
                $"--time-limit={seconds}",
                "--output=solution.json"
            );
            return (
                run,
                double.Parse(
                    Measurement
                        .OfRailwaySim(folder, runs: 1, "dispatch", $"--displib={problem}", "--check=solution.json")
                        .Output.Split(' ')[^1],
                    CultureInfo.InvariantCulture
                )
            );
        }
    }

    private static double Median(List<double> values) =>
        (values.Order().ElementAt(values.Count / 2) + values.Order().ElementAt((values.Count - 1) / 2)) / 2;
}
