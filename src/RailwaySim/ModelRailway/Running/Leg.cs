using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>A piece on a train's path, and the position on that path at which it begins, in nanometres.</summary>
internal readonly record struct Leg(End Entry, long Start)
{
    public LayoutPiece Piece => Entry.Piece;

    public End Exit => Entry.Opposite;

    public long End => Start + Piece.Span;

    /// <summary>On the same path, taken the other way, on which every position has the other sign.</summary>
    public Leg Reversed() => new(Exit, -End);

    public Pose PoseAt(long position) => Entry.PoseInside(new Length(position - Start).Inches);
}
