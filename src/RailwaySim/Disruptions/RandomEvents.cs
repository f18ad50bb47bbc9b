using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

internal readonly record struct StreamState(ulong Chance, SimTime NextStart);

/// <summary>A Poisson stream of events of one kind, from the first midnight on. It knows neither the trains nor the timestep.</summary>
internal sealed class RandomEvents
{
    private readonly EventRate rate;
    private readonly List<Node> nodes;
    private readonly List<Rail> rails;
    private Chance chance;

    public RandomEvents(EventRate rate, Network network, Chance chance, SimTime from)
        : this(rate, network, new StreamState(chance.State, from)) => NextStart += rate.PerHour > 0 ? Gap() : SimTime.Never;

    public RandomEvents(EventRate rate, Network network, StreamState state)
    {
        (this.rate, chance) = (rate, new Chance(state.Chance));
        bool isOnRails = rate.Kind == DisruptionKind.TrackMaintenance;
        nodes = isOnRails ? [] : [.. network.Nodes.Where(node => !node.IsRetired && (node.IsStation || rate.Kind != DisruptionKind.StationDelay))];
        rails = isOnRails ? [.. network.Rails.Where(rail => !rail.IsRetired)] : [];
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
            DisruptionKind.StationDelay => new StationDelay(Pick(nodes), rate.Stop.DrawTime(ref chance)) { Start = start, End = end, IsRandom = true },
            DisruptionKind.SignalFailure => new SignalFailure(Pick(nodes), rate.Stop.DrawTime(ref chance)) { Start = start, End = end, IsRandom = true },
            DisruptionKind.TrackMaintenance => new TrackMaintenance(Pick(rails), rate.Factor.Draw(ref chance)) { Start = start, End = end, IsRandom = true },
            _ => new Weather("Weather", Pick(nodes), rate.RadiusKm.Draw(ref chance), rate.Factor.Draw(ref chance), rate.Friction.Draw(ref chance)) { Start = start, End = end, IsRandom = true },
        };
        NextStart += Gap();
        return drawn;
    }

    private T Pick<T>(List<T> places) => places[chance.NextBelow(places.Count)];

    // In whole milliseconds, which hides the last digit in which processors' logarithms may differ.
    private SimTime Gap() => SimTime.FromSeconds(Math.Round(chance.NextExponential(3600 / rate.PerHour), 3));
}
