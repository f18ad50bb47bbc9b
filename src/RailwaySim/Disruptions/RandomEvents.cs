using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

internal readonly record struct StreamState(ulong Chance, SimTime NextStart);

/// <summary>
/// A Poisson stream of events of one kind, from the first midnight on. It knows neither the trains nor the timestep.
/// </summary>
internal sealed class RandomEvents
{
    private readonly EventRate rate;
    private readonly List<Node> nodes;
    private readonly List<Rail> rails;

    // The kilometres up to the end of each rail, where events fall by length.
    private readonly List<double> reach = [];
    private readonly double perHour;
    private Chance chance;

    public RandomEvents(EventRate rate, Network network, Chance chance, SimTime from)
        : this(rate, network, new StreamState(chance.State, from)) => NextStart += perHour > 0 ? Gap() : SimTime.Never;

    public RandomEvents(EventRate rate, Network network, StreamState state)
    {
        this.rate = rate;
        chance = new Chance(state.Chance);
        bool isOnRails = rate.Kind == DisruptionKind.TrackMaintenance;
        bool isAtStations = rate.Kind == DisruptionKind.StationDelay || rate.Per == RateScope.Station;
        nodes = isOnRails ? [] : [.. network.Nodes.Where(node => !node.IsRetired && (node.IsStation || !isAtStations))];
        rails = isOnRails ? [.. network.Rails.Where(rail => !rail.IsRetired)] : [];
        perHour = rate.PerHourOn(network);
        foreach (Rail rail in rate.Per == RateScope.HundredKilometres ? rails : [])
        {
            reach.Add(reach.LastOrDefault() + rail.Length.Kilometres);
        }

        NextStart = nodes.Count + rails.Count > 0 ? state.NextStart : SimTime.Never;
    }

    public EventRate Rate => rate;

    public SimTime NextStart { get; private set; }

    public StreamState State => new(chance.State, NextStart);

    public Disruption Draw()
    {
        SimTime start = NextStart;
        SimTime end = start + rate.Lasts.DrawTime(ref chance);
        Disruption drawn = rate.Kind switch
        {
            DisruptionKind.StationDelay => new StationDelay(Pick(nodes), rate.Stop.DrawTime(ref chance))
            {
                Start = start,
                End = end,
                IsRandom = true,
            },
            DisruptionKind.SignalFailure => new SignalFailure(Pick(nodes), rate.Stop.DrawTime(ref chance))
            {
                Start = start,
                End = end,
                IsRandom = true,
            },
            DisruptionKind.TrackMaintenance => new TrackMaintenance(PickRail(), rate.Factor.Draw(ref chance))
            {
                Start = start,
                End = end,
                IsRandom = true,
            },
            _ => new Weather(
                "Weather",
                Pick(nodes),
                rate.RadiusKm.Draw(ref chance),
                rate.Factor.Draw(ref chance),
                rate.Friction.Draw(ref chance)
            )
            {
                Start = start,
                End = end,
                IsRandom = true,
            },
        };
        NextStart += Gap();
        return drawn;
    }

    private Rail PickRail() =>
        reach.Count == 0
            ? Pick(rails)
            : rails[reach.BinarySearch(reach[^1] * chance.NextDouble()) is var found && found < 0 ? ~found : found];

    private T Pick<T>(List<T> places) => places[chance.NextBelow(places.Count)];

    // In whole milliseconds, which hides the last digit in which processors' logarithms may differ.
    private SimTime Gap() => SimTime.FromSeconds(Math.Round(chance.NextExponential(3600 / perHour), 3));
}
