using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Signalling;
using RailwaySim.Track;

namespace RailwaySim.Interlocking.Working;

/// <summary>
/// The engine's signalling by a control table. A train's route has one leg for its first berth and one for each section after it.
/// It is given a signal route at a time, and only if the trains can then still finish one after another. The first of that order can always go on, so none is stuck.
/// </summary>
internal sealed class TableSignalling(List<Trip> trips, ISignallingObserver observer) : ISignalling
{
    private readonly SignalBox box = new();
    private readonly List<List<Section>> legs = trips.ConvertAll(SectionsOf);
    private readonly List<Authority> asking = [];
    private readonly Queue<Authority> due = [];

    // For each train on the plan, the routes that it has been given.
    private readonly Dictionary<int, int> given = [];

    public static List<Section> SectionsOf(Trip trip) => [trip.Routes[0].Source.Berth, .. trip.Routes.SelectMany(route => route.Course.Stages).Select(stage => stage.Section)];

    public void Ask(Authority train)
    {
        train.Request.IsOpen = true;
        asking.Add(train);
        due.Enqueue(train);
    }

    public void Remind(Authority train) => due.Enqueue(train);

    public void Withdraw(Authority train)
    {
        train.Request.IsOpen = false;
        asking.Remove(train);
    }

    public Authority? GrantNext()
    {
        while (due.TryDequeue(out Authority? train))
        {
            if (!train.Request.IsOpen)
            {
                continue;
            }

            if (TryGrant(train))
            {
                Withdraw(train);
                return train;
            }

            observer.Refused(train, new Obstruction(WaitReason.TrainAhead, Place.Of(train.Route.Rails[train.NodeAhead]), null), Motion.Clock.Never);
        }

        return null;
    }

    public void Release(Authority train, long head)
    {
        while (train.Count > 0 && train.NextRelease <= head)
        {
            Claim claim = train.PopOldest();
            box.Vacate(legs[train.TrainIndex][claim.Index]);
            observer.Freed(train, claim);
            asking.ForEach(due.Enqueue);
        }
    }

    public void Leave(Authority train)
    {
        Release(train, long.MaxValue);
        given.Remove(train.TrainIndex);
    }

    public void SetClosure(Rail rail, Closure closure) => throw new NotSupportedException("A run under a control table has no disruptions");

    private bool TryGrant(Authority train)
    {
        (int index, int next) = (train.TrainIndex, given.GetValueOrDefault(train.TrainIndex, -1));
        List<SignalRoute> routes = trips[index].Routes;
        if ((next < 0 ? box.InTheWayOf(routes[0].Source.Berth) : box.InTheWayOf(routes[next])) is not null || !AllCanFinish(new(given) { [index] = next + 1 }))
        {
            return false;
        }

        given[index] = next + 1;
        if (next >= 0)
        {
            box.Set(routes[next]);
        }

        // The engine wakes a train for its tail, not its head, so the box counts the whole route as occupied from now.
        List<Section> sections = next < 0 ? [routes[0].Source.Berth] : routes[next].Course.Stages.ConvertAll(stage => stage.Section);
        foreach ((int place, Section section) in sections.Index())
        {
            box.Occupy(section, train.Itinerary.Service.Name, next < 0 ? null : place == 0 ? routes[next].Source : routes[next].Course.Stages[place - 1].SignalAtEnd);
            var claim = new Claim(ClaimKind.Block, train.NodeAhead);
            train.Push(claim);
            observer.Claimed(train, claim);
        }

        // This train no longer needs the berth that it is leaving, which may let another go.
        asking.ForEach(due.Enqueue);
        return true;
    }

    private bool AllCanFinish(Dictionary<int, int> progress)
    {
        while (progress.Keys.Where(HasClearWay).ToList() is { Count: > 0 } free)
        {
            free.ForEach(train => progress.Remove(train));
        }

        return progress.Count == 0;

        bool HasClearWay(int train)
        {
            HashSet<Section> berths = [.. progress.Where(other => other.Key != train).Select(other => trips[other.Key].Signals.ElementAt(other.Value).Berth)];
            return !trips[train].Routes.Skip(progress[train]).Any(route => route.PathAhead.Concat(route.Points.Select(setting => setting.Point.Section)).Any(berths.Contains));
        }
    }
}
