using RailwaySim.Engine.Journeys;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>The bare figures of one train's run, which outlive the simulation.</summary>
internal readonly record struct Journey(
    TrainStatus Status,
    SimTime FinishedAt,
    int Blockages,
    SimTime Waited,
    int Events,
    long Millimetres
)
{
    public SimTime? Arrival => Status == TrainStatus.Arrived ? FinishedAt : null;

    public static Journey Of(Train train) =>
        new(
            train.Status,
            train.Clock.TimeAt(train.FinishedAt),
            train.Tally.Blockages,
            train.Clock.DurationOf(train.Tally.WaitTicks),
            train.Tally.Causes.Count,
            (train.Head.Nanometres + 500_000) / 1_000_000
        );
}

/// <summary>How one train's journey ended. Only a train that arrived has an arrival, a travel time and a delay.</summary>
internal sealed record Outcome(Train Train, SimTime? Arrival, SimTime? Delay, SimTime Waited)
{
    /// <summary>The most delay with which a train counts as punctual.</summary>
    public static readonly SimTime Punctual = SimTime.FromMinutes(3);

    public SimTime Departure => Train.Itinerary.Service.Departure;

    public SimTime? TravelTime => Arrival - Departure;

    /// <inheritdoc cref="DayPlan.DueArrivals"/>
    public static SimTime[] DueArrivals(TrafficModel scenario, SimTime timestep) =>
        DayPlan
            .Unfitted(scenario with { Itineraries = [.. scenario.Itineraries.Select(train => train.Booked ?? train)] }, timestep)
            .DueArrivals;

    public static List<Outcome> Of(TrafficRun run, SimTime[] dueArrivals) =>
        [
            .. run.Trains.Select(train =>
            {
                SimTime? arrival = train.Status == TrainStatus.Arrived ? run.Clock.TimeAt(train.FinishedAt) : null;
                return new Outcome(
                    train,
                    arrival,
                    arrival - dueArrivals[train.Index],
                    run.Clock.DurationOf(train.Tally.WaitTicks)
                );
            }),
        ];
}
