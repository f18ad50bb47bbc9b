namespace RailwaySim.ModelRailway.Layouts;

/// <summary>A place or an offset on the table, in inches, with y up.</summary>
internal readonly record struct Vector(double X, double Y)
{
    public double Length => Math.Sqrt(Dot(this));

    public Vector Right => new(Y, -X);

    public static Vector operator +(Vector one, Vector other) => new(one.X + other.X, one.Y + other.Y);

    public static Vector operator -(Vector one, Vector other) => new(one.X - other.X, one.Y - other.Y);

    public static Vector operator *(double factor, Vector vector) => new(factor * vector.X, factor * vector.Y);

    public double Dot(Vector other) => (X * other.X) + (Y * other.Y);

    public double Cross(Vector other) => (X * other.Y) - (Y * other.X);

    public override string ToString() => FormattableString.Invariant($"({Math.Round(X, 1) + 0.0}, {Math.Round(Y, 1) + 0.0})");
}

/// <param name="Heading">In radians, anticlockwise from x.</param>
internal readonly record struct Pose(Vector At, double Heading)
{
    public Vector Direction => new(Math.Cos(Heading), Math.Sin(Heading));

    public Pose Reversed => Turned(Math.PI);

    public double Degrees => ((double.RadiansToDegrees(Heading) % 360) + 360) % 360;

    public Pose Turned(double angle) => this with { Heading = Heading + angle };

    /// <param name="curvature">Positive to the left.</param>
    public Pose Along(double distance, double curvature = 0)
    {
        if (curvature == 0)
        {
            return this with { At = At + (distance * Direction) };
        }

        double turn = distance * curvature;
        double chord = 2 * Math.Sin(turn / 2) / curvature;
        return new Pose(At + (chord * Turned(turn / 2).Direction), Heading + turn);
    }

    public override string ToString() => FormattableString.Invariant($"{At} at {Degrees:0}°");

    /// <summary>Where it goes when one pose is carried rigidly onto another.</summary>
    public Pose Carried(Pose from, Pose to) =>
        new(
            to.At
                + ((At - from.At).Dot(from.Direction) * to.Direction)
                + ((At - from.At).Dot(from.Direction.Right) * to.Direction.Right),
            Heading + to.Heading - from.Heading
        );
}
