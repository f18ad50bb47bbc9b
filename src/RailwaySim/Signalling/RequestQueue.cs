using System.Runtime.InteropServices;
using RailwaySim.Track;

namespace RailwaySim.Signalling;

/// <summary>
/// Keeps requests in order. A refused request sleeps in the lists of the places that stood in its way,
/// and falls due again only when one of them changes.
/// </summary>
internal sealed class RequestQueue(Network network)
{
    private readonly List<Request>?[] waiting = new List<Request>[network.Nodes.Count + network.Rails.Count];
    private readonly int firstRail = network.Nodes.Count;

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

    /// <summary>An overdue request that outranks this one and wants a place.</summary>
    public Request? OverdueFor(Request request, Place place, bool fromA) =>
        waiting[IndexOf(place)]?.Find(other => other.IsOverdue && Competes(other, place, fromA) && other.Outranks(request));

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

    private int IndexOf(Place place) => place.Rail is { } rail ? firstRail + rail.Index : place.Node!.Index;

    private void MakeAllDue(List<Request>? requests)
    {
        // Backwards, because the longest waiting come first in these lists and last in the due list.
        for (int place = (requests?.Count ?? 0) - 1; place >= 0; place--)
        {
            MakeDue(requests![place]);
        }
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
}
