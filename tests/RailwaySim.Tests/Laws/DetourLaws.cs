using RailwaySim.Engine.Journeys;

namespace RailwaySim.Tests.Laws;

public class DetourLaws
{
    [Fact]
    public void WithClosuresAndDetours_AllArriveSafely_AndKeepTheirCallsAndLinks()
    {
        int detours = 0;
        RandomDays.ForSeeds(150, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = seed % 2 == 0, MoreRails = 4 };
            Day day = new RandomLinks(railway.Next(), seed).Next() with { Reroutes = true };
            day = day.And(
                string.Join('\n', Enumerable.Range(0, 3).Select(index => Closure(railway, seed + index, "10h10 11h30")))
            );

            Run run = day.Run().ShouldAllArrive();

            Assert.True(LinkChecker.Check(day.Trains, run.Stops) is [], $"{day}");
            Assert.All(run.Simulation.Trains, train => ShouldKeepCalls(train, day));
            detours += run.Simulation.Trains.Count(train => train.Itinerary.Booked is not null);
        });

        Assert.True(detours > 0);
    }

    [Fact]
    public void OnTrackPlansWithClosuresAndDetours_AllArriveSafely() =>
        RandomDays.ForSeeds(9, seed => (new RandomPlanDays(seed).Next() with { Reroutes = true }).Run().ShouldAllArrive());

    [Fact]
    public void UnderSuddenClosures_ARunStaysSafe_AndItsSavedStateEndsTheSame() => RandomDays.ForSeeds(30, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = seed % 2 == 0, MoreRails = 4 };
            Day day = new RandomLinks(railway.Next(), seed).Next() with { Reroutes = seed % 5 > 0 };
            var random = new Random(seed);
            var original = new LiveDay(day);
            var loaded = new LiveDay(day);
            for (int turn = 0; turn < 4; turn++)
            {
                string[] commands =
                [
                    $"step {(int)(random.Next(60, 900) / day.Timestep)}",
                    $"trigger_event {Closure(railway, seed + turn, "now duration=1h")}",
                ];
                original.Type(commands);
                loaded.Type(commands);
                loaded.Load(loaded.State);
            }

            Assert.Equal(original.ToTheEnd().Statistics + original.Trace, loaded.ToTheEnd().Statistics + loaded.Trace);
            Assert.DoesNotContain(",stalled,", original.Statistics);
            Assert.Empty(TraceChecker.Check(day.Network, original.Trace));
        });

    private static string Closure(RandomDays railway, int number, string period) =>
        $"TrackMaintenance {railway.AnyRail()} 0 {period}{(number % 2 == 0 ? " track=1" : "")}";

    private static void ShouldKeepCalls(Train train, Day day)
    {
        static Queue<string> CallsOf(RailwaySim.Trains.Itinerary itinerary) =>
            new(itinerary.Route.Nodes.Where((_, node) => itinerary.CallsAt(node)).Select(node => node.Name));

        Queue<string> booked = CallsOf(train.Itinerary.Booked ?? train.Itinerary);
        foreach (string call in CallsOf(train.Itinerary).Where(call => booked.TryPeek(out string next) && next == call))
        {
            booked.Dequeue();
        }

        Assert.True(booked.Count == 0, $"{train.Name} leaves out a call\n{day}");
    }
}
