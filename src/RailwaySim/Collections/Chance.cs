namespace RailwaySim.Collections;

/// <summary>
/// A stream of random numbers (SplitMix64). The project owns it because System.Random may change between runtimes.
/// A stream splits into independent ones by purpose, so that a draw for one purpose never moves another.
/// </summary>
internal struct Chance(ulong seed)
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong state = seed;

    /// <summary>A stream seeded with this goes on from here.</summary>
    public readonly ulong State => state;

    public readonly Chance For(long purpose) => new(Mix(Mix(state + GoldenGamma) + (ulong)purpose));

    public readonly Chance For(string purpose)
    {
        Chance stream = For(purpose.Length);
        foreach (char letter in purpose)
        {
            stream = stream.For(letter);
        }

        return stream;
    }

    public ulong Next() => Mix(state += GoldenGamma);

    /// <summary>From 0 up to, but never, 1.</summary>
    public double NextDouble() => (Next() >> 11) * (1.0 / (1UL << 53));

    public int NextBelow(int count) => (int)(NextDouble() * count);

    public double NextExponential(double mean) => -mean * Math.Log(1 - NextDouble());

    /// <summary>A standard normal draw, by the method of Box and Muller.</summary>
    public double NextNormal() => Math.Sqrt(NextExponential(2)) * Math.Cos(2 * Math.PI * NextDouble());

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
