using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Motion.Forces;
using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Formats.Stored;

/// <summary>Stores something as one whole number: a node, rail or cause by its index, a time in microseconds.</summary>
internal sealed class AsNumber<T>(Func<T, long> write, Func<long, T> read) : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        read(reader.GetInt64());

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteNumberValue(write(value));
}

/// <summary>
/// Stores something as a row of whole numbers. A day has hundreds of thousands of movements and claims, and names would
/// treble the file.
/// </summary>
internal sealed class AsRow<T>(Func<T, long[]> write, Func<List<long>, T> read) : JsonConverter<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        List<long> row = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            row.Add(reader.GetInt64());
        }

        return read(row);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        writer.WriteStartArray();
        foreach (long number in write(value))
        {
            writer.WriteNumberValue(number);
        }

        writer.WriteEndArray();
    }
}

/// <summary>How the things that are stored as rows lie in them. The order is a part of the stored formats.</summary>
internal static class Rows
{
    public static AsRow<Movement> Movement { get; } =
        new(
            movement =>
                [
                    movement.Start.Number,
                    movement.Position.Nanometres,
                    movement.Speed.Nanometres,
                    movement.NextSpeed.Nanometres,
                    movement.Rate.Nanometres,
                    movement.FinalSpeed.Nanometres,
                    movement.Until.Number,
                    movement.IsBraking ? 1 : 0,
                    .. movement.LaterGains().Select(gain => gain.Nanometres),
                ],
            row => MovementOf(row) with { Until = new Tick(row[6]), IsBraking = row[7] == 1 }
        );

    public static AsRow<Tenure> Tenure { get; } =
        new(
            tenure =>
                [
                    (long)tenure.Claim.Kind,
                    tenure.Claim.Index,
                    tenure.Claim.Track,
                    tenure.Claim.Block,
                    tenure.From.Number,
                    tenure.To.Number,
                ],
            row => new Tenure(
                new Claim((ClaimKind)row[0], (int)row[1], (short)row[2], (short)row[3]),
                new Tick(row[4]),
                new Tick(row[5])
            )
        );

    /// <summary>A longer row is of a movement that follows a table, and goes on with that table's gains.</summary>
    private static Movement MovementOf(List<long> row)
    {
        const int FixedPart = 8;
        var start = new Tick(row[0]);
        var position = new Position(row[1]);
        var speed = new TickSpeed(row[2]);
        var rate = new TickRate(row[4]);
        var finalSpeed = new TickSpeed(row[5]);
        if (row.Count <= FixedPart)
        {
            return new Movement(start, position, speed, new TickSpeed(row[3]), rate, finalSpeed);
        }

        var table = new SpeedTable(speed, [rate, .. row.Skip(FixedPart).Select(gain => new TickRate(gain))]);
        return new Movement(start, position, table, table.Ticks, finalSpeed);
    }
}
