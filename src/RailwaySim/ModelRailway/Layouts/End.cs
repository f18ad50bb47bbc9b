namespace RailwaySim.ModelRailway.Layouts;

/// <summary>A connection point of a piece. As a way to travel, it stands for entering the piece there.</summary>
internal sealed class End(LayoutPiece piece)
{
    // Two ends face each other if they are within about 26 degrees of opposite, so one standard curve's worth of kink is allowed.
    private const double FacingCosine = -0.9;

    // Pieces without length may lie in a circle, which no distance would ever leave.
    private const int MostPiecesAhead = 50;

    public LayoutPiece Piece { get; } = piece;

    /// <summary>The points that it is linked to, in the order of linking. That order numbers a switch's routes.</summary>
    public End[] Links { get; private set; } = [];

    /// <summary>The switch among its links, if it has several. All tracks on its side of the joint share it.</summary>
    public Turnout? Turnout { get; set; }

    /// <summary>Whether a train that enters here is closing on another line, at a merge or a crossing.</summary>
    public bool Converges { get; set; }

    /// <summary>Whether a train that enters here is closing on a crossing.</summary>
    public bool Crosses { get; set; }

    /// <summary>Its number among the ends of the layout.</summary>
    public int Index => (2 * Piece.Index) + (IsIn ? 0 : 1);

    public bool IsIn => this == Piece.In;

    public string Name => (IsIn ? "in" : "out") + PathNumber;

    public End Opposite => IsIn ? Piece.Out : Piece.In;

    /// <summary>Where the point lies, facing out of its piece.</summary>
    public Pose Pose => IsIn ? Piece.Start.Reversed : Piece.PoseAt(Piece.Length);

    /// <summary>The two paths of a crossing have numbered points.</summary>
    private string PathNumber =>
        Piece.OtherPath is null ? ""
        : Piece.IsSecondPath ? "2"
        : "1";

    /// <summary>The pose of a train that has entered here and run a distance.</summary>
    public Pose PoseInside(double distance) => IsIn ? Piece.PoseAt(distance) : Piece.PoseAt(Piece.Length - distance).Reversed;

    public bool Faces(End other) =>
        Piece != other.Piece && Piece.OtherPath != other.Piece && Pose.Direction.Dot(other.Pose.Direction) <= FacingCosine;

    public void Link(End other)
    {
        if (other != this && !Links.Contains(other))
        {
            Links = [.. Links, other];
            other.Links = [.. other.Links, this];
        }
    }

    /// <summary>Hands one of its links to another point. At the far side, the route keeps its number.</summary>
    public void HandOver(End link, End successor)
    {
        Links = Array.FindAll(Links, other => other != link);
        link.Links[Array.IndexOf(link.Links, this)] = successor;
        successor.Links = [.. successor.Links, link];
    }

    /// <summary>Where a track that is entered here has got to after some inches, keeping to route 0.</summary>
    public Pose Ahead(double distance)
    {
        End entry = this;
        for (int pieces = 0; distance > entry.Piece.Length && pieces < MostPiecesAhead; pieces++)
        {
            if (entry.Opposite.Links is not [var next, ..])
            {
                break;
            }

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
