using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>The ticks from one to another, both included.</summary>
internal readonly record struct TickRange(Tick First, Tick Last);

/// <summary>A set of ticks, as rising ranges with gaps between them. It never changes.</summary>
internal sealed class TickSet
{
    private readonly List<TickRange> ranges;

    private TickSet(List<TickRange> ranges) => this.ranges = ranges;

    public static TickSet Empty { get; } = new([]);

    public IReadOnlyList<TickRange> Ranges => ranges;

    public bool IsEmpty => ranges.Count == 0;

    public Tick First => ranges[0].First;

    public Tick Last => ranges[^1].Last;

    /// <param name="ranges">In the order of their first ticks. They may overlap, or be empty.</param>
    public static TickSet Of(params List<TickRange> ranges)
    {
        List<TickRange> joined = new(ranges.Count);
        foreach (TickRange range in ranges)
        {
            if (range.First > range.Last)
            {
                continue;
            }

            if (joined.Count > 0 && range.First <= joined[^1].Last + 1)
            {
                joined[^1] = joined[^1] with { Last = Tick.Max(joined[^1].Last, range.Last) };
            }
            else
            {
                joined.Add(range);
            }
        }

        return new TickSet(joined);
    }

    public bool Contains(Tick tick) => LastBy(tick) == tick;

    /// <summary>Its last tick that is no later than one, if it has any.</summary>
    public Tick? LastBy(Tick tick) =>
        ranges.FindLastIndex(range => range.First <= tick) is >= 0 and int index ? Tick.Min(ranges[index].Last, tick) : null;

    public TickSet Later(long ticks) =>
        ticks == 0 ? this : new(ranges.ConvertAll(range => new TickRange(range.First + ticks, range.Last + ticks)));

    public TickSet UpTo(Tick last) => IsEmpty || Last <= last ? this : Without([new TickRange(last + 1, Last)]);

    public TickSet With(TickSet other)
    {
        if (IsEmpty || other.IsEmpty)
        {
            return IsEmpty ? other : this;
        }

        List<TickRange> both = new(ranges.Count + other.ranges.Count);
        int next = 0;
        foreach (TickRange range in ranges)
        {
            while (next < other.ranges.Count && other.ranges[next].First < range.First)
            {
                both.Add(other.ranges[next++]);
            }

            both.Add(range);
        }

        both.AddRange(other.ranges[next..]);
        return Of(both);
    }

    /// <param name="barred">Their first ticks rise, and so do their last. They may overlap.</param>
    public TickSet Without(List<TickRange> barred)
    {
        if (barred.Count == 0)
        {
            return this;
        }

        List<TickRange> left = [];
        int next = 0;
        foreach (TickRange range in ranges)
        {
            while (next < barred.Count && barred[next].Last < range.First)
            {
                next++;
            }

            Tick first = range.First;
            for (int index = next; index < barred.Count && barred[index].First <= range.Last; index++)
            {
                if (barred[index].First <= barred[index].Last)
                {
                    left.Add(new TickRange(first, barred[index].First - 1));
                    first = Tick.Max(first, barred[index].Last + 1);
                }
            }

            left.Add(new TickRange(first, range.Last));
        }

        return Of(left);
    }
}
