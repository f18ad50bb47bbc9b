using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

// The times that a signalling system adds between two trains. A train asks for a step at its warning point. The signaller knows
// from the plan that it is coming, so the route has been set in time if the track has been free for long enough.
internal sealed partial class PlanSignaller
{
    /// <summary>For a train whose turn it is: what it waits for while its track is still being released or set.</summary>
    private Obstruction? AwaitSetup(Authority train, RecentReleases releases)
    {
        SignallingSystem system = train.Path.Signalling;
        ReservationId own = LastFreedOfNextStep(train.TrainIndex);
        Release? last = own.Exists ? releases[plan.ResourceOf(own)] : null;
        PlanTime cleared = last?.At ?? PlanTime.Past;
        bool hasJustAsked = train.AskedAt == Now;
        if (hasJustAsked && cleared + plan.Separation <= Now)
        {
            return null;
        }

        // A driver who waits for a signal sees it clear at once, so the sighting time is not waited for.
        PlanTime earliest = train.RouteSetAt ?? Now + (hasJustAsked ? Context.Clock.Timestep : system.Setup);
        train.RouteSetAt = PlanTime.Max(earliest, cleared + system.Release + system.Setup);
        if (train.RouteSetAt <= Now)
        {
            return null;
        }

        return last is { } release ? explainer.ExplainRelease(own, release) : Obstruction.Closure(train.Path, train.Granted);
    }

    private bool IsBeingSet(ReservationId id) =>
        Context.Trains[plan.TrainOf(id)] is { IsAsking: true, RouteSetAt: not null } train
        && plan.HoldOf(id).Step == train.Granted;

    /// <summary>The reservation of a train's next step whose resource another train has freed last; or none.</summary>
    private ReservationId LastFreedOfNextStep(int train)
    {
        ref readonly PlannedTrain planned = ref plan[train];
        ReservationId found = ReservationId.None;
        PlanTime latest = PlanTime.Past;
        for (int hold = planned.Path.HoldsBefore(planned.Granted); hold < planned.Path.HoldsBefore(planned.Granted + 1); hold++)
        {
            ReservationId own = planned.ReservationOf(hold);
            if (plan.FreeAfterRelease(own) > latest)
            {
                latest = plan.FreeAfterRelease(own);
                found = own;
            }
        }

        return found;
    }

    /// <summary>For each train, what it has freed that is not yet free for others.</summary>
    private ILookup<int, ReleaseState> SaveReleases() =>
        (plan.Releases?.PendingAt(Now) ?? []).ToLookup(resource => plan.Releases![resource]!.Value.Train, StateOfRelease);

    private ReleaseState StateOfRelease(ResourceId resource)
    {
        Release release = plan.Releases![resource]!.Value;
        TrainPath path = plan[release.Train].Path;
        Hold hold = path.Holds[release.Hold];
        int numberInStep = release.Hold - path.HoldsBefore(hold.Step);
        return new ReleaseState(hold.Step, numberInStep, resource.Index - hold.Resource.Index, release.At);
    }

    /// <summary>A hold that an edit of the track has done away with is left out.</summary>
    private void RestoreReleases(int train, List<ReleaseState> releases)
    {
        TrainPath path = plan[train].Path;
        foreach (ReleaseState release in releases)
        {
            int index = path.HoldsBefore(release.Step) + release.Hold;
            if (index < path.HoldsBefore(release.Step + 1) && path.Holds[index] is { Resource.Exists: true } hold)
            {
                plan.Releases?[hold.Resource.Unit(Math.Min(release.Unit, hold.Units - 1))] = new Release(
                    train,
                    index,
                    release.At
                );
            }
        }
    }
}
