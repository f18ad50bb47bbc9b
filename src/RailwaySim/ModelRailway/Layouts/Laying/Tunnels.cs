namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>Pairs the portals in the order of laying, and hides the track between each two.</summary>
internal static class Tunnels
{
    private const int EffortOfAStep = 2;

    public static void HideTrack(LayoutDraft draft)
    {
        HashSet<LayoutPiece> exits = [];
        foreach (LayoutPiece portal in draft.Layout.All(PieceKind.Portal))
        {
            if (!exits.Contains(portal) && HideFrom(portal, draft) is { } exit)
            {
                exits.Add(exit);
            }
        }
    }

    /// <summary>Searches depth-first, in the order of the links.</summary>
    /// <returns>The portal at the other end, if there is one.</returns>
    private static LayoutPiece? HideFrom(LayoutPiece portal, LayoutDraft draft)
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

        GoOn(portal.Out);
        while (ahead.TryPop(out (End Entry, LayoutPiece Before) next))
        {
            draft.Spend(EffortOfAStep, portal.Line);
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
