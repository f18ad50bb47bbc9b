namespace RailwaySim.ModelRailway.Layouts;

/// <summary>A connection point of a piece. As a way to travel, it stands for entering the piece there.</summary>
internal sealed class End(LayoutPiece piece)
{
    public LayoutPiece Piece { get; } = piece;

    /// <summary>In the order in which they were made, which numbers a switch's routes.</summary>
    public End[] Links { get; private set; } = [];

    /// <summary>With several links: the setting that it shares with the other tracks on its side of the joint.</summary>
    public Turnout? Turnout { get; set; }

    /// <summary>Whether a train that enters here is closing on another line, at a merge or a crossing.</summary>
    public bool Converges { get; set; }

    /// <summary>Whether that is at a crossing.</summary>
    public bool Crosses { get; set; }

    /// <summary>Its number among the ends of the layout.</summary>
    public int Index => (2 * Piece.Index) + (IsIn ? 0 : 1);

    public bool IsIn => this == Piece.In;

    public string Name =>
        (IsIn ? "in" : "out")
        + (
            Piece.OtherPath is null ? ""
            : Piece.IsSecondPath ? "2"
            : "1"
        );

    public End Opposite => IsIn ? Piece.Out : Piece.In;

    /// <summary>Facing outwards.</summary>
    public Pose Pose => IsIn ? Piece.Start.Reversed : Piece.PoseAt(Piece.Length);

    /// <summary>That of a train which has entered here and run a distance.</summary>
    public Pose PoseInside(double distance) => IsIn ? Piece.PoseAt(distance) : Piece.PoseAt(Piece.Length - distance).Reversed;

    /// <summary>Up to one standard curve's worth of kink still counts.</summary>
    public bool Faces(End other) =>
        Piece != other.Piece && Piece.OtherPath != other.Piece && Pose.Direction.Dot(other.Pose.Direction) <= -0.9;

    public void Link(End other)
    {
        if (other != this && !Links.Contains(other))
        {
            Links = [.. Links, other];
            other.Links = [.. other.Links, this];
        }
    }

    /// <summary>Hands one of its links to another point. At the far side, the route keeps its number.</summary>
    public void HandOver(End link, End heir)
    {
        Links = Array.FindAll(Links, other => other != link);
        link.Links[Array.IndexOf(link.Links, this)] = heir;
        heir.Links = [.. heir.Links, link];
    }

    /// <summary>Where a track that is entered here has got to after some inches, keeping to route 0.</summary>
    public Pose Ahead(double distance)
    {
        End entry = this;
        for (int pieces = 0; distance > entry.Piece.Length && entry.Opposite.Links is [var next, ..] && pieces < 50; pieces++)
        {
            distance -= entry.Piece.Length;
            entry = next;
        }

        return entry.PoseInside(Math.Min(distance, entry.Piece.Length));
    }
}

/// <summary>The switches on one side of a joint, which share a setting.</summary>
internal sealed record Turnout(int Index, List<End> Ends)
{
    public int Routes => Ends.Max(end => end.Links.Length);
}
