using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Planning;
using RailwaySim.Planning.Optimizing;
using RailwaySim.Signalling.Rules;
using RailwaySim.Signalling.Saving;
using RailwaySim.Solving;
using RailwaySim.Solving.Search;

namespace RailwaySim.Tests.Planning;

/// <summary>The solver must see a slice of a plan as the forecast does, or what it finds is of no use.</summary>
public class SliceLaws(ITestOutputHelper output)
{
    [Fact]
    public void WhateverTheSolverMakesOfASlice_FitsIntoThePlanWithoutACycle()
    {
        int changed = 0;
        RandomDays.ForSeeds(70, seed =>
        {
            var random = new Random(seed);
            Planner planner = PlannerOf(MixedDays.Of(seed));
            PlanTime from = new PlanSlice(planner.Plan, PlanTime.Past, mostSteps: random.Next(40)).To;
            var slice = new PlanSlice(planner.Plan, from, mostSteps: 1 + random.Next(300));
            if (slice.StepCount == 0)
            {
                return;
            }

            SliceProblem problem = SliceProblem.TryOf(planner, slice);
            var annealing = new Annealing(problem.Fine, new LowerBounds(problem.Fine), seed);
            FineSolution planned = annealing.TryTime(problem.PlannedRuns());
            Assert.NotNull(planned);
            List<SolvedStep> solved = problem.StepsOf(annealing.RunRound(planned, () => 0, _ => { }));
            changed += solved.SequenceEqual(problem.StepsOf(planned)) ? 0 : 1;

            Assert.True(TryApply(planner, slice, solved));
            StateCheck.CheckOrder(planner.Plan);
        });
        output.WriteLine($"{changed} slices were changed");

        Assert.InRange(changed, Repository.Seeds(70).Count() / 2, int.MaxValue);
    }

    // The two trains are made to enter the single line from both ends, before either has left it.
    [Fact]
    public void AnOrderThatDeadlocks_IsRefused_AndThePlanStands()
    {
        Planner planner = PlannerOf(
            Day.LineOf("10 120", "A platforms=1", "B platforms=1").Train("East", "A B 10h00 0s").Train("West", "B A 10h00 0s")
        );
        var slice = new PlanSlice(planner.Plan, PlanTime.Past, int.MaxValue);
        SliceProblem problem = SliceProblem.TryOf(planner, slice);
        List<SolvedStep> planned = problem.StepsOf(new CountedSearch(problem.Fine, 0).TryTime(problem.PlannedRuns()));
        PlanTime[] Arrivals() => [planner.Forecast.ArrivalOf(0), planner.Forecast.ArrivalOf(1)];
        PlanTime[] before = Arrivals();

        Assert.False(TryApply(planner, slice, [.. planned.OrderBy(step => step.Option)]));
        Assert.Equal(before, Arrivals());
        Assert.True(TryApply(planner, slice, planned));
        Assert.Equal(before, Arrivals());
    }

    [Fact]
    public void TheSolversCostOfAPlan_IsTheForecasts_ToOnePerCent()
    {
        double misses = 0;
        double costs = 0;
        RandomDays.ForSeeds(30, seed =>
        {
            Planner planner = PlannerOf(MixedDays.Of(seed));
            SliceProblem problem = SliceProblem.TryOf(planner, new PlanSlice(planner.Plan, PlanTime.Past, int.MaxValue));
            long solvers = new CountedSearch(problem.Fine, 0).TryTime(problem.PlannedRuns()).Cost;
            double forecasts = Enumerable.Range(0, planner.Plan.TrainCount).Sum(train => WeightedLatenessOf(planner, train));
            misses += Math.Abs((solvers / SliceProblem.CostOfAWeightedSecond) - forecasts);
            costs += forecasts;
        });
        output.WriteLine($"The solver is off by {misses / costs:P2}");

        Assert.InRange(misses / costs, 0, 0.01);
    }

    private static double WeightedLatenessOf(Planner planner, int train)
    {
        TrainSchedule schedule = planner.Plan[train].Schedule;
        return schedule.Weight * Math.Max(0, (planner.Forecast.ArrivalOf(train) - schedule.Due).Seconds);
    }

    private static bool TryApply(Planner planner, PlanSlice slice, List<SolvedStep> solved) =>
        planner.Trials.Try(() => new Requeuing(planner).TryApply(slice, solved), _ => true, long.MaxValue);

    private static Planner PlannerOf(Day day)
    {
        TrafficModel scenario = day.Source.Read();
        DayPlan first = DayPlan.First(scenario, day.Settings with { Order = Order.LookAhead });
        var known = new KnownDisruptions(new Footprint(scenario.Network), first.Model);
        return new Planner(first.Plan, first.Model, known.StartWith(scenario.Events.Announced));
    }
}
