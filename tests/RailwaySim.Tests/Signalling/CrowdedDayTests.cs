using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Motion;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Tests.Signalling;

public class CrowdedDayTests
{
    private const string Trouble = "Variation departure 90s share=0.5\nVariation dwell 20s";

    [Fact]
    public void WhenWorkIsScarce_LaterTripsOfStabledVehiclesLeaveThePlan_AndStillRunSafelyAndInTurn()
    {
        Day day = Shuttles(trips: 600, vehicles: 24, "stabled").And(Trouble) with { RandomEvents = true };
        var live = new LiveDay(day);

        live.Type("until 09h00");
        bool isLastPlanned = live.Live.Run.Save().Signalling.Trains[^1].Planned is not null;
        LiveDay loaded = new LiveDay(day).Load(live.State);
        Run run = day.Run();

        Assert.False(isLastPlanned);
        Assert.Empty(LinkChecker.Check(day.Trains, run.ShouldAllArrive().Stops));
        Assert.Equal(run.Statistics, loaded.ToTheEnd().Statistics);
    }

    [Fact]
    public void UnderFirstCome_OnlyTheTrainsThatLeadToAKeptPlatformArePlannedBeforehand()
    {
        Day day = Day.Line("W", "E") with
        {
            Order = Order.FirstCome,
            Trains = $"""
                A {Day.Unit} W E 08h00 0m
                Next B stabled
                B {Day.Unit} E W 09h00 0m
                Next C
                C {Day.Unit} W E 10h00 0m
                Next D stabled
                D {Day.Unit} E W 11h00 0m
                """,
        };

        Plan plan = DayPlan.First(day.Source.Read(), day.Settings).Plan;

        Assert.Equal([false, false, false, true], Enumerable.Range(0, 4).Select(train => plan[train].Schedule.CanJoinLate));
        Assert.All(Enumerable.Range(0, 3), train => Assert.True(plan[train].IsPlanned));
        day.Run().ShouldAllArrive();
    }

    [Fact]
    public void WithFarTooFewPlatformsToKeep_NoTrainIsFittedMoreThanAFewTimes()
    {
        const int Trips = 900;
        Day day = Shuttles(Trips, vehicles: 60, link: "");
        DayPlan unfitted = DayPlan.Unfitted(day.Source.Read(), day.Settings.Timestep);
        int fits = 0;

        new Planner(unfitted.Plan, unfitted.Model, new Restrictions()).Admission.FitAll(Enumerable.Range(0, Trips), (_, _) =>
            fits++
        );

        Assert.InRange(fits, 2 * Trips, 3 * Trips);
        Assert.All(Enumerable.Range(0, Trips), train => Assert.True(unfitted.Plan[train].IsPlanned));
    }

    [Fact]
    public void TimedTrainsThatDifferOnlyInWhenTheyLeave_ShareTimesThatAreTheirOwn()
    {
        string Train(string name, int leaves, int first, int dwell, int second) =>
            $"{name} {Day.Unit} W E {At(leaves)} 0m driving=timed\n"
            + $"Stop M {At(leaves + first)} {At(leaves + first + dwell)}\nStop E {At(leaves + first + dwell + second)} -\n";
        Day day = Day.Line("W", "M", "E") with
        {
            Trains =
                Train("A", 0, 8, 1, 8)
                + Train("Alike", 67, 8, 1, 8)
                + Train("Slower", 130, 9, 0, 8)
                + Train("Waits", 200, 8, 2, 7),
        };
        Plan plan = DayPlan.Unfitted(day.Source.Read(), day.Settings.Timestep).Plan;
        var clock = new Clock(day.Settings.Timestep);

        for (int train = 0; train < plan.TrainCount; train++)
        {
            TrainSchedule shared = plan[train].Schedule;
            var own = new TrainSchedule(shared.Itinerary, shared.Usual, clock, links: null);
            Assert.Equal(PeriodsOf(own), PeriodsOf(shared));
        }

        static IEnumerable<OnTimeRun.Period> PeriodsOf(TrainSchedule schedule) =>
            Enumerable.Range(0, schedule.Usual.Holds.Length).Select(hold => schedule.OnTime.ClearingPeriod(schedule.Usual, hold));
    }

    private static string At(double minutesAfterSix) => TimeText.TimeOfDay(SimTime.FromMinutes((6 * 60) + minutesAfterSix));

    //  W ==== S1 ==== … ==== S8 ==== E      a trip from each end every minute and a half
    private static Day Shuttles(int trips, int vehicles, string link)
    {
        List<string> lines = [];
        for (int trip = 0; trip < trips; trip++)
        {
            string ends = (trip + (trip / vehicles)) % 2 == 0 ? "W E" : "E W";
            lines.Add($"T{trip} {Day.Unit} {ends} {At(0.75 * trip)} 30s\n");
            lines.Add(trip + vehicles < trips ? $"Next T{trip + vehicles} {link}\n" : "");
        }

        string[] nodes = ["W platforms=2", .. Enumerable.Range(1, 8).Select(stop => $"S{stop} platforms=2"), "E platforms=2"];
        return Day.LineOf("1 80 tracks=2 blocks=2", nodes) with { Trains = string.Concat(lines) };
    }
}
