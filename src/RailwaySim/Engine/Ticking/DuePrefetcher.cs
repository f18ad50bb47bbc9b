using RailwaySim.Collections;
using RailwaySim.Engine.Journeys;
using RailwaySim.Signalling;

namespace RailwaySim.Engine.Ticking;

/// <summary>
/// Has the cache fetch what the trains that are due in a tick will read. With thousands under way, each has left the cache since
/// it last woke, and would wait for one pointer after another. Fetching a level of pointers for all of them at once takes little
/// longer than for one. It changes nothing.
/// </summary>
internal sealed class DuePrefetcher(WakeQueue queue, List<Train> trains, Railway railway)
{
    /// <summary>Fewer trains under way stay in the cache, and fetching them only costs time.</summary>
    public const int LeastTrains = 1000;

    private const int CacheLinesOfATrain = 5;
    private const int CacheLinesOfAnAuthority = 3;

    private readonly List<int> due = [];

    public void Run()
    {
        queue.PeekDue(due);
        List<Authority> authorities = railway.Authorities;
        Signaller signaller = railway.Signaller;
        foreach (int train in due)
        {
            Prefetch.Object(trains[train], CacheLinesOfATrain);
            Prefetch.Object(authorities[train], CacheLinesOfAnAuthority);
            signaller.PrefetchEntryOf(train);
        }

        foreach (int train in due)
        {
            authorities[train].PrefetchParts();
        }

        foreach (int train in due)
        {
            authorities[train].PrefetchPresentStep();
        }

        foreach (int train in due)
        {
            signaller.PrefetchTurnsOf(authorities[train]);
        }
    }
}
