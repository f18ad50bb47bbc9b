using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// Keeps requests in order. A refused request sleeps in the lists of the places that stood in its way,
/// and falls due again only when one of them changes.
/// </summary>
internal sealed class RequestQueue(Network network)
{
    private Table<List<Request>?> waiting = new(2 * Math.Max(network.Nodes.Count, network.Rails.Count));

    // The best request comes last.
    private readonly List<Request> due = [];

    /// <summary>Lets callers skip the search for overdue requests.</summary>
    public int OverdueCount { get; private set; }

    public int AwaitingTurnCount { get; private set; }

    public void AwaitTurn(Request request)
    {
        AwaitingTurnCount += request.AwaitsTurn ? 0 : 1;
        request.AwaitsTurn = true;
    }

    public void Add(Request request, long now)
    {
        (request.IsOpen, request.Since, request.PassedOver, request.YieldsUntil) = (true, now, 0, 0);
        MakeDue(request);
    }

    public void Remove(Request request)
    {
        if (request.IsDue)
        {
            due.Remove(request);
        }

        (request.IsOpen, request.IsDue) = (false, false);
        StopWaiting(request);
        OverdueCount -= request.IsOverdue ? 1 : 0;
    }

    public void MakeDue(Request request)
    {
        if (request.IsDue)
        {
            return;
        }

        request.IsDue = true;
        int place = due.Count;
        while (place > 0 && due[place - 1].Outranks(request))
        {
            place--;
        }

        due.Insert(place, request);
    }

    public Request? TakeDue()
    {
        if (due.Count == 0)
        {
            return null;
        }

        Request request = due[^1];
        due.RemoveAt(due.Count - 1);
        request.IsDue = false;
        StopWaiting(request);
        return request;
    }

    public void Watch(Request request, Place place) => Join(request, waiting[IndexOf(place)] ??= []);

    /// <summary>Puts a request to sleep until what obstructs it changes.</summary>
    public Obstruction Wait(Request request, Obstruction obstruction)
    {
        Watch(request, obstruction.Place);
        return obstruction;
    }

    /// <summary>The same for a place that later trains might take first.</summary>
    public Obstruction Compete(Request request, Obstruction obstruction)
    {
        Authority train = request.Train;
        int leg = obstruction.Place.Rail is { } rail ? Array.IndexOf(train.Route.Rails, rail, Math.Max(0, train.Leg)) : -1;
        (request.Wanted, request.WantsFromA) = (obstruction.Place, leg >= 0 && train.Route.RunsFromA(leg));
        return Wait(request, obstruction);
    }

    public void StopWaiting(Request request)
    {
        AwaitingTurnCount -= request.AwaitsTurn ? 1 : 0;
        request.AwaitsTurn = false;
        foreach (List<Request> list in request.Watching)
        {
            list.Remove(request);
        }

        request.Watching.Clear();
        request.Wanted = default;
        MakeAllDue(request.Deferring);
    }

    public static void Defer(Request request, Request to) => Join(request, to.Deferring);

    public void Notify(Place place) => MakeAllDue(waiting[IndexOf(place)]);

    /// <summary>Counts a grant against the earlier requests that want the same place.</summary>
    public void PassOver(Request granted, Place place, bool fromA)
    {
        foreach (Request other in CollectionsMarshal.AsSpan(waiting[IndexOf(place)]))
        {
            if (other.Since < granted.Since && Competes(other, place, fromA) && ++other.PassedOver == Request.Patience)
            {
                OverdueCount++;
                if (other.IsDue)
                {
                    due.Remove(other);
                    other.IsDue = false;
                    MakeDue(other);
                }
            }
        }
    }

    /// <summary>The first in rank of the overdue requests that want a place, if it outranks this one.</summary>
    public Request? OverdueFor(Request request, Place place, bool fromA)
    {
        Request best = request;
        foreach (Request other in CollectionsMarshal.AsSpan(waiting[IndexOf(place)]))
        {
            best = other.IsOverdue && Competes(other, place, fromA) && other.Outranks(best) ? other : best;
        }

        return best == request ? null : best;
    }

    public List<RequestState> Save(IReadOnlyList<Authority> trains)
    {
        ILookup<Request, Place> watches = network.Nodes
            .Select(Place.Of)
            .Concat(network.Rails.Select(Place.Of))
            .SelectMany(place => (waiting[IndexOf(place)] ?? []).Select(request => (request, place)))
            .Distinct()
            .ToLookup(watch => watch.request, watch => watch.place);
        return
        [
            .. trains
                .Select(train => train.Request)
                .Where(request => request.IsOpen)
                .Select(request => new RequestState(
                    request.Train.TrainIndex,
                    request.Since,
                    request.PassedOver,
                    request.IsDue,
                    request.AwaitsTurn,
                    request.Wanted,
                    request.WantsFromA,
                    request.YieldsUntil,
                    [.. watches[request]],
                    [.. request.Deferring.Select(other => other.Train.TrainIndex).Order()]
                )),
        ];
    }

    public void Restore(RequestState state, IReadOnlyList<Authority> trains)
    {
        Request request = trains[state.Train].Request;
        request.IsOpen = true;
        request.Since = state.Since;
        request.PassedOver = state.PassedOver;
        request.YieldsUntil = state.YieldsUntil;
        (request.Wanted, request.WantsFromA, request.AwaitsTurn) = (state.Wanted, state.WantsFromA, state.AwaitsTurn);
        OverdueCount += request.IsOverdue ? 1 : 0;
        AwaitingTurnCount += request.AwaitsTurn ? 1 : 0;
        state.Watches.ForEach(place => Watch(request, place));
        state.Deferring.ForEach(other => Defer(trains[other].Request, request));
        if (state.IsDue)
        {
            MakeDue(request);
        }
    }

    private static bool Competes(Request other, Place place, bool fromA) =>
        other.Wanted == place && (place.Rail is null || place.Rail.Tracks == 1 || other.WantsFromA == fromA);

    private static void Join(Request request, List<Request> list)
    {
        if (list.Count == 0 || list[^1] != request)
        {
            list.Add(request);
            request.Watching.Add(list);
        }
    }

    private static int IndexOf(Place place) => place.Rail is { } rail ? (2 * rail.Index) + 1 : 2 * place.Node!.Index;

    private void MakeAllDue(List<Request>? requests)
    {
        // Backwards, because the longest waiting come first in these lists and last in the due list.
        for (int place = (requests?.Count ?? 0) - 1; place >= 0; place--)
        {
            MakeDue(requests![place]);
        }
    }
}
