using System.Numerics;

namespace RailwaySim.Studies;

/// <summary>
/// Counts whole seconds in buckets: exactly up to a minute either side of zero, and beyond that to within 1.6 %.
/// Its size follows the range of the values, never their number.
/// </summary>
internal struct Histogram
{
    private const int Precision = 5;

    /// <summary>The range grows by so many more than it must, so that it seldom has to.</summary>
    private const int SpareBuckets = 8;

    private int[]? counts;
    private int first;

    public void Add(double seconds)
    {
        int bucket = BucketOf((long)Math.Round(seconds));
        if (counts is null || bucket < first || bucket >= first + counts.Length)
        {
            int low = counts is null ? bucket : Math.Min(first, bucket - SpareBuckets);
            int high = counts is null ? bucket : Math.Max(first + counts.Length - 1, bucket + SpareBuckets);
            int[] wider = new int[high - low + 1];
            counts?.CopyTo(wider, first - low);
            counts = wider;
            first = low;
        }

        counts[bucket - first]++;
    }

    public readonly IEnumerable<(double Seconds, int Count)> Buckets()
    {
        int offset = first;
        return (counts ?? [])
            .Select((count, index) => (Seconds: MiddleOf(offset + index), Count: count))
            .Where(bucket => bucket.Count > 0);
    }

    /// <summary>The least value that this share of the values does not exceed.</summary>
    public readonly double Quantile(double share)
    {
        double missing = Math.Ceiling(share * Buckets().Sum(bucket => (long)bucket.Count));
        foreach ((double seconds, int count) in Buckets())
        {
            missing -= count;
            if (missing <= 0)
            {
                return seconds;
            }
        }

        return 0;
    }

    private static int BucketOf(long value)
    {
        int shift = Math.Max(0, BitOperations.Log2((ulong)Math.Abs(value)) - Precision);
        return Math.Sign(value) * ((shift << Precision) + (int)(Math.Abs(value) >> shift));
    }

    private static double MiddleOf(int bucket)
    {
        int shift = Math.Max(0, (Math.Abs(bucket) >> Precision) - 1);
        return Math.Sign(bucket) * (((long)(Math.Abs(bucket) - (shift << Precision)) << shift) + (((1L << shift) - 1) / 2.0));
    }
}
