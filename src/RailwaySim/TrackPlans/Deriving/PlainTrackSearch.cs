namespace RailwaySim.TrackPlans.Deriving;

/// <summary>
/// Looks along plain track for the next point or opposing signal. It remembers what it saw, because on a line that is signalled
/// one way only, every route would look to the same far end.
/// </summary>
internal sealed class PlainTrackSearch
{
    private readonly Dictionary<Port, Port?> seen = [];

    /// <returns>
    /// The port at which one enters it; null if the track ends first, is a ring, or lets no train come this way.
    /// </returns>
    public Port? From(Port? start)
    {
        List<Port> passed = [];
        Port? ahead = start;
        while (ahead is { Piece.IsPoint: false, Signal: null, IsWayOut: true } entry && seen.TryAdd(entry, null))
        {
            passed.Add(entry);
            ahead = entry.Passages[0].Out.Beyond;
        }

        Port? found = ahead is { IsWayOut: true } last ? seen.GetValueOrDefault(last, last) : null;
        passed.ForEach(entry => seen[entry] = found);
        return found;
    }
}
