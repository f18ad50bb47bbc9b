using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Engine;

/// <summary>The two parts in which one kind of railway differs from another.</summary>
internal sealed record Strategies(
    Func<Network, Clock, ISignallingObserver, ISignalling> Signalling,
    Func<Itinerary, LineConditions, Clock, IDriver> Driver
)
{
    public static Strategies Traffic { get; } =
        new(
            (network, clock, observer) => new BlockSignalling(network, clock, observer),
            (itinerary, line, clock) => new Driver(itinerary, line, clock)
        );

    public static Strategies Alone { get; } = Traffic with { Signalling = (_, _, observer) => new OpenLine(observer) };
}
