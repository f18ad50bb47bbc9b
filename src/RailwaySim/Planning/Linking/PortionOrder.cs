using RailwaySim.Paths;
using RailwaySim.Trains;

namespace RailwaySim.Planning.Linking;

/// <summary>
/// Keeps the portions at one platform out of each other's way. They come and go in the order of their turnaround, so each must
/// stop short of those before it, and none may stand in the way of one that leaves before it.
/// </summary>
internal sealed class PortionOrder(ITrackModel model, Plan plan)
{
    /// <summary>Whether a train may start or end with a step of a path, given the paths of the other portions.</summary>
    public bool Allows(int train, TrainPath path, int step)
    {
        Turnaround? start = step == 0 ? plan[train].TurnaroundAtOrigin : null;
        Turnaround? end = step == path.LastStep ? plan[train].TurnaroundAtDestination : null;
        return (start is not { Leaving.Count: > 1 } || CanStart(train, path, start))
            && (end is not { Arriving.Count: > 1 } || CanEnd(train, path, end));
    }

    private bool CanStart(int train, TrainPath path, Turnaround turnaround)
    {
        int rank = turnaround.Leaving.IndexOf(train);
        foreach ((int otherRank, int index) in turnaround.Leaving.Index())
        {
            ref readonly PlannedTrain other = ref plan[index];
            if (index == train || other.StartsStabled || other is { IsPlanned: false, Granted: 0 })
            {
                continue;
            }

            bool isOtherFirst = otherRank < rank || other.Granted > 0;
            if (!(isOtherFirst ? CanLeaveInOrder(other.Path, path, turnaround) : CanLeaveInOrder(path, other.Path, turnaround)))
            {
                return false;
            }
        }

        return true;
    }

    private bool CanLeaveInOrder(TrainPath first, TrainPath second, Turnaround turnaround)
    {
        List<int> vehicles = turnaround.Arriving.FindAll(vehicle => plan[vehicle] is { IsPlanned: true, EndsStabled: false });
        return model.CanLeaveBefore(first, second)
            && (vehicles.Count == 0 || vehicles.Exists(vehicle => model.KeepsTrackUnder(plan[vehicle].Path, second)));
    }

    private bool CanEnd(int train, TrainPath path, Turnaround turnaround)
    {
        int rank = turnaround.Arriving.IndexOf(train);
        foreach ((int otherRank, int index) in turnaround.Arriving.Index())
        {
            ref readonly PlannedTrain other = ref plan[index];
            if (index == train || other.EndsStabled || other is { IsPlanned: false, LeftAt: not null })
            {
                continue;
            }

            // A train that was not in the plan may find that a later portion has taken the platform meanwhile.
            bool isOtherFirst = otherRank < rank || (plan[train].Granted == 0 && HasPlatform(in other));
            bool fits =
                !other.IsPlanned ? model.IsPlaceToJoin(path, other.Schedule.Itinerary)
                : isOtherFirst ? model.CanStopBehind(other.Path, path)
                : model.CanStopBehind(path, other.Path);
            if (!fits)
            {
                return false;
            }
        }

        return true;
    }

    private static bool HasPlatform(in PlannedTrain train)
    {
        foreach (ref readonly Hold hold in train.Path.Holds.AsSpan(0, train.Path.HoldsBefore(train.Granted)))
        {
            if (train.Path.IsKeptOnArrival(in hold))
            {
                return true;
            }
        }

        return false;
    }
}
