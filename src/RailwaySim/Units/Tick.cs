using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace RailwaySim.Units;

/// <summary>
/// One step of a run's clock, counted from midnight. It is a moment: the ticks between two moments are a plain count.
/// </summary>
[JsonConverter(typeof(AsJsonNumber))]
internal readonly record struct Tick(long Number) : IComparable<Tick>
{
    public static Tick Zero => default;

    /// <summary>After the end of every run.</summary>
    public static Tick Never => new(long.MaxValue);

    public bool IsNever => Number == long.MaxValue;

    public static Tick Min(Tick one, Tick other) => new(Math.Min(one.Number, other.Number));

    public static Tick Max(Tick one, Tick other) => new(Math.Max(one.Number, other.Number));

    public static Tick operator +(Tick tick, long ticks) => new(tick.Number + ticks);

    public static Tick operator -(Tick tick, long ticks) => new(tick.Number - ticks);

    public static long operator -(Tick one, Tick other) => one.Number - other.Number;

    public static Tick operator ++(Tick tick) => tick + 1;

    public static bool operator <(Tick one, Tick other) => one.Number < other.Number;

    public static bool operator >(Tick one, Tick other) => one.Number > other.Number;

    public static bool operator <=(Tick one, Tick other) => one.Number <= other.Number;

    public static bool operator >=(Tick one, Tick other) => one.Number >= other.Number;

    public int CompareTo(Tick other) => Number.CompareTo(other.Number);

    public override string ToString() => Number.ToString(CultureInfo.InvariantCulture);

    /// <summary>Every stored format holds a tick as its number.</summary>
    internal sealed class AsJsonNumber : JsonConverter<Tick>
    {
        public override Tick Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            new(reader.GetInt64());

        public override void Write(Utf8JsonWriter writer, Tick value, JsonSerializerOptions options) =>
            writer.WriteNumberValue(value.Number);
    }
}
