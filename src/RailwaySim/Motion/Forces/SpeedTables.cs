using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Forces;

/// <summary>
/// The tables that the drivers of one run have needed. Most accelerations start from rest or from a limit, so like trains share
/// a few of them.
/// </summary>
internal sealed class SpeedTables(Clock clock)
{
    /// <summary>With more, they are all dropped. That bounds the memory on a line where no two accelerations are alike.</summary>
    private const int MostTables = 2000;

    private readonly Dictionary<Key, SpeedTable> tables = [];

    public SpeedTable Of(Consist consist, TickSpeed start, Gradient gradient, double extraFriction)
    {
        var key = new Key(consist, start, gradient, extraFriction);
        if (!tables.TryGetValue(key, out SpeedTable? table))
        {
            if (tables.Count == MostTables)
            {
                tables.Clear();
            }

            table = New(key);
            tables.Add(key, table);
        }

        return table;
    }

    private SpeedTable New(Key key)
    {
        IDynamics dynamics = IDynamics.Of(key.Consist);
        return new SpeedTable(key.Start, speed => IDynamics.GainInATick(dynamics, clock, speed, key.Gradient, key.ExtraFriction));
    }

    private readonly record struct Key(Consist Consist, TickSpeed Start, Gradient Gradient, double ExtraFriction)
    {
        // A consist's own hash reads all its members and its name.
        public override int GetHashCode() => HashCode.Combine(Consist.Length, Consist.Power, Start, Gradient);
    }
}
