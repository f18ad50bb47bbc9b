namespace RailwaySim.Optimizer;

/// <summary>A lower bound on cost as a function of time: flat up to a moment, and then rising.</summary>
internal readonly record struct Hinge(double Base, double Slope, double From)
{
    public double At(double time) => Base + (Slope * Math.Max(0, time - From));

    /// <summary>The sum of two is convex, so it is above the hinge at their weighted mean.</summary>
    public Hinge Plus(Hinge other)
    {
        double slope = Slope + other.Slope;
        return new Hinge(Base + other.Base, slope, slope == 0 ? 0 : ((Slope * From) + (other.Slope * other.From)) / slope);
    }

    public Hinge Min(Hinge other) => new(Math.Min(Base, other.Base), Math.Min(Slope, other.Slope), Math.Max(From, other.From));

    /// <summary>The same, as seen a duration before something that cannot begin until a time.</summary>
    public Hinge Before(double duration, double earliest) => new(At(earliest), Slope, Math.Max(From, earliest) - duration);
}
