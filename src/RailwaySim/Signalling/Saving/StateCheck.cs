using RailwaySim.Paths;
using RailwaySim.Planning;

namespace RailwaySim.Signalling.Saving;

/// <summary>Checks a state that comes from outside the run, so that the signaller can rely on it as it does on its own.</summary>
internal static class StateCheck
{
    /// <summary>Checks, before it is restored, that one train's way, holds and plan fit the ways that it can take.</summary>
    public static void CheckTrain(int train, SignalledTrainState state, ITrackModel model, StepGraph ways, int connections)
    {
        UnsoundStateException.Unless(
            state.Way is null || ways.Allows(state.Way),
            train,
            "takes a way that the track does not have"
        );
        TrainPath path = state.Way is null ? ways.Usual : model.Join(ways, state.Way);
        int steps = path.Steps.Length;
        bool asksBeyondEnd = state.Granted == steps && state.AskedAt is not null;
        UnsoundStateException.Unless(state.Granted >= 0 && state.Granted <= steps && !asksBeyondEnd, train, "is beyond its way");
        foreach (HeldState held in state.Held)
        {
            bool isFreedInTime = held.FreedAt <= held.ClearAt + path.Signalling.Overlap;
            bool fits = held.Step >= 0 && held.Step < state.Granted && isFreedInTime && HasHold(path, held);
            UnsoundStateException.Unless(fits, train, "holds track that it has not been granted");
        }

        foreach (ReleaseState release in state.Releases)
        {
            bool fits = release is { Step: >= 0, Hold: >= 0, Unit: >= 0 } && release.Step < state.Granted;
            UnsoundStateException.Unless(fits, train, "has freed track that it has not been granted");
        }

        UnsoundStateException.Unless((state.Connections?.Length ?? connections) == connections, train, "has other connections");
        if (state.Planned is not { } planned)
        {
            return;
        }

        UnsoundStateException.Unless(
            planned.Times.Length == steps
                && planned.Units.Length == steps
                && Array.TrueForAll(planned.Times, time => time > PlanTime.Past && time < PlanTime.End)
                && Array.TrueForAll(path.Holds, hold => !hold.IsPool || (uint)planned.Units[hold.Step] < hold.Units),
            train,
            "has a plan that does not fit its way"
        );
    }

    /// <summary>Checks the invariant of a <see cref="Plan"/>, which proves that it has no cycle.</summary>
    public static void CheckOrder(Plan plan)
    {
        for (int train = 0; train < plan.TrainCount; train++)
        {
            for (int step = plan[train].Granted; plan[train].IsPlanned && step <= plan[train].Path.LastStep; step++)
            {
                UnsoundStateException.Unless(ComesAfterAllItWaitsFor(plan, train, step), train, "is planned before its turn");
            }
        }
    }

    private static bool HasHold(TrainPath path, HeldState held)
    {
        foreach (Hold hold in path.HoldsOf(held.Step))
        {
            if (hold.Kind == held.Kind && hold.FreedAt == held.ClearAt)
            {
                return true;
            }
        }

        return false;
    }

    private static bool ComesAfterAllItWaitsFor(Plan plan, int train, int step)
    {
        PlanTime time = plan.TimeOf(train, step);
        bool IsEarlier(int other, int itsStep) => itsStep < plan[other].Granted || plan.TimeOf(other, itsStep) < time;

        TrainPath path = plan[train].Path;
        for (int hold = path.HoldsBefore(step); hold < path.HoldsBefore(step + 1); hold++)
        {
            ReservationId own = plan[train].ReservationOf(hold);
            if (plan.Waits(own) && !IsEarlier(plan.TrainOf(plan.Before(own)), plan.HoldOf(plan.Before(own)).FreedAfter))
            {
                return false;
            }
        }

        return IsEarlier(train, step - 1);
    }
}
