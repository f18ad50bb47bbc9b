namespace RailwaySim.ModelRailway.Layouts;

internal enum PieceKind
{
    Track,
    Crossing,
    Buffer,
    Generator,
    Placeholder,
    Bin,
    Portal,
    Semaphore,
    Decoupler,
    SpeedSign,
}

/// <summary>One path of track: a straight, an arc, or a working piece without length. A crossing is two of them.</summary>
internal sealed class Piece
{
    public Piece(PieceKind kind, double length, double curvature, Pose start, int line, string suffix = "")
    {
        (Kind, Length, Curvature, Start, Line) = (kind, length, curvature, start, line);
        (In, Out) = (new End(this, $"in{suffix}"), new End(this, $"out{suffix}"));
    }

    public PieceKind Kind { get; }

    public double Length { get; }

    public double Curvature { get; }

    /// <summary>At its in point, heading along it.</summary>
    public Pose Start { get; set; }

    /// <summary>Of the statement that laid it.</summary>
    public int Line { get; }

    public End In { get; }

    public End Out { get; }

    /// <summary>Its place in <see cref="Layout.Pieces"/>.</summary>
    public int Index { get; set; }

    public Piece? OtherPath { get; set; }

    public bool IsSecondPath => In.Name == "in2";

    public bool IsHidden { get; set; }

    public double SpeedLimit { get; set; } = 12;

    public Recipe Recipe { get; set; } = new();

    /// <summary>The pieces of other lines that come so close, at a switch or a crossing, that trains on both could touch.</summary>
    public List<Piece> Fouls { get; } = [];

    public End[] Ends => OtherPath is null ? [In, Out] : [In, Out, OtherPath.In, OtherPath.Out];

    public Pose PoseAt(double distance) => Start.Along(distance, Curvature);

    /// <summary>The distance along it of the spot closest to a point.</summary>
    public double Nearest(Vector point)
    {
        (double ahead, double left) = ((point - Start.At).Dot(Start.Direction), -(point - Start.At).Dot(Start.Direction.Right));
        double bend = Math.Abs(Curvature);
        double along = bend == 0 ? ahead : ((Math.Atan2(ahead * bend, 1 - (left * Curvature)) + Math.Tau) % Math.Tau) / bend;
        return along >= 0 && along <= Length ? along : (point - Start.At).Length <= (point - Out.Pose.At).Length ? 0 : Length;
    }

    public double DistanceTo(Vector point) => (PoseAt(Nearest(point)).At - point).Length;

    public bool ComesWithin(double distance, Piece other)
    {
        // No point of this piece can be close before it has covered the present gap.
        for (double along = 0, gap; ; along = Math.Min(Length, along + Math.Max(0.05, gap)))
        {
            if ((gap = other.DistanceTo(PoseAt(along).At) - distance) <= 0 || along == Length)
            {
                return gap <= 0;
            }
        }
    }
}

/// <summary>A point of a piece. As a way to travel, it stands for entering the piece there.</summary>
internal sealed class End(Piece piece, string name)
{
    public Piece Piece { get; } = piece;

    public string Name { get; } = name;

    /// <summary>In the order in which they were made, which numbers a switch's routes.</summary>
    public List<End> Links { get; } = [];

    /// <summary>With several links: the setting that it shares with the other tracks on its side of the joint.</summary>
    public Turnout? Turnout { get; set; }

    public End Opposite => this == Piece.In ? Piece.Out : Piece.In;

    /// <summary>Facing outwards.</summary>
    public Pose Pose => this == Piece.In ? Piece.Start.Reversed : Piece.PoseAt(Piece.Length);

    public Pose PoseInside(double distance) => this == Piece.In ? Piece.PoseAt(distance) : Piece.PoseAt(Piece.Length - distance).Reversed;

    public bool Faces(End other) => Piece != other.Piece && Piece.OtherPath != other.Piece && Pose.Direction.Dot(other.Pose.Direction) <= -0.9;

    public void Link(End other)
    {
        if (!Links.Contains(other) && other != this)
        {
            Links.Add(other);
            other.Links.Add(this);
        }
    }

    /// <summary>Where a track that is entered here has got to after some inches, keeping to route 0.</summary>
    public Pose Ahead(double distance)
    {
        End entry = this;
        for (int pieces = 0; distance > entry.Piece.Length && entry.Opposite.Links.Count > 0 && pieces < 50; pieces++)
        {
            (distance, entry) = (distance - entry.Piece.Length, entry.Opposite.Links[0]);
        }

        return entry.PoseInside(Math.Min(distance, entry.Piece.Length));
    }
}

/// <summary>The switches on one side of a joint.</summary>
internal sealed record Turnout(int Index, List<End> Ends)
{
    public int Routes => Ends.Max(end => end.Links.Count);
}
