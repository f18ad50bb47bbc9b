using RailwaySim.Collections;
using RailwaySim.Units;

namespace RailwaySim.Motion.Forces;

/// <summary>
/// The speeds of a train under full power, tick by tick from one speed on, where its gain depends on its speed and so has no
/// closed form. Each entry is the Euler step from the one before, so a train that follows the table runs as if it woke at every
/// tick. The speeds only rise or only fall. The table grows on demand, and an entry never changes.
/// </summary>
internal sealed class SpeedTable
{
    /// <summary>Near its balancing speed a train gains next to nothing for hours.</summary>
    private const int MostTicks = 2048;

    private readonly Func<TickSpeed, TickRate> gainAt;
    private readonly TickRate firstGain;
    private Entry[] entries = new Entry[32];
    private bool isComplete;

    public SpeedTable(TickSpeed start, Func<TickSpeed, TickRate> gainAt)
    {
        this.gainAt = gainAt;
        firstGain = gainAt(start);
        entries[0] = new Entry(start, default);
    }

    /// <summary>The table that has these gains, tick by tick, and no more.</summary>
    public SpeedTable(TickSpeed start, IEnumerable<TickRate> gains)
        : this(start, _ => default)
    {
        foreach (TickRate gain in gains)
        {
            Append(SpeedAfter(Ticks) + gain);
        }

        isComplete = true;
    }

    /// <summary>How many ticks have been worked out.</summary>
    public int Ticks { get; private set; }

    public TickSpeed SpeedAfter(long ticks) => entries[ticks].Speed;

    /// <summary>The sum of the speeds after 1 to so many ticks.</summary>
    public Length DistanceOver(long ticks) => entries[ticks].Distance;

    /// <summary>The first tick at which the train has a speed or has run a distance; or else the table's last.</summary>
    public int TicksUntil(TickSpeed ceiling, Length distance)
    {
        var goal = new Entry(ceiling, distance);
        while (!isComplete && (Ticks == 0 || entries[Ticks].FallsShortOf(goal)))
        {
            AddTick();
        }

        int before = SortedSpans.CountBefore(entries.AsSpan(1, Ticks), goal, static (entry, goal) => entry.FallsShortOf(goal));
        return Math.Min(before + 1, Ticks);
    }

    private void AddTick()
    {
        TickRate gain = gainAt(SpeedAfter(Ticks));
        TickSpeed speed = SpeedAfter(Ticks) + gain;

        // A driver has checked only the first loss against the brakes, so no later one may be greater.
        bool goesOnAlike = firstGain.IsGain ? gain.IsGain : gain.IsLoss && gain.Nanometres >= firstGain.Nanometres;
        isComplete = !goesOnAlike || speed.IsZero || Ticks == MostTicks;
        if (!isComplete)
        {
            Append(speed);
        }
    }

    private void Append(TickSpeed speed)
    {
        Entry last = entries[Ticks];
        Ticks++;
        if (Ticks == entries.Length)
        {
            Array.Resize(ref entries, 2 * Ticks);
        }

        entries[Ticks] = new Entry(speed, new Length(last.Distance.Nanometres + speed.Nanometres));
    }

    private readonly record struct Entry(TickSpeed Speed, Length Distance)
    {
        public bool FallsShortOf(Entry goal) => Speed < goal.Speed && Distance < goal.Distance;
    }
}
