using RailwaySim.TrackPlans;

namespace RailwaySim.Viewer.Interlocking.Answers;

/// <summary>What stays the same on the panel until the network is edited.</summary>
internal sealed record PanelPlan
{
    /// <summary>Counts the edits.</summary>
    public required int Edition { get; init; }

    public required string Title { get; init; }

    public required List<PanelPiece> Pieces { get; init; }

    public required List<PanelStroke> Strokes { get; init; }

    public required List<PanelLabel> Labels { get; init; }

    public required List<PanelSignal> Signals { get; init; }

    public required string[] Headings { get; init; }

    public required List<PanelRoute> Routes { get; init; }

    /// <summary>The network as a block-and-point file, if it is one.</summary>
    public required string? File { get; init; }

    public required bool CanUndo { get; init; }

    public required bool HasProof { get; init; }

    public required bool HasRun { get; init; }
}

/// <summary>A place in the pixels of the schematic.</summary>
internal sealed record PanelSpot(double X, double Y);

internal sealed record PanelPiece(string Name, string Section, bool IsPoint, Lie Rest);

/// <param name="Lie">For a leg of a point, the lie that opens it.</param>
internal sealed record PanelStroke(int Piece, Lie? Lie, PanelSpot From, PanelSpot To);

internal sealed record PanelLabel(int Piece, string Text, PanelSpot At);

internal sealed record PanelSignal(string Name, bool IsTrackEnd, bool IsOpenEnd, PanelSpot At, bool FacesRight, string Section);

/// <param name="Cells">Its row of the control table.</param>
internal sealed record PanelRoute(string Id, string Source, string Destination, string[] Cells, List<RoutePiece> Pieces);

internal sealed record RoutePiece(int Piece, Lie Lie);
