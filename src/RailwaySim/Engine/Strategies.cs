using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Signalling;

namespace RailwaySim.Engine;

/// <summary>The two parts of a run that can be exchanged.</summary>
/// <param name="Signaller">Null for the signaller that keeps a plan.</param>
/// <param name="Driver">Null for the usual driver. Any other is never skipped: it drives each train all the way.</param>
internal sealed record Strategies(
    Func<SignallerContext, Signaller>? Signaller,
    Func<TrainPath, LineConditions, Clock, IDriver>? Driver
)
{
    public static Strategies Traffic { get; } = new(Signaller: null, Driver: null);

    public static Strategies Alone { get; } = Traffic with { Signaller = context => new OpenLine(context) };
}
