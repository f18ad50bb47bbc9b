using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Drawing;

/// <summary>The plan for a terminal: a row of names and a row of track for each lane, cut into strips that fit.</summary>
internal sealed class TextSchematic
{
    private const string Legend = "█ occupied   ═ route set   ▷ stop   ▶ proceed   p1:m point at minus";
    private const string LegendOfEnds = "┤ buffer stop   ┄ open end";
    private const long MostCharacters = 4_000_000;

    private readonly char[][] rows = [];
    private readonly Picture picture;
    private readonly HashSet<Piece> onSetRoutes;
    private readonly bool hasAnOpenEnd;

    public TextSchematic(TrackPlan plan, Picture picture)
    {
        this.picture = picture;
        hasAnOpenEnd = plan.Signals.Exists(signal => signal.Kind == SignalKind.OpenEnd);
        onSetRoutes = [.. picture.Routes.SelectMany(route => route.Course.Passages).Select(passage => passage.Piece)];
        var schematic = new Schematic(plan);
        if ((long)schematic.Lanes * schematic.Columns > MostCharacters)
        {
            return;
        }

        rows = [.. Enumerable.Range(0, 2 * schematic.Lanes).Select(_ => new string(' ', schematic.Columns + 8).ToCharArray())];
        foreach (PlacedPiece placed in schematic.Pieces.OrderBy(placed => placed.Piece.IsPoint))
        {
            Put(TrackRow(placed.Lane), placed.Left, new string(Stroke(placed.Piece), placed.Right - placed.Left));
            if (placed.Piece.IsPoint)
            {
                DrawPoint(placed, schematic.BranchLaneOf(placed.Piece));
            }
            else
            {
                DrawPlain(placed);
            }
        }
    }

    public void WriteTo(TextWriter writer, int room)
    {
        if (rows.Length == 0)
        {
            writer.WriteLine("The plan is too large to draw here; --graph=FILE.svg draws it.");
            return;
        }

        int length = rows.Max(row => row.AsSpan().TrimEnd().Length);
        int start = 0;
        while (start < length)
        {
            int end = start + room >= length ? length : CutBefore(start + room, room / 2);
            string strip = string.Join('\n', rows.Select(row => new string(row, start, end - start).TrimEnd()));
            writer.WriteLine(strip.Trim('\n') + "\n");
            start = end;
        }

        writer.WriteLine(Legend);
        if (hasAnOpenEnd)
        {
            writer.WriteLine(LegendOfEnds);
        }
    }

    private static bool IsInName(char letter) => letter is not (' ' or (>= '─' and <= '█'));

    private static int TrackRow(int lane) => (2 * lane) + 1;

    /// <summary>A cut goes where it splits no name, if there is such a place.</summary>
    private int CutBefore(int furthest, int leeway) =>
        Enumerable
            .Range(0, leeway)
            .Select(back => furthest - back)
            .FirstOrDefault(column => rows.All(row => !IsInName(row[column - 1]) || !IsInName(row[column])), furthest);

    private char Stroke(Piece piece) =>
        picture.Trains.ContainsKey(piece.Section) ? '█'
        : onSetRoutes.Contains(piece) ? '═'
        : '─';

    private string AspectOf(Signal signal, bool facesRight) =>
        (signal.IsTrackEnd, picture.Cleared.Contains(signal)) switch
        {
            (true, _) => " ",
            (_, true) => facesRight ? "▶" : "◀",
            _ => facesRight ? "▷" : "◁",
        };

    private void DrawPlain(PlacedPiece placed)
    {
        int row = TrackRow(placed.Lane);
        string label =
            placed.Label.Length > 0 && picture.Trains.TryGetValue(placed.Piece.Section, out string? train)
                ? $"{placed.Label} {train}"
                : placed.Label;
        Put(row - 1, placed.Middle - (label.Length / 2), label);
        foreach (Port port in placed.Piece.Ports)
        {
            bool isRight = placed.IsOnRight(port.Side);
            if (port.Signal is { } signal)
            {
                string aspect = AspectOf(signal, isRight);
                Put(
                    row,
                    isRight ? placed.Right - signal.Name.Length - 2 : placed.Left + 1,
                    isRight ? signal.Name + aspect : aspect + signal.Name
                );
            }

            // Of two plain pieces that meet, the left one marks the boundary.
            if (port.Beyond?.Piece.Section != placed.Piece.Section && (isRight || port.Beyond is not { Piece.IsPoint: false }))
            {
                string bufferStop = isRight ? "┤" : "├";
                string end = port.Signal?.Kind == SignalKind.OpenEnd ? "┄" : bufferStop;
                Put(row, isRight ? placed.Right - 1 : placed.Left, port.Beyond is null ? end : "╎");
            }
        }
    }

    private void DrawPoint(PlacedPiece placed, int branchLane)
    {
        int row = TrackRow(placed.Lane);
        int branchRow = TrackRow(branchLane);
        int column = placed.IsFlipped ? placed.Right - 1 : placed.Left;
        for (int between = Math.Min(row, branchRow) + 1; between < Math.Max(row, branchRow); between++)
        {
            if (rows[between][column] == ' ')
            {
                Put(between, column, "│");
            }
        }

        bool branchesDown = branchRow > row;
        string fork = branchesDown ? "┬" : "┴";
        string bend = branchesDown ? (placed.IsFlipped ? "╯" : "╰") : (placed.IsFlipped ? "╮" : "╭");
        Put(
            branchRow,
            placed.Left,
            new string(picture.SettingOf(placed.Piece).Lie == Lie.Minus ? Stroke(placed.Piece) : '─', placed.Right - placed.Left)
        );
        Put(branchRow, column, bend);
        Put(row, column, fork);
        Put(row - 1, placed.Left + 1, $"{picture.SettingOf(placed.Piece)}");
    }

    private void Put(int row, int column, string text)
    {
        Span<char> room = rows[row].AsSpan(Math.Max(0, column));
        text.AsSpan(0, Math.Min(text.Length, room.Length)).CopyTo(room);
    }
}
