namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>Pairs the portals in the order of laying, and hides the track between each two.</summary>
internal static class Tunnels
{
    public static void Dig(Site site)
    {
        HashSet<LayoutPiece> exits = [];
        foreach (LayoutPiece portal in site.Layout.All(PieceKind.Portal))
        {
            if (!exits.Contains(portal) && DigFrom(portal, site) is { } exit)
            {
                exits.Add(exit);
            }
        }
    }

    /// <summary>Searches depth-first, in the order of the links.</summary>
    /// <returns>The portal at the other end, if there is one.</returns>
    private static LayoutPiece? DigFrom(LayoutPiece portal, Site site)
    {
        Dictionary<LayoutPiece, LayoutPiece> cameFrom = new() { [portal] = portal };
        Stack<(End Entry, LayoutPiece Before)> ahead = [];
        void GoOn(End exit)
        {
            foreach (End link in exit.Links.Reverse())
            {
                ahead.Push((link, exit.Piece));
            }
        }

        for (GoOn(portal.Out); ahead.TryPop(out (End Entry, LayoutPiece Before) next);)
        {
            site.Spend(2, portal.Line);
            if (!cameFrom.TryAdd(next.Entry.Piece, next.Before))
            {
                continue;
            }

            if (next.Entry.Piece.Kind == PieceKind.Portal)
            {
                for (LayoutPiece inside = next.Before; inside != portal; inside = cameFrom[inside])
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
