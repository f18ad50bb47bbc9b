namespace RailwaySim.Bench;

/// <summary>
/// Each reader with an input of some size, and of ten times that. Both do enough work that start-up hides little.
/// </summary>
internal static class Growth
{
    private const string Unit = "400 0 240 280";

    private static readonly Input[] Inputs =
    [
        new("Nodes and rails", 50_000, "network trains --no-results", size =>
            [("network", Line(size)), ("trains", [$"T {Unit} N0 N9 10h00 00h01"])]
        ),
        new("Trains", 20_000, "network trains --no-results --trace=out", size =>
            [("network", Line(size / 10)), ("trains", Trains(size))]
        ),
        new("Stops of one train", 10_000, "network trains --no-results --stops=out", size =>
            [
                ("network", Line(size + 1).Append("Variation dwell 10s")),
                ("trains", Many(size, n => $"Stop N{n + 1} - -").Prepend($"T {Unit} N0 N{size} 10h00 00h01")),
            ]
        ),
        new("Events", 30_000, "network trains --events=events --no-results", size =>
            [
                ("network", Line(size / 10)),
                ("trains", Trains(1000)),
                ("events", Many(size, n => $"TrackMaintenance N{n / 20} N{(n / 20) + 1} 0.9 {Time(MinuteOf(n))} 23h00")),
            ]
        ),
        new("Freight trains", 10_000, "dispatch network freight --output=out", size =>
            [("network", Line(size / 10)), ("freight", Freight(size))]
        ),
        new(
            "Loops, with their own table",
            500,
            "interlock blocks --table=table.csv",
            size => [("blocks", [LoopChain.Of([.. Enumerable.Repeat(1, size)])])],
            "interlock blocks --all --output=table.csv"
        ),
        new("railML signals", 4000, "interlock railml --all", size => [("railml", Railml(size))]),
        new("Layout pieces", 30_000, "layout layout --duration=0", size =>
            [("layout", Many(size / 3, n => $"p{n}: str ; crvl ; crvr"))]
        ),
        new("Sections of a path", 10_000, $"running-time {Path.GetFullPath("examples/railcar.yaml")} path", size =>
            [
                (
                    "path",
                    Many(size, n => $"    - [{n * 50}, {60 + (n % 7 * 10)}, {n % 9}]")
                        .Prepend("paths:\n  - characteristic_sections:")
                ),
            ]
        ),
        new("GTFS trips", 4000, "import gtfs . --date=2027-05-04 --output-dir=imported", Feed),
        new("DISPLIB trains", 30_000, "dispatch --displib=problem --check=solution", Displib),
        new(
            "Trains in a saved state",
            5000,
            "--state=state --no-results",
            size => [("network", Line(size / 10)), ("trains", Trains(size))],
            "network trains --console --no-results"
        ),
        new(
            "Trains in a recording",
            5000,
            "--replay=recording --no-results",
            size => [("network", Line(size / 10)), ("trains", Trains(size))],
            "network trains --no-results --record=recording"
        ),
        new(
            "Days in a shard",
            300,
            "merge shard --output=out",
            size => [("network", Line(100)), ("trains", Trains(200))],
            "network trains --seed=1 --shard=0/1 --output=shard --monte-carlo={0}"
        ),
    ];

    public static void Run()
    {
        Measurement.PrintHeader("Input", "Size", "Time, CPU and memory", "Time, tenfold", "CPU, tenfold", "Memory, tenfold");
        foreach (Input input in Inputs)
        {
            (Measurement once, Measurement tenfold) = (Measure(input, input.Size), Measure(input, 10 * input.Size));
            Measurement.PrintRow(
                input.Title,
                $"{input.Size:N0}",
                once.Summary,
                $"× {tenfold.Seconds / once.Seconds:F1}",
                $"× {tenfold.CpuSeconds / once.CpuSeconds:F1}",
                $"× {tenfold.Megabytes / once.Megabytes:F1}"
            );
        }
    }

