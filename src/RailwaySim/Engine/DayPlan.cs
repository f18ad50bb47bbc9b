using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling.Rules;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>
/// What is worked out before a day begins: the track model, each train's path, and the signaller's plan. None of it depends on
/// the seed, so a study makes it once and gives each day a copy of the plan.
/// </summary>
internal sealed class DayPlan
{
    private DayPlan(ITrackModel model, Plan plan)
    {
        Model = model;
        Plan = plan;
    }

    public ITrackModel Model { get; }

    /// <summary>The run that is given it changes it.</summary>
    public Plan Plan { get; }

    /// <summary>What each train's delay is measured against: the timetable's arrival, or else that of the train alone.</summary>
    public SimTime[] DueArrivals =>
        [.. Enumerable.Range(0, Plan.TrainCount).Select(train => new SimTime(Plan[train].Schedule.Due.Microseconds))];

    public IEnumerable<VehicleLink> VehicleLinks =>
        Enumerable.Range(0, Plan.TrainCount).SelectMany(train => Plan[train].Schedule.Links?.Next ?? []);

    /// <summary>The links whose vehicles cannot keep their platform, though the files want them to.</summary>
    public IEnumerable<VehicleLink> StabledLinks =>
        VehicleLinks
            .Where(link => !link.Line.IsStabled && !Plan[link.Vehicle].IsBoundForClosure && !Plan[link.Train].IsBoundForClosure)
            .Where(link => Plan[link.Vehicle].EndsStabled || Plan[link.Train].StartsStabled);

    /// <summary>The plan with which a day starts under its order.</summary>
    public static DayPlan First(TrafficModel scenario, RunSettings settings)
    {
        DayPlan day = Unfitted(scenario, settings.Timestep);
        var known = new KnownDisruptions(new Footprint(scenario.Network), day.Model);

        // Under first come, trains join the plan as they ask. Some links cannot wait for that.
        IEnumerable<int> trains = Enumerable
            .Range(0, day.Plan.TrainCount)
            .Where(train => settings.Order != Order.FirstCome || !day.Plan[train].Schedule.CanJoinLate);
        FirstPlan.Make(day.Plan, day.Model, known.StartWith(scenario.Events.Announced), trains, settings.Order == Order.Optimal);
        return day;
    }

    /// <summary>A plan that has all the trains, but none in its queues.</summary>
    /// <param name="model">The scenario's track model at this timestep, if there is one already.</param>
    public static DayPlan Unfitted(TrafficModel scenario, SimTime timestep, ITrackModel? model = null)
    {
        model ??= scenario.Compile(timestep);
        var clock = new Clock(timestep);
        LinksOfTrain?[] links = new LinkResolver(scenario.Itineraries).Links;
        var patterns = new OnTimePattern.Catalogue(clock);
        List<TrainSchedule> schedules =
        [
            .. scenario.Itineraries.Select(
                (train, index) => new TrainSchedule(train, model.UsualPath(train), clock, links[index], patterns)
            ),
        ];
        var plan = new Plan(model.ResourceCount, clock.DurationOf(clock.TicksIn(model.Signalling.Separation)));
        plan.Expect(schedules);
        for (int train = 0; train < schedules.Count; train++)
        {
            plan.Put(train, schedules[train]);
        }

        return new DayPlan(model, plan);
    }

    /// <summary>For a signaller that keeps no plan, and so needs no times.</summary>
    public static DayPlan None(TrafficModel scenario) => new(scenario.Compile(timestep: null), new Plan(resources: 0));

    /// <summary>The plan has it at hand, unless the run is of other trains than those planned.</summary>
    public TrainPath UsualPathOf(int train, Itinerary itinerary) =>
        train < Plan.TrainCount && Plan[train].Schedule.Itinerary == itinerary
            ? Plan[train].Schedule.Usual
            : Model.UsualPath(itinerary);

    /// <param name="spent">A copy whose run is over, whose memory is used again.</param>
    public DayPlan Copy(DayPlan? spent = null)
    {
        DayPlan copy = spent ?? new DayPlan(Model, new Plan(Model.ResourceCount, Plan.Separation));
        copy.Plan.CopyFrom(Plan);
        return copy;
    }
}
