using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

namespace RailwaySim.Interlocking.Drawing;

/// <summary>The plan for a terminal: a row of names and a row of track for each lane, cut into strips that fit.</summary>
internal sealed class TextSchematic
{
    private const string Legend = "█ occupied   ═ route set   ▷ stop   ▶ proceed   p1:m point at minus";

    private readonly char[][] rows;
    private readonly Picture picture;

    public TextSchematic(TrackPlan plan, Picture picture)
    {
        var schematic = new Schematic(plan);
        (this.picture, rows) = (picture, [.. Enumerable.Range(0, 2 * schematic.Lanes).Select(_ => new string(' ', schematic.Columns + 8).ToCharArray())]);
        foreach (Slot slot in schematic.Slots.OrderBy(slot => slot.Piece.IsPoint))
        {
            Put(TrackRow(slot.Lane), slot.Left, new string(Stroke(slot.Piece), slot.Right - slot.Left));
            if (slot.Piece.IsPoint)
            {
                DrawPoint(slot, schematic.BranchLaneOf(slot.Piece));
            }
            else
            {
                DrawPlain(slot);
            }
        }
    }

    public void WriteTo(TextWriter writer, int room)
    {
        int length = rows.Max(row => row.AsSpan().TrimEnd().Length);
        for (int start = 0, end; start < length; start = end)
        {
            // A cut goes where it splits no name, if there is such a place.
            int furthest = Math.Min(length, start + room);
            end = furthest == length ? length : Enumerable.Range(0, room / 2).Select(back => furthest - back).FirstOrDefault(column => rows.All(row => !IsInName(row[column - 1]) || !IsInName(row[column])), furthest);
            writer.WriteLine(string.Join('\n', rows.Select(row => new string(row, start, end - start).TrimEnd())).Trim('\n') + "\n");
        }

        writer.WriteLine(Legend);
    }

    private static bool IsInName(char letter) => letter is not (' ' or (>= '─' and <= '█'));

    private static int TrackRow(int lane) => (2 * lane) + 1;

    private char Stroke(Piece piece) => picture.Trains.ContainsKey(piece.Section) ? '█' : picture.Routes.Exists(route => route.Course.Passages.Any(passage => passage.Piece == piece)) ? '═' : '─';

    private void DrawPlain(Slot slot)
    {
        string label = slot.Label.Length > 0 && picture.Trains.TryGetValue(slot.Piece.Section, out string? train) ? $"{slot.Label} {train}" : slot.Label;
        Put(TrackRow(slot.Lane) - 1, slot.Middle - (label.Length / 2), label);
        foreach (Port port in slot.Piece.Ports)
        {
            bool isRight = slot.IsOnRight(port.Side);
            if (port.Signal is { } signal)
            {
                string aspect = signal.IsTrackEnd ? " " : picture.Cleared.Contains(signal) ? isRight ? "▶" : "◀" : isRight ? "▷" : "◁";
                Put(TrackRow(slot.Lane), isRight ? slot.Right - signal.Name.Length - 2 : slot.Left + 1, isRight ? signal.Name + aspect : aspect + signal.Name);
            }

            if (port.Beyond?.Piece.Section != slot.Piece.Section && (isRight || port.Beyond?.Piece.IsPoint != false))
            {
                Put(TrackRow(slot.Lane), isRight ? slot.Right - 1 : slot.Left, port.Beyond is not null ? "╎" : isRight ? "┤" : "├");
            }
        }
    }

    private void DrawPoint(Slot slot, int branchLane)
    {
        (int row, int branchRow, int column, bool toRight) = (TrackRow(slot.Lane), TrackRow(branchLane), slot.IsFlipped ? slot.Right - 1 : slot.Left, !slot.IsFlipped);
        for (int between = Math.Min(row, branchRow) + 1; between < Math.Max(row, branchRow); between++)
        {
            Put(between, column, rows[between][column] == ' ' ? "│" : "");
        }

        Put(branchRow, slot.Left, new string(picture.SettingOf(slot.Piece).Lie == Lie.Minus ? Stroke(slot.Piece) : '─', slot.Right - slot.Left));
        Put(branchRow, column, branchRow > row ? toRight ? "╰" : "╯" : toRight ? "╭" : "╮");
        Put(row, column, branchRow > row ? "┬" : "┴");
        Put(row - 1, slot.Left + 1, $"{picture.SettingOf(slot.Piece)}");
    }

    private void Put(int row, int column, string text) => text.AsSpan(0, Math.Min(text.Length, rows[row].Length - Math.Max(0, column))).CopyTo(rows[row].AsSpan(Math.Max(0, column)));
}