    private static Measurement Measure(Input input, int size)
    {
        string folder = Measurement.NewFolder("growth");
        foreach ((string name, IEnumerable<string> lines) in input.Files(size))
        {
            File.WriteAllLines(Path.Join(folder, name), lines);
        }

        if (input.Preparation is { } command)
        {
            // Only the console reads what is piped in.
            Measurement.Of(
                folder,
                "sh",
                [
                    "-c",
                    $"printf 'until 12h00\\nsave_state state\\nquit\\n' | \"$0\" {command.Replace("{0}", $"{size}", StringComparison.Ordinal)}",
                    Measurement.Launcher,
                ]
            );
        }

        Measurement run = Measurement.OfRailwaySim(folder, runs: 1, input.Command.Split(' '));
        Directory.Delete(folder, recursive: true);
        return run;
    }

    private static IEnumerable<string> Many(int count, Func<int, string> line) => Enumerable.Range(0, count).Select(line);

    private static string Time(int minute) => $"{minute / 60}:{minute % 60:00}";

    private static int MinuteOf(int train) => (int)(train * 7919L % 1200);

    private static IEnumerable<string> Line(int nodes) =>
        Many(nodes, n => $"Node N{n}" + (n == 0 ? "" : $"\nRail N{n - 1} N{n} 2 100 tracks=2"));

    /// <summary>Ten from each station, over four rails.</summary>
    private static IEnumerable<string> Trains(int count) =>
        Many(count, n => $"T{n} {Unit} N{n % ((count / 10) - 4)} N{(n % ((count / 10) - 4)) + 4} {Time(MinuteOf(n))} 00h01");

    private static IEnumerable<string> Freight(int count) =>
        Many(count, n =>
                $"Freight F{n} {Time(MinuteOf(n))} locomotives=L route={string.Join(',', Many(5, step => $"N{(n % ((count / 10) - 4)) + step}"))}"
            )
            .Prepend("Locomotive L 3000 900");

    private static IEnumerable<string> Railml(int signals) =>
        [
            $"<railml><track id='t'><trackTopology><trackBegin pos='0'/><trackEnd pos='{100 * (signals + 1)}'/></trackTopology>",
            .. Many(signals, n =>
                $"<signal id='s{n}' type='main' pos='{(100 * n) + 45}' dir='up'/>"
                + $"<trainDetector id='d{n}' pos='{(100 * n) + 50}'/>"
            ),
            "</track></railml>",
        ];

    /// <summary>Lines of ten stations, with forty trips each.</summary>
    private static (string, IEnumerable<string>)[] Feed(int trips) =>
        [
            ("routes.txt", ["route_id,route_type", "r,2"]),
            ("calendar_dates.txt", ["service_id,date,exception_type", "s,20270504,1"]),
            (
                "stops.txt",
                Many(trips / 4, n => $"{n},{40 + (n / 10 * 0.01)},{n % 10 * 0.05}").Prepend("stop_id,stop_lat,stop_lon")
            ),
            ("trips.txt", Many(trips, n => $"r,s,{n}").Prepend("route_id,service_id,trip_id")),
            (
                "stop_times.txt",
                Many(10 * trips, n => $"{n / 10},{(n / 400 * 10) + (n % 10)},{n % 10},{Time((n / 10 % 40 * 25) + (n % 10 * 4))}")
                    .Prepend("trip_id,stop_id,stop_sequence,departure_time")
            ),
        ];

    private static (string, IEnumerable<string>)[] Displib(int trains)
    {
        string List(Func<int, string> item) => $"[{string.Join(",\n", Many(trains, item))}]";
        string problem = List(_ =>
            """[{"min_duration": 1, "resources": [{"resource": "r"}], "successors": [1]}, {"successors": []}]"""
        );
        string events = List(n =>
            $$"""{"time": {{n}}, "train": {{n}}, "operation": 0}, {"time": {{n + 1}}, "train": {{n}}, "operation": 1}"""
        );
        return
        [
            ("problem", [$$"""{"objective": [], "trains": {{problem}}}"""]),
            ("solution", [$$"""{"objective_value": 0, "events": {{events}}}"""]),
        ];
    }

    /// <param name="Preparation">A command that makes the file which the measured one reads.</param>
    private sealed record Input(
        string Title,
        int Size,
        string Command,
        Func<int, (string Name, IEnumerable<string> Lines)[]> Files,
        string? Preparation = null
    );
}
