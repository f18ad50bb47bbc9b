using RailwaySim.Formats.Text;

namespace RailwaySim.Gtfs;

/// <summary>Keeps the names that come from a feed apart.</summary>
internal static class UniqueNames
{
    /// <summary>Takes the name if it is free, and else the first free one with a number after it.</summary>
    /// <param name="taken">The names in use, each with the last number that was put after it.</param>
    public static string Claim(string name, Dictionary<string, int> taken)
    {
        string free = name;
        while (!taken.TryAdd(free, 1))
        {
            taken[name]++;
            free = $"{name}_{NumberText.Show(taken[name])}";
        }

        return free;
    }
}
