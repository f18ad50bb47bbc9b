using RailwaySim.Bench;

Dictionary<string, Action> benchmarks = new()
{
    ["sumo"] = AgainstSumo.Run,
    ["release"] = AgainstFirstRelease.Grid,
    ["metro"] = AgainstFirstRelease.Metro,
    ["crowding"] = Crowding.Run,
    ["links"] = LinkedDay.Run,
    ["scaling"] = Scaling.Run,
    ["growth"] = Growth.Run,
    ["limits"] = Refusals.Run,
    ["gtfs"] = RealFeed.Run,
    ["map"] = RealTrack.LargeExtract,
    ["track"] = RealTrack.Run,
    ["capacity"] = LineCapacity.Run,
    ["study"] = MonteCarlo.Threads,
    ["romania"] = MonteCarlo.Romania,
    ["stock"] = RealStock.Run,
    ["order"] = CrowdedLine.Run,
    ["calibration"] = Calibrating.Run,
    ["interlocking"] = Proofs.Run,
    ["freight"] = Dispatching.Freight,
    ["displib"] = Dispatching.Displib,
    ["layout"] = ModelRailway.Run,
    ["viewer"] = () => PageLoad.Run().GetAwaiter().GetResult(),
};
if (args.FirstOrDefault(name => !benchmarks.ContainsKey(name)) is { } unknown)
{
    Console.Error.WriteLine($"Error: No benchmark '{unknown}'. There are: {string.Join(", ", benchmarks.Keys)}");
    return 2;
}

try
{
    foreach (string name in args.Length > 0 ? args : [.. benchmarks.Keys])
    {
        Console.WriteLine($"\n## {name}\n");
        benchmarks[name]();
    }

    return 0;
}
catch (BenchmarkException fault)
{
    Console.Error.WriteLine($"Error: {fault.Message}");
    return 1;
}
