using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Engine.Ticking;

/// <summary>
/// The one loop that moves every kind of railway. It visits only the ticks in which something is decided. In each of them the
/// world changes first, then the trains that are due move, release and ask, and then the signaller answers. So the order in
/// which trains are woken decides nothing.
/// </summary>
internal abstract class TickLoop
{
    protected TickLoop(SimTime timestep, Tick start)
    {
        Clock = new Clock(timestep) { Now = start };
        WakeQueue = new WakeQueue(Clock);
    }

    public Clock Clock { get; }

    public WakeQueue WakeQueue { get; }

    /// <summary>How many times a train has been woken: the measure of a run's work.</summary>
    public long Wakes { get; private set; }

    /// <summary>Runs the ticks before <paramref name="tick"/>, or until the run is over.</summary>
    /// <param name="mostTicks">
    /// Returns after so many ticks in which something happened, so that a caller can stay responsive.
    /// </param>
    public void RunTo(Tick tick, long mostTicks = long.MaxValue)
    {
        for (; Clock.Now < tick && mostTicks > 0 && NextBusyTick() is { } next; mostTicks--)
        {
            if (next >= Tick.Min(tick, Clock.Horizon))
            {
                Clock.Now = Tick.Min(tick, Clock.Horizon);
                return;
            }

            Clock.Now = next;
            RunTick();
            Clock.Now++;
        }
    }

    /// <summary>The first tick from now on in which something happens, which may be never; null if the run is over.</summary>
    protected abstract Tick? NextBusyTick();

    /// <summary>Does what is due by the clock alone, such as a disruption's start or a new train's appearance.</summary>
    protected abstract void ChangeTheWorld();

    protected abstract void Wake(int train);

    /// <summary>Has the signaller serve requests until one is granted.</summary>
    /// <returns>Whether one was.</returns>
    protected abstract bool GrantNext();

    private void RunTick()
    {
        ChangeTheWorld();
        for (int train = WakeQueue.TakeDue(); train >= 0; train = WakeQueue.TakeDue())
        {
            Wakes++;
            Wake(train);
        }

        while (GrantNext()) { }
    }
}
