using RailwaySim.Formats.Text;
using static RailwaySim.Formats.Text.Lines.Tokenizer;

namespace RailwaySim.TrackPlans.Editing;

/// <summary>Writes a plan in the track plan format: each track with all that is on it, and then the junctions.</summary>
internal sealed class PlanWriter(EditablePlan plan, TextWriter writer)
{
    /// <summary>A shape with more points is thinned, to stay far below the longest line that is read.</summary>
    private const int MostShapePoints = 20_000;

    /// <summary>The plan's lines alone, without comments.</summary>
    public static string TextOf(EditablePlan plan)
    {
        using var text = new StringWriter { NewLine = "\n" };
        new PlanWriter(plan, text).WriteLines();
        return text.ToString();
    }

    private static string Metres(double metres) => NumberText.Show(Math.Max(0, Math.Round(metres, 3)), "0.###");

    private static string Figure(double value) => NumberText.Show(value, "0.###");

    private static string Direction(bool isUp) => isUp ? "up" : "down";

    private void WriteLines()
    {
        plan.Tracks.ForEach(WriteTrack);
        writer.WriteLine();
        foreach (EditableJunction junction in plan.Junctions.OrderBy(junction => junction.Kind))
        {
            string ends = string.Join(' ', junction.Ends.Select(end => Quote(end.Name)));
            string id = Quote(junction.Id);
            writer.WriteLine(
                junction.Kind switch
                {
                    JunctionKind.Joint => $"Joint {ends}",
                    JunctionKind.Switch when junction.BranchKmh is { } kmh => $"Switch {id} {ends} limit={Figure(kmh)}",
                    JunctionKind.Switch => $"Switch {id} {ends}",
                    JunctionKind.Diamond => $"Crossing {id} {ends}",
                    JunctionKind.SingleSlip => $"Crossing {id} {ends} slip=single",
                    _ => $"Crossing {id} {ends} slip=double",
                }
            );
        }

        foreach (EditableEnd end in plan.Ends.Where(end => end is { Junction: null, IsOpen: true }))
        {
            writer.WriteLine($"Open {Quote(end.Name)}");
        }
    }

    private void WriteTrack(EditableTrack track)
    {
        string id = Quote(track.Id);
        double kmh = track.Limits.GroupBy(limit => limit.UpKmh).MaxBy(alike => alike.Sum(limit => limit.To - limit.From))!.Key;
        string direction =
            track.IsOneWay ? " oneway"
            : track.IsUsuallyUp is { } isUp ? $" usual={Direction(isUp)}"
            : "";
        writer.WriteLine($"\nTrack {id} {Metres(track.Metres)} {Figure(kmh)}{direction}");
        WriteLimits(track, kmh);
        foreach (SlopeStretch slope in track.Slopes.Where(slope => slope.Permille != 0 && Metres(slope.From) != Metres(slope.To)))
        {
            writer.WriteLine($"Slope {id} {Metres(slope.From)} {Metres(slope.To)} {Figure(slope.Permille)}");
        }

        foreach (EditablePlatform platform in track.Platforms.OrderBy(platform => platform.From))
        {
            writer.WriteLine(
                $"Platform {Quote(platform.Station)} {Quote(platform.Id!)} {id} {Metres(platform.From)} {Metres(platform.To)}"
            );
        }

        foreach (EditableSignal signal in track.Signals.OrderBy(signal => signal.At))
        {
            string kind = signal.IsFixedStop ? " fixed" : "";
            writer.WriteLine($"Signal {Quote(signal.Id)} {id} {Metres(signal.At)} {Direction(signal.IsUp)}{kind}");
        }

        foreach (string at in track.Detectors.Order().Select(Metres).Except(track.Signals.Select(signal => Metres(signal.At))))
        {
            writer.WriteLine($"Detector {id} {at}");
        }

        if (track.Shape.Count > 1)
        {
            int stride = 1 + (track.Shape.Count / MostShapePoints);
            IEnumerable<string> points = track
                .Shape.Where((_, index) => index % stride == 0 || index == track.Shape.Count - 1)
                .Select(point =>
                    $"{NumberText.Show(point.Latitude, "0.#######")} {NumberText.Show(point.Longitude, "0.#######")}"
                );
            writer.WriteLine($"Shape {id} {string.Join(' ', points)}");
        }
    }

    private void WriteLimits(EditableTrack track, double ownKmh)
    {
        List<LimitStretch> joined = [];
        foreach (LimitStretch limit in track.Limits)
        {
            if (joined is [.., var last] && last.UpKmh == limit.UpKmh && last.DownKmh == limit.DownKmh)
            {
                joined[^1] = last with { To = limit.To };
            }
            else
            {
                joined.Add(limit);
            }
        }

        foreach (LimitStretch limit in joined.Where(limit => Metres(limit.From) != Metres(limit.To)))
        {
            string stretch = $"Limit {Quote(track.Id)} {Metres(limit.From)} {Metres(Math.Min(limit.To, track.Metres))}";
            bool isAlikeBothWays = limit.UpKmh == limit.DownKmh || track.IsOneWay;
            if (limit.UpKmh != ownKmh)
            {
                writer.WriteLine($"{stretch} {Figure(limit.UpKmh)}{(isAlikeBothWays ? "" : " up")}");
            }

            if (limit.DownKmh != ownKmh && !isAlikeBothWays)
            {
                writer.WriteLine($"{stretch} {Figure(limit.DownKmh)} down");
            }
        }
    }
}
