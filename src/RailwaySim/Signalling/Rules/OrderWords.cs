namespace RailwaySim.Signalling.Rules;

/// <summary>The orders as users write them.</summary>
internal static class OrderWords
{
    /// <summary>In the order of the values of <see cref="Order"/>, so the default comes first.</summary>
    private static string[] All => ["look-ahead", "timetable", "first-come", "optimal"];

    public static string Of(Order order) => All[(int)order];
}
