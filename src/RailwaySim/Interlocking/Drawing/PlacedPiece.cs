using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Drawing;

/// <summary>Where a piece is drawn. Columns are as wide as a letter, and lanes count downwards.</summary>
internal sealed class PlacedPiece(Piece piece, bool isFlipped)
{
    public Piece Piece { get; } = piece;

    /// <summary>Whether its back is on the right.</summary>
    public bool IsFlipped { get; } = isFlipped;

    public int Left { get; set; }

    public int Right { get; set; }

    public int Lane { get; set; }

    public int Middle => (Left + Right) / 2;

    /// <summary>
    /// The section's name, on its longest piece unless its points name it. A crossing is marked on both its tracks.
    /// </summary>
    public string Label { get; set; } = piece.IsCrossing ? $"╳ {piece.Name}" : "";

    /// <summary>The columns that its name, or its label and its signals' names, take.</summary>
    public int LeastWidth =>
        Piece.IsPoint
            ? Piece.Name.Length + 4
            : Math.Max(
                Label.Length + (Piece.MainSignals.Any() ? 8 : 2),
                Piece.Signals.OfType<Signal>().Sum(signal => signal.Name.Length + 3) + 2
            );

    public bool IsOnRight(Side side) => (side == Side.Back) == IsFlipped;

    public int ColumnOf(Side side) => IsOnRight(side) ? Right : Left;
}
