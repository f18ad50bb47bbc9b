using RailwaySim.Disruptions;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Signalling.Saving;
using RailwaySim.Units;

namespace RailwaySim.Engine.Journeys;

/// <summary>What has held one train up so far. A wait lasts from a refusal to the grant, braking included.</summary>
internal interface IReadOnlyTally
{
    Obstruction? WaitsFor { get; }

    int Blockages { get; }

    /// <summary>Not counting the time since <see cref="WaitsFor"/> last changed.</summary>
    long WaitTicks { get; }

    Obstruction? LongestWait { get; }

    long LongestWaitTicks { get; }

    IReadOnlyList<Cause> Causes { get; }

    TallyState Save();
}

/// <summary>Only its own train adds to a tally.</summary>
internal sealed class Tally : IReadOnlyTally
{
    private const int MostSearched = 16;

    private List<Cause>? causes;

    // The same, once they are too many to search.
    private HashSet<Cause>? many;
    private Tick since;
    private bool isCounted;
    private Obstruction? latest;
    private long latestTicks;

    /// <summary>Shared by all the trains that nothing has held up.</summary>
    public static IReadOnlyTally Empty { get; } = new Tally();

    public Obstruction? WaitsFor { get; private set; }

    public int Blockages { get; private set; }

    public long WaitTicks { get; private set; }

    public Obstruction? LongestWait { get; private set; }

    public long LongestWaitTicks { get; private set; }

    public IReadOnlyList<Cause> Causes => causes ?? (IReadOnlyList<Cause>)[];

    public static Tally From(TallyState state, IReadOnlyList<Authority> trains) =>
        new()
        {
            WaitsFor = state.WaitsFor?.Among(trains),
            since = state.Since,
            isCounted = state.IsCounted,
            Blockages = state.Blockages,
            WaitTicks = state.WaitTicks,
            LongestWait = state.LongestWait?.Among(trains),
            LongestWaitTicks = state.LongestWaitTicks,
            latest = state.LatestWait?.Among(trains),
            latestTicks = state.LatestWaitTicks,
            causes = [.. state.Causes],
        };

    public TallyState Save() =>
        new(
            ObstructionState.Of(WaitsFor),
            since,
            isCounted,
            Blockages,
            WaitTicks,
            ObstructionState.Of(LongestWait),
            LongestWaitTicks,
            ObstructionState.Of(latest),
            latestTicks,
            [.. Causes]
        );

    /// <returns>Whether the cause is new to the train.</returns>
    public bool Add(Cause cause)
    {
        causes ??= [];
        many ??= causes.Count > MostSearched ? [.. causes] : null;
        bool isNew = many?.Add(cause) ?? !causes.Contains(cause);
        if (isNew)
        {
            causes.Add(cause);
        }

        return isNew;
    }

    public void WaitFor(Obstruction? obstruction, Tick now)
    {
        // A refusal that is made good within its tick is no blockage.
        if (WaitsFor is not null && now > since)
        {
            Blockages += isCounted ? 0 : 1;
            isCounted = true;
            WaitTicks += now - since;

            // Following one train block after block over a rail is one wait to the user.
            latestTicks = (IsSameWait(WaitsFor.Value, latest) ? latestTicks : 0) + (now - since);
            latest = WaitsFor;
            if (latestTicks > LongestWaitTicks)
            {
                LongestWait = latest;
                LongestWaitTicks = latestTicks;
            }
        }

        isCounted &= obstruction is not null;
        WaitsFor = obstruction;
        since = now;
    }

    /// <summary>The other train goes by its number, because a reload may replace one that has not started.</summary>
    private static bool IsSameWait(Obstruction wait, Obstruction? before) =>
        before is { } known && wait.Other?.TrainIndex == known.Other?.TrainIndex && wait with { Other = known.Other } == known;
}
