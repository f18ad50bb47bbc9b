namespace RailwaySim.Formats.Text;

/// <summary>Finds the name that was probably meant.</summary>
internal static class Suggestion
{
    private const int LongestName = 100;
    private const int LettersForASlip = 3;
    private const int MostSlips = 3;

    public static string? For(string typed, IEnumerable<string> known)
    {
        if (typed.Length > LongestName)
        {
            return null;
        }

        string? best = null;
        int bestDistance = Math.Clamp(typed.Length / LettersForASlip, 1, MostSlips) + 1;
        foreach (string name in known)
        {
            bool mayBeNearer = Math.Abs(name.Length - typed.Length) < bestDistance;
            int distance = mayBeNearer ? Distance(typed, name, bestDistance) : bestDistance;
            if (distance < bestDistance)
            {
                best = name;
                bestDistance = distance;
            }
        }

        return best is null ? null : $"did you mean '{best}'?";
    }

    /// <summary>
    /// Counts the edits from one text to the other. A swap of neighbours is one edit, and case does not matter. The count is
    /// exact only below <paramref name="tooFar"/>.
    /// </summary>
    private static int Distance(ReadOnlySpan<char> one, ReadOnlySpan<char> other, int tooFar)
    {
        while (!one.IsEmpty && !other.IsEmpty && AreAlike(one[0], other[0]))
        {
            one = one[1..];
            other = other[1..];
        }

        if (one.IsEmpty || other.IsEmpty || tooFar <= 1)
        {
            return Math.Max(one.Length, other.Length);
        }

        int rest = Math.Min(
            Distance(one[1..], other[1..], tooFar - 1),
            Math.Min(Distance(one[1..], other, tooFar - 1), Distance(one, other[1..], tooFar - 1))
        );
        bool isSwap = one.Length > 1 && other.Length > 1 && AreAlike(one[0], other[1]) && AreAlike(one[1], other[0]);
        return 1 + (isSwap ? Math.Min(rest, Distance(one[2..], other[2..], tooFar - 1)) : rest);
    }

    private static bool AreAlike(char one, char other) => char.ToUpperInvariant(one) == char.ToUpperInvariant(other);
}
