using System.Text.Json;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running;
using RailwaySim.ModelRailway.Running.Locking;
using RailwaySim.Units;

namespace RailwaySim.ModelRailway.Play;

/// <summary>A car as an onlooker sees it.</summary>
internal readonly record struct CarOnTable(Car Car, Pose Pose, bool IsVisible)
{
    public static IEnumerable<CarOnTable> Of(ModelTrain train)
    {
        foreach ((Car car, Position middle) in train.Rake.Places(train.Head))
        {
            Leg leg = train.LegAt(middle);
            Pose pose = leg.PoseAt(middle);
            yield return new CarOnTable(car, car.IsTurned ? pose.Reversed : pose, !leg.Piece.IsHidden);
        }
    }
}

/// <summary>What a run of a layout writes: its counts as JSON, and its cars' positions as CSV.</summary>
internal static class PlayFiles
{
    /// <returns>What writes the rows of the present moment.</returns>
    public static Action StartPositions(TextWriter writer, PlayRun play)
    {
        var csv = new CsvWriter(writer);
        csv.Header("time_s,train,car,x,y,heading_deg,visible");
        return () => play.Table.Trains.ForEach(train => WritePositions(csv, train));
    }

    public static void WriteCounts(Stream file, PlayRun play)
    {
        Table table = play.Table;
        Layout layout = play.Table.Layout;
        using var json = new Utf8JsonWriter(file, new JsonWriterOptions { Indented = true, NewLine = "\n" });
        json.WriteStartObject();
        json.WriteString("title", layout.Title);
        json.WriteNumber("seed", play.Seed);
        json.WriteNumber("duration_s", PlayText.Seconds(table.Clock.Now));
        json.WriteNumber("pieces", layout.PieceCount);
        json.WriteNumber("switches", layout.Switches);
        json.WriteNumber("track_length_in", Math.Round(layout.TrackLength, 3));
        json.WriteNumber("trains_spawned", table.Counts.TrainsSpawned);
        json.WriteNumber("trains_removed", table.Counts.TrainsRemoved);
        json.WriteNumber("distance_in", Math.Round(table.Distance, 3));
        json.WriteStartArray("stand_off");
        StandOff.On(table).ForEach(train => json.WriteNumberValue(train.Id));
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static void WritePositions(CsvWriter csv, ModelTrain train)
    {
        foreach ((int index, (_, Pose pose, bool isVisible)) in CarOnTable.Of(train).Index())
        {
            csv.Seconds(train.Clock.Time).Whole(train.Id).Whole(train.CarsLost + index + 1);
            csv.Number(pose.At.X, 3)
                .Number(pose.At.Y, 3)
                .Number(Math.Round(pose.Degrees, 2) % 360, 2)
                .Text(isVisible ? "true" : "false")
                .EndRow();
        }
    }
}
