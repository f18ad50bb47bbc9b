using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

/// <summary>A point or crossing at which some routes have no protection from the side.</summary>
internal sealed record OpenFlank(string Junction, List<SignalRoute> Routes);

/// <summary>
/// Finds the flanks that a table leaves open. Trains that obey their signals never use one, so the search for accidents does not
/// see them.
/// </summary>
internal static class Flanks
{
    public static List<OpenFlank> OpenIn(ControlTable table) =>
        [
            .. from route in table.Routes
            from junction in OpenJunctionsOf(route)
            group route by junction into flank
            select new OpenFlank(flank.Key, [.. flank]),
        ];

    private static IEnumerable<string> OpenJunctionsOf(SignalRoute route)
    {
        HashSet<Piece> own = [route.Source.At.Piece, .. route.Course.Passages.Select(passage => passage.Piece)];
        return route.Course.Passages
            .Where(passage => SidesOf(passage).Any(side => CanBeReached(side, route, own)))
            .Select(passage => passage.Piece.Name)
            .Distinct();
    }

    /// <summary>The ports by which another train could run into this passage.</summary>
    private static IEnumerable<Port> SidesOf(Passage passage) =>
        passage.Piece.Crosses?.Ports ?? passage.Piece.Ports.Except([passage.In, passage.Out]);

    /// <summary>Walks back from a side, to a signal that the row does not hold or to an end at which trains come in.</summary>
    private static bool CanBeReached(Port side, SignalRoute route, HashSet<Piece> own)
    {
        HashSet<Port> met = [];
        var entries = new Stack<Port>([side]);
        while (entries.TryPop(out Port entry))
        {
            if (entry.Beyond is not { } exit)
            {
                if (entry.Signal?.Kind != SignalKind.BufferStop)
                {
                    return true;
                }
            }
            else if (exit.IsWayOut && !own.Contains(exit.Piece) && met.Add(exit))
            {
                if (exit.Signal is { IsTrackEnd: false } signal && !route.Signals.Contains(signal))
                {
                    return true;
                }

                // A point that is locked for its other leg turns a train aside.
                bool isTurnedAside = exit is { Piece.IsPoint: true, Side: not Side.Back }
                    && route.Points.Contains(exit.Passages[0].Setting.Opposite);
                if (exit.Signal is null && !isTurnedAside)
                {
                    Array.ForEach(exit.Passages, back => entries.Push(back.Out));
                }
            }
        }

        return false;
    }
}
