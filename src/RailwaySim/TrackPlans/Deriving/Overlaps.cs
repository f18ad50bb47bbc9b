using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Deriving;

/// <summary>Finds the track that a route locks beyond its last signal, in case its train fails to stop.</summary>
internal static class Overlaps
{
    /// <summary>
    /// It leads straight over facing points. It is cut short by the end of the track, and by a point that the route itself needs
    /// the other way.
    /// </summary>
    public static List<Passage> Beyond(Signal signal, Length length, List<Setting> routePoints)
    {
        List<Passage> overlap = [];
        HashSet<Piece> met = [];
        Length covered = default;
        Port exit = signal.At;
        while (covered < length && exit.Beyond is { } entry && met.Add(entry.Piece))
        {
            if (Array.FindAll(entry.Passages, way => !routePoints.Contains(way.Setting.Opposite)) is not [var passage, ..])
            {
                break;
            }

            overlap.Add(passage);
            covered += passage.Piece.Length;
            exit = passage.Out;
        }

        return overlap;
    }
}
