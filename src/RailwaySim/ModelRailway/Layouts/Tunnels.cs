namespace RailwaySim.ModelRailway.Layouts;

/// <summary>Pairs the portals in the order of laying, and hides the track between each two.</summary>
internal static class Tunnels
{
    public static void Dig(Site site)
    {
        HashSet<Piece> exits = [];
        foreach (Piece portal in site.Layout.All(PieceKind.Portal))
        {
            if (!exits.Contains(portal) && DigFrom(portal, site) is { } exit)
            {
                exits.Add(exit);
            }
        }
    }

    /// <summary>Searches depth-first, in the order of the links.</summary>
    /// <returns>The portal at the other end, if there is one.</returns>
    private static Piece? DigFrom(Piece portal, Site site)
    {
        Dictionary<Piece, Piece> cameFrom = new() { [portal] = portal };
        Stack<(End Entry, Piece Before)> ahead = [];
        void GoOn(End exit)
        {
            foreach (End link in exit.Links.Reverse())
            {
                ahead.Push((link, exit.Piece));
            }
        }

        for (GoOn(portal.Out); ahead.TryPop(out (End Entry, Piece Before) next);)
        {
            site.Spend(2, portal.Line);
            if (!cameFrom.TryAdd(next.Entry.Piece, next.Before))
            {
                continue;
            }

            if (next.Entry.Piece.Kind == PieceKind.Portal)
            {
                for (Piece inside = next.Before; inside != portal; inside = cameFrom[inside])
                {
                    inside.IsHidden = true;
                }

                return next.Entry.Piece;
            }

            GoOn(next.Entry.Opposite);
        }

        return null;
    }
}
