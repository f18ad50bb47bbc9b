namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>Finds the pieces, around each switch and crossing, on which trains of two lines could touch.</summary>
internal sealed class Fouling(LayoutDraft draft)
{
    /// <summary>The inches that two centre lines must be apart. Cars are 2 in wide, and swing out on a curve.</summary>
    public const double Clearance = 2.6;

    private const int EffortOfAComparison = 10;

    private readonly HashSet<(End, End, bool)> compared = [];
    private readonly HashSet<(LayoutPiece, LayoutPiece)> marked = [];

    public void MarkAll()
    {
        foreach (End[] routes in draft.Layout.Turnouts.SelectMany(turnout => turnout.Ends).Select(end => end.Links))
        {
            for (int one = 0; one < routes.Length; one++)
            {
                for (int other = 0; other < one; other++)
                {
                    Follow(routes[one], routes[other], isCrossing: false);
                }
            }
        }

        foreach ((LayoutPiece one, LayoutPiece other) in draft.Crossings)
        {
            Follow(one.In, other.In, isCrossing: true);
            Follow(one.In, other.Out, isCrossing: true);
            Follow(one.Out, other.In, isCrossing: true);
            Follow(one.Out, other.Out, isCrossing: true);
        }
    }

    /// <summary>A generator's hidden track is in nobody's way.</summary>
    private static bool AreClose(LayoutPiece one, LayoutPiece other) =>
        one != other && one.Kind != PieceKind.Generator && other.Kind != PieceKind.Generator && one.ComesWithin(Clearance, other);

    /// <summary>Follows two tracks outwards for as long as they stay close.</summary>
    private void Follow(End first, End second, bool isCrossing)
    {
        var ahead = new Stack<(End, End)>([(first, second)]);
        while (ahead.TryPop(out (End One, End Other) arms))
        {
            (End one, End other) = arms;
            draft.Spend(EffortOfAComparison, one.Piece.Line);
            if (compared.Add((one, other, isCrossing)) && AreClose(one.Piece, other.Piece))
            {
                Mark(one, other, isCrossing);
                Mark(other, one, isCrossing);
                Array.ForEach(one.Opposite.Links, next => ahead.Push((next, other)));
                Array.ForEach(other.Opposite.Links, next => ahead.Push((one, next)));
            }
        }
    }

    private void Mark(End outward, End other, bool isCrossing)
    {
        outward.Opposite.Converges = true;
        if (isCrossing)
        {
            outward.Converges = true;
            outward.Crosses = true;
            outward.Opposite.Crosses = true;
        }

        if (marked.Add((outward.Piece, other.Piece)))
        {
            outward.Piece.AddFoul(other.Piece);
        }
    }
}
