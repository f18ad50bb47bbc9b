using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Gtfs.OnTrack;

/// <summary>A train's run along one track, from a position to another. They are in the order in which it passes them.</summary>
internal readonly record struct TrackRun(EditableTrack Track, double From, double To)
{
    public double Metres => Math.Abs(To - From);

    public bool IsUp => To > From;
}

/// <summary>One call of a trip at a place on the track, with the way there.</summary>
/// <param name="Index">The number of the call in its trip.</param>
/// <param name="Towards">The direction in which the train arrives, or leaves if this is its first call.</param>
/// <param name="Cost">In seconds, of all the trip so far.</param>
internal sealed record LaidCall(int Index, StopPlace Place, EditableEnd Towards, double Cost)
{
    public LaidCall? Before { get; init; }

    /// <summary>From the call before.</summary>
    public List<TrackRun> Way { get; init; } = [];

    /// <summary>The calls that lead to this one, and itself.</summary>
    public List<LaidCall> Journey()
    {
        List<LaidCall> calls = [];
        for (LaidCall? call = this; call is not null; call = call.Before)
        {
            calls.Add(call);
        }

        calls.Reverse();
        return calls;
    }
}

/// <summary>A train, and where each of its calls is on the track. Trains that call alike share the list of those.</summary>
internal sealed record LaidTrain(ScheduledTrip Trip, List<LaidCall> Calls);
