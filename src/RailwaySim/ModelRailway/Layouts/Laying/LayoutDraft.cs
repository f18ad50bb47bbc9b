using RailwaySim.Formats.Text;

namespace RailwaySim.ModelRailway.Layouts.Laying;

/// <summary>
/// A layout while it is being built, with the text that faults and warnings refer to, and a check on the work that it takes.
/// </summary>
internal sealed class LayoutDraft(SourceText source)
{
    private const int MostWarnings = 100;
    private const long EffortForAnyText = 20_000_000;
    private const long EffortForACharacter = 40;

    // A long text may take long. A short one must not, however its prefabs multiply it.
    private readonly long mostEffort = EffortForAnyText + (EffortForACharacter * source.Text.Length);
    private long effort;

    public Layout Layout { get; } = new();

    public SourceText Source { get; } = source;

    /// <summary>The pairs of pieces that cross.</summary>
    public List<(LayoutPiece One, LayoutPiece Other)> Crossings { get; } = [];

    public InputException Fault(int line, string message, string? hint = null) => new([At(line, message) with { Hint = hint }]);

    public void Warn(int line, string message)
    {
        Layout.WarningCount++;
        if (Layout.WarningCount <= MostWarnings)
        {
            Layout.Warnings.Add(At(line, message));
        }
    }

    /// <summary>Counts work against the limit. One unit is about the time that a character takes to read.</summary>
    public void Spend(long amount, int line)
    {
        effort += amount;
        if (effort > mostEffort)
        {
            throw Fault(
                line,
                "The layout expands beyond the limit of the work that a text of its size may take",
                "prefabs may multiply each other"
            );
        }
    }

    public void MakeRoomFor(double pieces, int line)
    {
        if (Layout.Pieces.Count + pieces > Limits.Items)
        {
            throw Fault(line, "The layout has more than the limit of 1,000,000 pieces");
        }
    }

    public LayoutPiece Add(LayoutPiece piece)
    {
        MakeRoomFor(1, piece.Line);
        piece.Index = Layout.Pieces.Count;
        Layout.Pieces.Add(piece);
        return piece;
    }

    private Diagnostic At(int line, string message) =>
        new(message, Source.Name, line, Source.RawLines().First(each => each.Number == line).Text.Span.TrimEnd().ToString());
}
