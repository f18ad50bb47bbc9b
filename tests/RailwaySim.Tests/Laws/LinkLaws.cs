using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Laws;

public class LinkLaws(ITestOutputHelper output)
{
    [Fact]
    public void WithRandomLinks_AllArriveSafely_AndNoneLeavesBeforeItsVehicleOrItsConnection()
    {
        int links = 0;
        int stabled = 0;
        RandomDays.ForSeeds(240, seed =>
        {
            Day day = new RandomLinks(new RandomDays(seed) { IsTight = seed % 4 > 0 }.Next(), seed).Next();
            ShouldKeepLinks(day.Run().ShouldAllArrive());
            links += day.Trains.Split("\nNext").Length - 1;
            stabled += DayPlan.First(day.Source.Read(), day.Settings).StabledLinks.Count();
        });
        output.WriteLine($"{stabled} of {links} vehicles had to be stabled");

        Assert.InRange(stabled, 1, links / 5);
    }

    [Fact]
    public void OnTrackPlansWithRandomLinks_AllArriveSafely_AndNoneLeavesBeforeItsVehicleOrItsConnection() =>
        RandomDays.ForSeeds(9, seed =>
            ShouldKeepLinks(new RandomLinks(new RandomPlanDays(seed).Next(), seed).Next().Run().ShouldAllArrive())
        );

    [Fact]
    public void WithARailClosedForEver_OnlyTrainsThatNeedItOrItsVehiclesStall() => RandomDays.ForSeeds(90, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = true };
            Day day = new RandomLinks(railway.Next(), seed).Next();
            string[] closed = railway.AnyRail().Split(' ');

            Run run = day.And($"TrackMaintenance {closed[0]} {closed[1]} 0 09h00").Run().ShouldBeSafe();

            bool MustStall(Train train) =>
                train.Route.Rails.Any(rail => closed.Contains(rail.A.Name) && closed.Contains(rail.B.Name))
                || run.Simulation.Trains.Any(other =>
                    other.Itinerary.Service.Next.Any(next => next.Train == train.Name) && MustStall(other)
                );
            Assert.All(run.Simulation.Trains, train =>
                Assert.True(MustStall(train) == (train.Status == TrainStatus.Stalled), $"{run.Table}\n{run.Day}")
            );
        });

    [Fact]
    public void UnderCommands_ALinkedRunStaysSafe_AndItsSavedStateEndsTheSame() => RandomDays.ForSeeds(60, seed =>
        {
            var railway = new RandomDays(seed) { IsTight = true };
            Day day = new RandomLinks(railway.Next(), seed).Next();
            var random = new Random(seed);
            var original = new LiveDay(day);
            var loaded = new LiveDay(day);
            for (int turn = 0; turn < 5; turn++)
            {
                int train = random.Next(1, original.Live.Run.Trains.Count + 1);
                string command = random.Next(3) switch
                {
                    0 => $"remove_train {train}",
                    1 => $"cancel_connection {train}",
                    _ => $"add_train {railway.Train($"X{turn}", "now")}",
                };
                string step = $"step {(int)(random.Next(1200) / day.Timestep)}";
                foreach (LiveDay run in new[] { original, loaded })
                {
                    Assert.True(Record.Exception(() => run.Type(command)) is null or InputException);
                    run.Type(step);
                }

                loaded.Load(loaded.State);
            }

            Assert.Equal(original.ToTheEnd().Statistics + original.Trace, loaded.ToTheEnd().Statistics + loaded.Trace);
            Assert.DoesNotContain(",stalled,", original.Statistics);
            Assert.Empty(TraceChecker.Check(day.Network, original.Trace));
        });

    [Theory]
    [InlineData("turnaround", "Next Back turn=5m\n", "Leaves before its vehicle")]
    [InlineData("connection", "Connection Feeder Hub 2m\n", "Drops a connection early")]
    public void Control_ARunWithoutTheLink_IsCaught(string name, string link, string fault)
    {
        Day linked = Day.Case($"operations/{name}");

        Run unlinked = (linked with { Trains = linked.Trains.Replace(link, "") }).Run();

        Assert.Empty(LinkChecker.Check(linked.Trains, linked.Run().Stops));
        Assert.StartsWith(fault, Assert.Single(LinkChecker.Check(linked.Trains, unlinked.Stops)));
    }

    internal static void ShouldKeepLinks(Run run)
    {
        List<string> faults = LinkChecker.Check(run.Day.Trains, run.Stops);
        Assert.True(faults.Count == 0, $"{string.Join('\n', faults)}\n{run.Day}");
    }
}
