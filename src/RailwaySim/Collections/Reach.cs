namespace RailwaySim.Collections;

/// <summary>Breadth-first search.</summary>
internal static class Reach
{
    /// <summary>
    /// All that can be reached from a start and has not been met before, nearest first. Empty if the start has been met.
    /// </summary>
    /// <param name="met">Gains what is found, so that several searches can share a graph out.</param>
    public static List<T> From<T>(T start, Func<T, IEnumerable<T>> neighbours, HashSet<T> met)
    {
        List<T> found = met.Add(start) ? [start] : [];
        for (int next = 0; next < found.Count; next++)
        {
            foreach (T neighbour in neighbours(found[next]))
            {
                if (met.Add(neighbour))
                {
                    found.Add(neighbour);
                }
            }
        }

        return found;
    }
}
