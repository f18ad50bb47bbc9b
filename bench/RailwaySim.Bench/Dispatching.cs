using System.Globalization;

namespace RailwaySim.Bench;

/// <summary>The plain dispatcher at scale, and the solver against the best known solutions of DISPLIB.</summary>
internal static class Dispatching
{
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

    /// <summary>
    /// Solves each problem RAILWAYSIM_RUNS times for RAILWAYSIM_SECONDS, and reports the worst run. RAILWAYSIM_PROBLEMS picks
    /// problems by the beginnings of their names, with commas between. The best solution of each is left in the folder.
    /// </summary>
    public static void Displib()
    {
        string data = Measurement.Data("displib");
        int runs = PositiveSetting("RAILWAYSIM_RUNS", usual: 1);
        int seconds = PositiveSetting("RAILWAYSIM_SECONDS", usual: 60);
        string[] prefixes = (Environment.GetEnvironmentVariable("RAILWAYSIM_PROBLEMS") ?? "").Split(',');
        List<string[]> rows =
        [
            .. File.ReadLines(Path.Join(data, "best-known.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .Where(row => prefixes.Any(prefix => row[0].StartsWith(prefix, StringComparison.Ordinal))),
        ];
        if (rows.Count == 0)
        {
            throw new BenchmarkException("No problem's name begins as RAILWAYSIM_PROBLEMS says");
        }

        List<double> gaps = [];
        Measurement.PrintHeader(
            "Problem",
            "Best known",
            $"Worst of {runs} at {seconds} s",
            "Above the best known",
            $"Best of {runs}",
            "Time",
            "Memory"
        );
        foreach (string[] row in rows)
        {
            double bestKnown = double.Parse(row[1], CultureInfo.InvariantCulture);
            List<SolvedRun> solved = SolveRepeatedly(Path.Join(data, "problems", $"{row[0]}.json"), seconds, runs);
            long worst = solved.Max(run => run.Objective);
            gaps.Add(100 * (worst - bestKnown) / Math.Max(1, bestKnown));
            Measurement.PrintRow(
                row[0],
                row[1],
                solved.TrueForAll(run => run.IsProved) ? $"{worst}, proved" : $"{worst}",
                $"{gaps[^1]:F1} %",
                $"{solved.Min(run => run.Objective)}",
                $"{solved.Max(run => run.Process.Seconds):F1} s",
                $"{solved.Max(run => run.Process.Megabytes):F0} MB"
            );
        }

        Console.WriteLine(
            $"\nAll are feasible. By the worst runs, the median is {Median(gaps):F1} % above the best known and the most is "
                + $"{gaps.Max():F1} %. Of {gaps.Count} problems, {gaps.Count(gap => gap == 0)} are at the best known "
                + $"and {gaps.Count(gap => gap < 0)} below it."
        );
    }

    private static List<SolvedRun> SolveRepeatedly(string problem, int seconds, int runs)
    {
        string folder = Measurement.NewFolder("displib");
        List<SolvedRun> solved = [];
        while (solved.Count < runs)
        {
            string[] command = ["dispatch", $"--displib={problem}"];
            Measurement run = Measurement.OfRailwaySim(folder, 1, [.. command, $"--time-limit={seconds}", "--output=last.json"]);
            string verdict = Measurement.OfRailwaySim(folder, 1, [.. command, "--check=last.json"]).Output;
            long objective = long.Parse(verdict.Split(' ')[^1], CultureInfo.InvariantCulture);
            if (solved.TrueForAll(earlier => objective < earlier.Objective))
            {
                File.Move(Path.Join(folder, "last.json"), Path.Join(folder, Path.GetFileName(problem)), overwrite: true);
            }

            solved.Add(new SolvedRun(run, objective));
        }

        return solved;
    }

    private static int PositiveSetting(string name, int usual)
    {
        if (Environment.GetEnvironmentVariable(name) is not { } text)
        {
            return usual;
        }

        return int.TryParse(text, out int number) && number > 0
            ? number
            : throw new BenchmarkException($"{name} must be a whole number above 0, and is '{text}'");
    }

    private static double Median(List<double> values) =>
        (values.Order().ElementAt(values.Count / 2) + values.Order().ElementAt((values.Count - 1) / 2)) / 2;

    private sealed record SolvedRun(Measurement Process, long Objective)
    {
        public bool IsProved => !Process.Output.Contains("not proved", StringComparison.Ordinal);
    }
}
