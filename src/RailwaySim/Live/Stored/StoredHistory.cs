using System.Diagnostics.CodeAnalysis;
using RailwaySim.Disruptions;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

/// <summary>All that has happened so far, from which the outputs are made. It is the same in every version.</summary>
internal sealed record StoredHistory(List<StoredLog> Trains, List<Disruption> Disruptions)
{
    public static StoredHistory Of(History history) => new(history.Trains.ConvertAll(StoredLog.Of), history.Disruptions);

    public History ToHistory() => new(Trains.ConvertAll(log => log.ToHistory()), Disruptions);
}

/// <summary>Movements and tenures are stored as rows of numbers, by <see cref="Formats.Stored.Rows"/>.</summary>
internal sealed record StoredLog(
    List<Movement> Movements,
    List<Tenure> Tenures,
    List<StoredWait> Waits,
    List<StoredStrike> Strikes
)
{
    public static StoredLog Of(TrainHistory past) =>
        new(
            past.Movements,
            past.Tenures,
            past.Waits.ConvertAll(wait => new StoredWait(StoredObstruction.Of(wait.Obstruction), wait.From, wait.To)),
            past.Strikes.ConvertAll(strike => new StoredStrike(strike.Cause, strike.Tick))
        );

    public TrainHistory ToHistory() =>
        new(
            Movements,
            Tenures,
            Waits.ConvertAll(wait => new PastWait(wait.Obstruction.ToState(), wait.From, wait.To)),
            Strikes.ConvertAll(strike => new Strike(strike.Cause, strike.Tick))
        );
}

internal sealed record StoredWait(StoredObstruction Obstruction, Tick From, Tick To);

internal sealed record StoredStrike(Cause Cause, Tick Tick);

/// <param name="Other">The index of the train that is waited for.</param>
internal sealed record StoredObstruction(WaitReason Reason, StoredPlace Place, int? Other, string? Signal = null)
{
    [return: NotNullIfNotNull(nameof(state))]
    public static StoredObstruction? Of(ObstructionState? state) =>
        state is null ? null : new(state.Reason, new StoredPlace(state.Place.Node, state.Place.Rail), state.Other, state.Signal);

    public ObstructionState ToState() => new(Reason, new Place(Place.Node, Place.Rail), Other, Signal);
}

internal sealed record StoredPlace(Node? Node, Rail? Rail);
