using System.Diagnostics;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Routing;
using RailwaySim.Trains;

namespace RailwaySim.Bench;

/// <summary>Ten times the railway, and the share of routing when no train says which way to go.</summary>
internal static class Scaling
{
    public static void Run()
    {
        (GridDay small, GridDay large) = (new(side: 20, trains: 4000), new(side: 64, trains: 40_000));
        Measurement once = Measurement.OfRailwaySim(small.Write(), runs: 5, GridDay.Arguments);
        Measurement.PrintHeader("Day", "Time, CPU and memory", "Time against the first", "CPU", "Memory");
        Print(small.Title, once);
        Print(large.Title, Measurement.OfRailwaySim(large.Write(), runs: 3, GridDay.Arguments));

        string folder = large.Write(withVia: false);
        Measurement unrouted = Measurement.OfRailwaySim(folder, runs: 3, GridDay.Arguments);
        Print("the same without `via`", unrouted);
        TrafficModel scenario = new ScenarioSource(
            SourceText.Load(Path.Join(folder, "network.txt")),
            SourceText.Load(Path.Join(folder, "trains.txt"))
        ).Read();
        Console.WriteLine();
        foreach (Pathfinding pathfinding in Enum.GetValues<Pathfinding>())
        {
            double seconds = SecondsToRoute(scenario, pathfinding);
            Console.WriteLine($"Routing by {pathfinding}: {seconds:F2} s, {seconds / unrouted.Seconds:P0} of that run.");
        }

        void Print(string title, Measurement run) =>
            Measurement.PrintRow(
                title,
                run.Summary,
                $"{run.Seconds / once.Seconds:F1}",
                $"{run.CpuSeconds / once.CpuSeconds:F1}",
                $"{run.Megabytes / once.Megabytes:F1}"
            );
    }

    private static double SecondsToRoute(TrafficModel scenario, Pathfinding pathfinding)
    {
        List<Service> services = [.. scenario.Itineraries.Select(itinerary => itinerary.Service)];
        long began = Stopwatch.GetTimestamp();
        var router = new Router(scenario.Network, pathfinding);
        router.Prepare(services);
        services.ForEach(service => router.Plan(service));
        return Stopwatch.GetElapsedTime(began).TotalSeconds;
    }
}
