namespace RailwaySim.Units;

/// <summary>A place on one train's path, in whole nanometres from where its head starts.</summary>
internal readonly record struct Position(long Nanometres)
{
    public static Position Start => default;

    /// <summary>Beyond the end of every path.</summary>
    public static Position Nowhere => new(long.MaxValue);

    /// <summary>Before the start of every path.</summary>
    public static Position BeforeAll => new(long.MinValue);

    public static Position Min(Position one, Position other) => one < other ? one : other;

    public static Position Max(Position one, Position other) => one > other ? one : other;

    public static Position operator +(Position position, Length distance) => new(position.Nanometres + distance.Nanometres);

    public static Position operator -(Position position, Length distance) => new(position.Nanometres - distance.Nanometres);

    public static Length operator -(Position one, Position other) => new(one.Nanometres - other.Nanometres);

    public static bool operator <(Position one, Position other) => one.Nanometres < other.Nanometres;

    public static bool operator >(Position one, Position other) => one.Nanometres > other.Nanometres;

    public static bool operator <=(Position one, Position other) => one.Nanometres <= other.Nanometres;

    public static bool operator >=(Position one, Position other) => one.Nanometres >= other.Nanometres;

    /// <summary>The same place on the same path taken the other way, on which every position has the other sign.</summary>
    public Position Mirrored() => new(-Nanometres);
}
