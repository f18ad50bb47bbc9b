using RailwaySim.Disruptions;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>How one train's journey ended. Only a train that arrived has an arrival, a travel time and a delay.</summary>
internal sealed record Outcome(Train Train, SimTime? Arrival, SimTime? Delay, SimTime Waited)
{
    public SimTime Departure => Train.Itinerary.Service.Departure;

    public SimTime? TravelTime => Arrival - Departure;

    public Length Distance => new(Train.Position);

    /// <summary>When each train would arrive alone and undisturbed, which is what delay is measured against.</summary>
    public static SimTime[] DueArrivals(Scenario scenario, SimTime timestep)
    {
        Simulation alone = new Simulation(scenario with { Events = EventPlan.None }, new RunSettings(0, timestep), Strategies.Alone).Run();
        var arrivals = new SimTime[alone.Trains.Count];
        foreach (Train train in alone.Trains)
        {
            arrivals[train.Index] = alone.Clock.TimeAt(train.FinishedAt);
        }

        return arrivals;
    }

    public static List<Outcome> Of(Simulation run, SimTime[] dueArrivals) =>
    [
        .. run.Trains.Select(train =>
        {
            SimTime? arrival = train.Status == TrainStatus.Arrived ? run.Clock.TimeAt(train.FinishedAt) : null;
            return new Outcome(train, arrival, arrival - dueArrivals[train.Index], run.Clock.TimeAt(train.Tally.WaitTicks));
        }),
    ];
}
