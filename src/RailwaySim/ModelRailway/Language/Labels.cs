using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Layouts.Laying;

namespace RailwaySim.ModelRailway.Language;

/// <summary>The labelled pieces, and what a reference means on the track as it lies now.</summary>
internal sealed class Labels(LayoutDraft draft, EndIndex index, Splicer splicer)
{
    private const int EffortOfAStep = 20;

    private readonly Dictionary<string, LayoutPiece> pieces = [];

    public bool Has(string label) => pieces.ContainsKey(label);

    /// <summary>A label that exists moves to the new piece.</summary>
    public void Put(string label, LayoutPiece piece) => pieces[label] = piece;

    public LayoutPiece PieceOf(Reference reference)
    {
        LayoutPiece piece = reference.Label is { } label
            ? splicer.AfterCuts(Find(label, reference.Statement))
            : splicer.AfterCuts(reference.Current!).Piece;
        piece = Walk(piece, reference.Offset, reference.Statement);
        return piece.IsSecondPath ? piece.OtherPath! : piece;
    }

    /// <param name="usual">The point meant if none is named.</param>
    public End EndOf(Reference reference, string usual = "out")
    {
        LayoutPiece piece = PieceOf(reference);
        string name = reference.Point ?? usual;
        return piece.EndNamed(name)
            ?? throw reference.Statement.Fault(
                $"The piece has no point '{name}'",
                $"its points are {string.Join(", ", piece.Ends.Select(end => end.Name))}"
            );
    }

    /// <summary>Like <see cref="EndOf"/>, but a plain <c>@</c> means the point that was current, whatever its name.</summary>
    public End EndOrCurrent(Reference reference, string usual) =>
        reference is { Current: { } current, Offset: 0, Point: null }
            ? splicer.AfterCuts(current)
            : EndOf(reference, reference.Label is null ? "out" : usual);

    private LayoutPiece Find(string label, Statement statement) =>
        pieces.GetValueOrDefault(label)
        ?? throw statement.Fault(
            $"Unknown label '{label}'",
            Suggestion.For(label, pieces.Keys) ?? "a label must be defined before it is used"
        );

    private LayoutPiece Walk(LayoutPiece from, int offset, Statement statement)
    {
        End exit = offset > 0 ? from.Out : from.In;
        int steps = Math.Abs(offset);
        for (int step = 0; step < steps; step++)
        {
            draft.Spend(EffortOfAStep, statement.Line);
            List<End> candidates = [.. index.Near(exit).Where(exit.Faces).DistinctBy(end => end.Piece)];
            if (candidates is not [var only])
            {
                string cause = candidates.Count == 0 ? "the track ends there" : "more than one piece goes on from there";
                throw statement.Fault($"The offset stops after {step} of {steps} pieces: {cause}");
            }

            exit = only.Opposite;
        }

        return exit.Piece;
    }
}
