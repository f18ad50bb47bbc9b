using System.Text.Json;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Layouts;
using RailwaySim.ModelRailway.Running;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.ModelRailway.Play;

/// <summary>A layout and its trains in words, JSON and CSV.</summary>
internal static class Reports
{
    public const string PositionColumns = "time_s,train,car,x,y,heading_deg,visible";

    public static string Summary(Layout layout) => $"{Wording.Count(layout.PieceCount, "piece")}, {layout.Switches} switch{(layout.Switches == 1 ? "" : "es")}, {Show(layout.TrackLength, "#,0.0")} in of track";

    public static string StateOf(Table table, ModelTrain train) => train switch
    {
        { HasCab: false } => "parked",
        { IsHeld: true } => train.Speed > 0 ? "stopping" : "stopped",
        { Speed: > 0 } => train.IsCoupling ? "coupling" : "running",
        { WaitsFor: { } other } => $"waiting for train {other.Id}",
        _ => table.Locks.Next(train, train.Legs[^1].Entry) is not { } next ? "at the end of the track" : table.Locks.RedSemaphores.Contains(next.Piece) ? "at a red semaphore"
            : table.Locks.HoldersOf(next.Piece).Contains(train) ? "behind its own tail" : "standing",
    };

    public static string? StandOff(Table table) => table.StandOff is { Count: > 0 } trains ? $"Stand-off: trains {string.Join(", ", trains.Select(train => train.Id))} wait for each other. Reverse one, or throw a switch." : null;

    public static string Status(Session session)
    {
        (Table table, var rows) = (session.Table, new TextTable("Train>", "Cabs>", "Cars>", "in/s>", "State"));
        table.Trains.ForEach(train => rows.Add($"{train.Id}", $"{train.Cars.Count(car => car.IsCab)}", $"{train.Cars.Count(car => !car.IsCab)}", Show(train.Speed, "0.0"), StateOf(table, train)));
        using var text = new StringWriter { NewLine = "\n" };
        text.WriteLine($"After {Show((double)session.Tick / Table.TicksASecond)} s: {Wording.Count(table.Spawned, "train")} spawned, {table.Removed} removed, {Show(table.Distance, "#,0")} in run.");
        if (table.Trains.Count > 0)
        {
            rows.WriteTo(text);
        }

        return $"{text}{StandOff(table)}".TrimEnd();
    }

    public static IEnumerable<(Car Car, Pose Pose, bool IsVisible)> CarsOf(ModelTrain train) =>
        from place in train.Places()
        let leg = train.LegAt(place.Middle)
        let pose = leg.Entry.PoseInside(place.Middle - leg.Start)
        select (place.Car, place.Car.IsTurned ? pose.Reversed : pose, !leg.Piece.IsHidden);

    public static void WritePositions(CsvWriter csv, Session session)
    {
        foreach (ModelTrain train in session.Table.Trains)
        {
            foreach ((int index, (_, Pose pose, bool isVisible)) in CarsOf(train).Index())
            {
                csv.Number((double)session.Tick / Table.TicksASecond, 3).Whole(train.Id).Whole(train.CarsLost + index + 1).Number(pose.At.X, 3).Number(pose.At.Y, 3).Number(Math.Round(pose.Degrees, 2) % 360, 2).Text(isVisible ? "true" : "false").EndRow();
            }
        }
    }

    public static void WriteJson(Stream file, Session session) => JsonSerializer.Serialize(file, new
    {
        title = session.Table.Layout.Title,
        seed = session.Seed,
        duration_s = (double)session.Tick / Table.TicksASecond,
        pieces = session.Table.Layout.PieceCount,
        switches = session.Table.Layout.Switches,
        track_length_in = Math.Round(session.Table.Layout.TrackLength, 3),
        trains_spawned = session.Table.Spawned,
        trains_removed = session.Table.Removed,
        distance_in = Math.Round(session.Table.Distance, 3),
        stand_off = session.Table.StandOff.Select(train => train.Id),
    }, Indented);

    private static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true, NewLine = "\n" };
}
