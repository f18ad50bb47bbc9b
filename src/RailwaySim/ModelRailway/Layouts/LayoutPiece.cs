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

/// <summary>
/// One path of track: a straight, an arc, or a working piece without length. A crossing is two of them. Sizes are in inches.
/// </summary>
internal sealed class LayoutPiece
{
    // An arc is drawn in chords that each turn by this angle in radians, which looks smooth.
    private const double ChordAngle = 0.08;
    private const int MostChords = 200;

    // Two pieces are compared in steps of at least so many inches, and in no more steps than this.
    private const double ShortestStep = 0.05;
    private const int MostSteps = 10_000;

    private List<LayoutPiece>? fouls;

    public LayoutPiece(PieceKind kind, double length, double curvature, Pose start, int line)
    {
        Kind = kind;
        Length = length;
        Curvature = curvature;
        Start = start;
        Line = line;
        In = new End(this);
        Out = new End(this);
        Span = Units.Length.FromInches(length);
        IsHidden = kind == PieceKind.Generator;
    }

    public PieceKind Kind { get; }

    public double Length { get; }

    /// <summary>Its length as the engine measures it.</summary>
    public Units.Length Span { get; }

    /// <summary>One over the radius. It is positive to the left.</summary>
    public double Curvature { get; }

    /// <summary>The pose at its in point, heading along it.</summary>
    public Pose Start { get; set; }

    /// <summary>The line of the statement that laid it.</summary>
    public int Line { get; }

    public End In { get; }

    public End Out { get; }

    /// <summary>Its place in <see cref="Layout.Pieces"/>.</summary>
    public int Index { get; set; }

    /// <summary>The other path, if this is one of a crossing's two.</summary>
    public LayoutPiece? OtherPath { get; set; }

    public bool IsSecondPath { get; init; }

    public bool IsHidden { get; set; }

    /// <summary>What a speed sign allows, in inches a second.</summary>
    public double SpeedLimit { get; set; } = Recipe.UsualSpeed;

    /// <summary>The trains that a generator makes at first.</summary>
    public Recipe Recipe { get; set; } = Recipe.Usual;

    /// <summary>
    /// The pieces of other lines that come so close, at a switch or a crossing, that trains on both could touch.
    /// </summary>
    public IReadOnlyList<LayoutPiece> Fouls => fouls ?? (IReadOnlyList<LayoutPiece>)[];

    /// <summary>Its connection points. A crossing has those of both paths.</summary>
    public End[] Ends => OtherPath is null ? [In, Out] : [In, Out, OtherPath.In, OtherPath.Out];

    public End? EndNamed(string name) => Array.Find(Ends, end => end.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public void AddFoul(LayoutPiece other)
    {
        fouls ??= [];
        fouls.Add(other);
    }

    public Pose PoseAt(double distance) => Start.Along(distance, Curvature);

    /// <summary>Poses close enough together to draw it by. Of a generator's hidden track, only the mouth.</summary>
    public IEnumerable<Pose> Outline()
    {
        int steps = Math.Clamp((int)Math.Ceiling(Math.Abs(Length * Curvature) / ChordAngle), 1, MostChords);
        return Kind == PieceKind.Generator
            ? [Out.Pose]
            : Enumerable.Range(0, steps + 1).Select(step => PoseAt(Length * step / steps));
    }

    /// <summary>The distance along it of the spot closest to a point.</summary>
    public double Nearest(Vector point)
    {
        Vector offset = point - Start.At;
        double ahead = offset.Dot(Start.Direction);
        double left = -offset.Dot(Start.Direction.Right);
        double bend = Math.Abs(Curvature);
        double along = bend == 0 ? ahead : (Math.Atan2(ahead * bend, 1 - (left * Curvature)) + Math.Tau) % Math.Tau / bend;
        if (along >= 0 && along <= Length)
        {
            return along;
        }

        return offset.Length <= (point - Out.Pose.At).Length ? 0 : Length;
    }

    public double DistanceTo(Vector point) => (PoseAt(Nearest(point)).At - point).Length;

    public bool ComesWithin(double distance, LayoutPiece other)
    {
        // No point of this piece can be close before it has covered the present gap.
        double leastStep = Math.Max(ShortestStep, Length / MostSteps);
        double along = 0;
        while (true)
        {
            double gap = other.DistanceTo(PoseAt(along).At) - distance;
            if (gap <= 0 || along == Length)
            {
                return gap <= 0;
            }

            along = Math.Min(Length, along + Math.Max(leastStep, gap));
        }
    }
}
