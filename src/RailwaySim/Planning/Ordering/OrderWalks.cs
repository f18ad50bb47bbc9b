using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning.Ordering;

/// <summary>
/// Simulated annealing on a plan. A walk starts at a late train, and makes random changes of order among the trains that it
/// meets. It takes a change that costs more with a chance that falls as it goes on. The whole walk is one trial, and is undone
/// unless it comes to a cheaper plan.
/// </summary>
internal sealed class OrderWalks(Planner planner, OrderChanges changes, Improver polisher)
{
    /// <summary>In weighted seconds.</summary>
    public const double LeastGain = 0.5;

    /// <summary>
    /// The search ends after this much work without a gain, times the number of late trains to the power of 1.5. On a single
    /// line with 40 trains, four times as much found no more.
    /// </summary>
    private const double Patience = 50_000;

    /// <summary>A change that runs on through a whole crowded day leaves no work for others.</summary>
    private const long MostWorkAChange = 100_000;

    private const int MostChangesALateTrain = 200;

    /// <summary>A walk starts so many times as hot as it ends.</summary>
    private const double Cooling = 20;

    private static readonly SimTime LeastLateness = SimTime.FromSeconds(1);

    /// <summary>
    /// Short walks mend a large network place by place, and long ones get a crowded line out of a pattern. The work is shared
    /// among these kinds by what each has gained. The heats did best on single lines of 16 to 40 trains, though by little.
    /// </summary>
    private static readonly WalkKind[] Kinds =
    [
        new(MostChanges: 8, MostHeat: 8, PolishedShare: 1),
        new(MostChanges: 80, MostHeat: 2.4, PolishedShare: 0.5),
        new(MostChanges: 600, MostHeat: 2.4, PolishedShare: 0.3),
        new(MostChanges: 6000, MostHeat: 4.8, PolishedShare: 0),
    ];

    private readonly Plan plan = planner.Plan;
    private readonly Forecast forecast = planner.Forecast;
    private readonly WorkBudget budget = planner.Budget;
    private readonly FirstComeRepair repair = new(planner.Forecast, planner.Trials, planner.Promotion);
    private readonly List<int> late = [];
    private readonly List<int> met = [];
    private PlanTime arrivingFrom;
    private double meanCostOfLate;

    /// <summary>Whether any train is late and waits for another.</summary>
    public bool HasLateTrains()
    {
        arrivingFrom = PlanTime.Past;
        FindLateTrains();
        return late.Count > 0;
    }

    /// <param name="arrivingFrom">The waits of trains that arrive before this are left as they are.</param>
    public void Anneal(long mostWork, PlanTime arrivingFrom)
    {
        this.arrivingFrom = arrivingFrom;
        long end = budget.Done + mostWork;
        long lastGainAt = budget.Done;
        var records = new KindRecord[Kinds.Length];
        budget.Earn(WorkBudget.Reserve);
        FindLateTrains();
        while (!budget.IsSpent && budget.Done < end && budget.Done - lastGainAt < Patience * late.Count * Math.Sqrt(late.Count))
        {
            int kind = MostPromising(records);
            long begun = budget.Done;
            budget.Spend(1);
            bool hasGained = planner.Trials.Try(() => Walk(Kinds[kind]), cost => cost < -LeastGain, end - begun);
            records[kind] = new KindRecord(records[kind].Work + budget.Done - begun, records[kind].Gains + (hasGained ? 1 : 0));
            if (hasGained)
            {
                lastGainAt = budget.Done;
                FindLateTrains();
            }

            budget.Earn(WorkBudget.Reserve);
        }
    }

    private static int MostPromising(KindRecord[] records)
    {
        int best = 0;
        for (int kind = 1; kind < records.Length; kind++)
        {
            best = records[kind].WorkForAGain < records[best].WorkForAGain ? kind : best;
        }

        return best;
    }

    private void FindLateTrains()
    {
        late.Clear();
        budget.Spend(plan.TrainCount);
        double cost = 0;
        for (int train = 0; train < plan.TrainCount; train++)
        {
            if (IsInView(train) && LatenessOf(train) >= LeastLateness && changes.AnyWaitOf(train) is not null)
            {
                late.Add(train);
                cost += plan[train].Schedule.Weight * LatenessOf(train).Seconds;
            }
        }

        meanCostOfLate = cost / Math.Max(1, late.Count);
    }

    private bool IsInView(int train) => changes.CanMove(train) && forecast.ArrivalOf(train) >= arrivingFrom;

    private SimTime LatenessOf(int train) =>
        forecast.ArrivalOf(train) - PlanTime.Max(plan[train].Schedule.Due, plan[train].Schedule.ArrivalAlone);

    /// <summary>Ends as soon as the plan is cheaper than at the start.</summary>
    private bool Walk(WalkKind kind)
    {
        met.Clear();
        met.Add(late[changes.Chance.NextBelow(late.Count)]);
        int length = 1 + changes.Chance.NextBelow(Math.Min(kind.MostChanges, MostChangesALateTrain * late.Count));
        double firstHeat = changes.Chance.NextDouble() * kind.MostHeat * meanCostOfLate;
        for (int done = 0; done < length && forecast.AddedCost >= -LeastGain && !budget.IsSpent; done++)
        {
            if (changes.AnyWaitOf(met[changes.Chance.NextBelow(met.Count)]) is { } wait)
            {
                // The usual logarithm may differ between processors in its last digit, and a square root does not.
                double heat = firstHeat / (1 + ((Cooling - 1) * done / length));
                double tolerance = heat * ((1 / Math.Sqrt(1 - changes.Chance.NextDouble())) - 1);
                TryChange(wait, tolerance, isPolished: changes.Chance.NextDouble() < kind.PolishedShare);
            }
        }

        return true;
    }

    private void TryChange(WaitFor wait, double tolerance, bool isPolished)
    {
        bool Change()
        {
            bool isSound = changes.TryAny(wait) && forecast.Update();
            if (isSound && isPolished && forecast.AddedCost >= tolerance)
            {
                Polish(wait.Blocker);
            }

            return isSound;
        }

        budget.Earn(WorkBudget.Reserve);
        forecast.NewWaits.Clear();
        Meet(wait.Blocker);
        planner.Trials.Try(Change, added => added < tolerance, MostWorkAChange);
        MeetThoseHeldUp();
    }

    private void MeetThoseHeldUp() => forecast.NewWaits.ForEach(longer => Meet(longer.Train));

    private void Meet(int train)
    {
        if (!met.Contains(train) && IsInView(train))
        {
            met.Add(train);
        }
    }

    /// <summary>Mends the waits that a change has caused, before the change is judged.</summary>
    private void Polish(int putBack)
    {
        MeetThoseHeldUp();
        polisher.Reviews.Clear();
        polisher.NoteNewWaits();
        if (changes.Chance.NextBelow(2) == 0 && changes.CanMove(putBack))
        {
            repair.TryFrom(putBack, polisher.Reviews);
        }

        polisher.ReviewUntil(PlanTime.End);
    }

    /// <param name="MostHeat">What a change may typically add at first, as a multiple of the cost of a late train.</param>
    /// <param name="PolishedShare">Of the changes that cost too much, the share that is polished and judged again.</param>
    private readonly record struct WalkKind(int MostChanges, double MostHeat, double PolishedShare);

    private readonly record struct KindRecord(long Work, int Gains)
    {
        public double WorkForAGain => Work / (1.0 + Gains);
    }
}
