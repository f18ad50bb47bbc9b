using RailwaySim.Disruptions;
using RailwaySim.Signalling;

namespace RailwaySim.Engine;

/// <summary>What has held one train up so far. A wait lasts from a refusal to the grant, braking included.</summary>
internal struct Tally
{
    private List<Cause>? causes;
    private long since;
    private bool isCounted;

    public Obstruction? WaitsFor { get; private set; }

    public int Blockages { get; private set; }

    /// <summary>Not counting the time since <see cref="WaitsFor"/> last changed.</summary>
    public long WaitTicks { get; private set; }

    public Obstruction? LongestWait { get; private set; }

    public long LongestWaitTicks { get; private set; }

    public readonly IReadOnlyList<Cause> Causes => causes ?? (IReadOnlyList<Cause>)[];

    /// <returns>Whether the cause is new to the train.</returns>
    public bool Add(Cause cause)
    {
        bool isNew = !(causes ??= []).Contains(cause);
        if (isNew)
        {
            causes.Add(cause);
        }

        return isNew;
    }

    public void WaitFor(Obstruction? obstruction, long now)
    {
        // A refusal that is made good within its tick is no blockage.
        if (WaitsFor is not null && now > since)
        {
            Blockages += isCounted ? 0 : 1;
            isCounted = true;
            WaitTicks += now - since;
            if (now - since > LongestWaitTicks)
            {
                (LongestWait, LongestWaitTicks) = (WaitsFor, now - since);
            }
        }

        isCounted &= obstruction is not null;
        (WaitsFor, since) = (obstruction, now);
    }
}
