using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>A Poisson stream of events of one kind, from the first midnight on. It knows neither the trains nor the timestep.</summary>
internal sealed class RandomEvents
{
    private readonly EventRate rate;
    private readonly Network network;
    private readonly IReadOnlyList<Node> nodes;
    private Chance chance;

    public RandomEvents(EventRate rate, Network network, Chance chance)
    {
        (this.rate, this.network, this.chance) = (rate, network, chance);
        nodes = rate.Kind == DisruptionKind.StationDelay ? [.. network.Nodes.Where(node => node.IsStation)] : network.Nodes;
        bool hasPlace = (rate.Kind == DisruptionKind.TrackMaintenance ? network.Rails.Count : nodes.Count) > 0;
        NextStart = hasPlace && rate.PerHour > 0 ? Gap() : SimTime.Never;
    }

    public SimTime NextStart { get; private set; }

    public Disruption Draw()
    {
        SimTime start = NextStart;
        SimTime end = start + rate.Lasts.DrawTime(ref chance);
        Disruption drawn = rate.Kind switch
        {
            DisruptionKind.StationDelay => new StationDelay(Pick(nodes), rate.Stop.DrawTime(ref chance)) { Start = start, End = end, IsRandom = true },
            DisruptionKind.SignalFailure => new SignalFailure(Pick(nodes), rate.Stop.DrawTime(ref chance)) { Start = start, End = end, IsRandom = true },
            DisruptionKind.TrackMaintenance => new TrackMaintenance(Pick(network.Rails), rate.Factor.Draw(ref chance)) { Start = start, End = end, IsRandom = true },
            _ => new Weather("Weather", Pick(nodes), rate.RadiusKm.Draw(ref chance), rate.Factor.Draw(ref chance), rate.Friction.Draw(ref chance)) { Start = start, End = end, IsRandom = true },
        };
        NextStart += Gap();
        return drawn;
    }

    private T Pick<T>(IReadOnlyList<T> places) => places[chance.NextBelow(places.Count)];

    // In whole milliseconds, which hides the last digit in which processors' logarithms may differ.
    private SimTime Gap() => SimTime.FromSeconds(Math.Round(chance.NextExponential(3600 / rate.PerHour), 3));
}
