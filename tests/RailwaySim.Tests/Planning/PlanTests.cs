using RailwaySim.Engine;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Tests.Planning;

//  W ------ L ------ E      single track; East leaves W at 10h00, and West leaves E at 11h00
public class PlanTests
{
    private const int East = 0;
    private const int West = 1;

    private readonly DayPlan day;
    private readonly Plan plan;
    private readonly Planner planner;

    public PlanTests()
    {
        Day railway = Day.Line("W", "L", "E").Train("East", "W E 10h00 00h01").Train("West", "E W 11h00 00h01");
        day = DayPlan.First(railway.Source.Read(), railway.Settings);
        plan = day.Plan;
        planner = new Planner(plan, day.Model, new Restrictions());
    }

    [Fact]
    public void TheFirstPlan_QueuesTrainsInTheOrderOfTheTimetable()
    {
        Assert.Equal([East, West], QueueOf(plan, BlockOf(East, leg: 0)));
        Assert.Equal([East, West], QueueOf(plan, BlockOf(East, leg: 1)));
        Assert.False(plan.FirstThatWaits(East).Exists);
        Assert.Equal(BlockOf(West, leg: 0), plan.FirstThatWaits(West));
    }

    [Fact]
    public void AReleasedResource_IsTheNextTrainsTurn()
    {
        plan.Release(BlockOf(East, leg: 1));

        Assert.False(plan.FirstThatWaits(West).Exists);
    }

    [Fact]
    public void AChangeOfOrder_MovesTheForecast_AndGivesItsCost()
    {
        PlanTime before = planner.Forecast.ArrivalOf(East);
        double cost = 0;

        bool NoteCost(double added)
        {
            cost = added;
            return true;
        }

        bool isKept = planner.Trials.Try(() => planner.Promotion.TryAdvance(BlockOf(West, leg: 0)), NoteCost, 1000);

        double later = (planner.Forecast.ArrivalOf(East) - before).Seconds;
        Assert.True(isKept);
        Assert.Equal([West, East], QueueOf(plan, BlockOf(West, leg: 0)));
        Assert.InRange(later, 55 * 60, 65 * 60);
        Assert.InRange(cost, later, 1.05 * later);
    }

    [Fact]
    public void AChangeThatMakesACycle_IsUndone_HoweverMuchItIsWanted()
    {
        List<long> before = TimesOf(plan);

        // West would have W–L before East, which it can reach only over L–E, where East is still to go first.
        bool isKept = planner.Trials.Try(() => MoveAhead(BlockOf(West, leg: 1)), _ => true, long.MaxValue);

        Assert.False(isKept);
        Assert.Equal([East, West], QueueOf(plan, BlockOf(West, leg: 1)));
        Assert.Equal(before, TimesOf(plan));
    }

    [Fact]
    public void AnOuterTrial_UndoesWhatAnInnerOneHasKept()
    {
        List<long> before = TimesOf(plan);
        bool wasInnerKept = false;

        planner.Trials.Try(
            () => wasInnerKept = planner.Trials.Try(() => MoveAhead(BlockOf(West, leg: 0)), _ => true, 1000),
            _ => false,
            1000
        );

        Assert.True(wasInnerKept);
        Assert.Equal([East, West], QueueOf(plan, BlockOf(West, leg: 0)));
        Assert.Equal(before, TimesOf(plan));
    }

    [Fact]
    public void ACopy_IsNotChangedWithItsOriginal()
    {
        Plan copy = day.Copy().Plan;

        MoveAhead(BlockOf(West, leg: 0));

        Assert.Equal([East, West], QueueOf(copy, BlockOf(West, leg: 0)));
    }

    [Fact]
    public void AReservation_IsFoundByTheTimeOfItsGrant()
    {
        ResourceId block = plan.ResourceOf(BlockOf(East, leg: 0));
        PlanTime halfPastTen = PlanTime.Of(SimTime.FromMinutes(630));

        Assert.Equal(BlockOf(East, leg: 0), plan.LastBefore(block, halfPastTen));
        Assert.Equal(BlockOf(West, leg: 1), plan.FirstFrom(block, halfPastTen));
        Assert.False(plan.LastBefore(block, PlanTime.Of(SimTime.FromMinutes(600))).Exists);
    }

    /// <summary>The forecast follows a change only as far as it must. The plain way times every step.</summary>
    [Fact]
    public void AfterAnyChanges_EachStepHasJustTheTimeThatAllItWaitsForAllow() => RandomDays.ForSeeds(80, seed =>
        {
            Day drawn = new RandomTimetables(seed).AddTo(new RandomDays(seed) { IsTight = true }.Next().WithoutEvents());
            DayPlan first = DayPlan.First(drawn.Source.Read(), drawn.Settings with { Order = default });
            var changer = new Planner(first.Plan, first.Model, new Restrictions());
            var random = new Random(seed);
            for (int change = 0; change < 20; change++)
            {
                int train = random.Next(first.Plan.TrainCount);
                ReservationId own = first.Plan[train].ReservationOf(random.Next(first.Plan[train].Path.Holds.Length));
                changer.Trials.Try(() => first.Plan.Waits(own) && changer.Promotion.TryAdvance(own), _ => true, 100_000);
            }

            Assert.Equal(
                StepsOf(first.Plan).Select(each => changer.Forecast.TimingOf(each.Train, each.Step).Granted.Microseconds),
                TimesOf(first.Plan)
            );
        });

    private static IEnumerable<(int Train, int Step)> StepsOf(Plan plan) =>
        from train in Enumerable.Range(0, plan.TrainCount)
        from step in Enumerable.Range(0, plan[train].Path.Steps.Length)
        select (train, step);

    private static List<long> TimesOf(Plan plan) =>
        [.. StepsOf(plan).Select(each => plan.TimeOf(each.Train, each.Step).Microseconds)];

    private static List<int> QueueOf(Plan plan, ReservationId member)
    {
        List<int> trains = [];
        for (ReservationId id = plan.FirstOn(plan.ResourceOf(member)); id.Exists; id = plan.After(id))
        {
            trains.Add(plan.TrainOf(id));
        }

        return trains;
    }

    private ReservationId BlockOf(int train, int leg)
    {
        TrainPath path = plan[train].Path;
        return plan[train].ReservationOf(Array.FindIndex(path.Holds, hold => hold.Kind == HoldKind.Block && hold.Step == leg));
    }

    private bool MoveAhead(ReservationId own)
    {
        plan.Move(own, plan.ResourceOf(own), before: plan.Before(own));
        return true;
    }
}
