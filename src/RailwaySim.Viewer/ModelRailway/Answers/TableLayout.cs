using System.Text.Json;
using System.Text.Json.Serialization;
using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.Viewer.ModelRailway.Answers;

/// <summary>What stays the same on the table until the track is laid anew.</summary>
internal sealed record TableLayout
{
    public required string Title { get; init; }

    public required string FileName { get; init; }

    public required string Description { get; init; }

    public required string Summary { get; init; }

    public required string Text { get; init; }

    public required List<TextFault> Warnings { get; init; }

    public required List<TablePiece> Pieces { get; init; }

    public required List<TableSwitch> Switches { get; init; }

    public required List<TablePose> Trees { get; init; }

    public required List<TablePose> Pond { get; init; }

    /// <summary>The side of a cell of the pond, in inches.</summary>
    public required double Cell { get; init; }
}

internal sealed record TextFault(int? Line, string Message);

/// <param name="At">Where its outline starts.</param>
internal sealed record TablePiece(PieceKind Kind, bool IsHidden, double SpeedLimit, TablePose At, List<TablePose> Outline);

/// <param name="Routes">The first inches of each of its routes.</param>
internal sealed record TableSwitch(TablePose At, List<List<TablePose>> Routes);

/// <summary>A place in inches with y down, and a heading in radians. There are very many, so each is an array.</summary>
[JsonConverter(typeof(AsArray))]
internal readonly record struct TablePose(double X, double Y, double Heading)
{
    public static TablePose Of(Pose pose) =>
        new(Math.Round(pose.At.X, 2), Math.Round(-pose.At.Y, 2), Math.Round(-pose.Heading, 3));

    public static TablePose Of(Vector at) => Of(new Pose(at, 0));

    internal sealed class AsArray : JsonConverter<TablePose>
    {
        public override TablePose Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException("The page sends no poses");

        public override void Write(Utf8JsonWriter writer, TablePose value, JsonSerializerOptions options)
        {
            writer.WriteStartArray();
            writer.WriteNumberValue(value.X);
            writer.WriteNumberValue(value.Y);
            writer.WriteNumberValue(value.Heading);
            writer.WriteEndArray();
        }
    }
}
