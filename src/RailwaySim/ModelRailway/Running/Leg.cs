using RailwaySim.ModelRailway.Layouts;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Running;

/// <summary>A piece on a train's path, and the position on that path at which it begins.</summary>
internal readonly record struct Leg(End Entry, Position Start)
{
    public LayoutPiece Piece => Entry.Piece;

    public End Exit => Entry.Opposite;

    public Position End => Start + Piece.Span;

    /// <summary>This leg on the same path taken the other way.</summary>
    public Leg Reversed() => new(Exit, End.Mirrored());

    public Pose PoseAt(Position position) => Entry.PoseInside((position - Start).Inches);
}
