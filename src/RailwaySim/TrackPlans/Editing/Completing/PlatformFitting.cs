namespace RailwaySim.TrackPlans.Editing.Completing;

/// <summary>Fits platforms to their tracks: clear of junctions and of each other, and not past their starting signals.</summary>
internal static class PlatformFitting
{
    private const double ShortestMetres = 0.01;

    public static void Apply(EditablePlan plan)
    {
        foreach (EditableTrack track in plan.Tracks.Where(track => track.Platforms.Count > 0))
        {
            track.Platforms.Sort((one, other) => one.Middle.CompareTo(other.Middle));
            double low = AssumedSignals.ClearanceAt(track.Start);
            double high = track.Metres - AssumedSignals.ClearanceAt(track.End);
            double[] middles = [.. track.Platforms.Select(platform => Math.Clamp(platform.Middle, low, high))];
            foreach ((int index, EditablePlatform platform) in track.Platforms.Index())
            {
                double from = index > 0 ? (middles[index - 1] + middles[index]) / 2 : low;
                double to = index + 1 < middles.Length ? (middles[index] + middles[index + 1]) / 2 : high;
                Fit(platform, track, middles[index], from, to);
            }
        }

        NameAll(plan);
    }

    /// <summary>For a designed plan, whose platforms stay where they are unless they overhang their track.</summary>
    public static void KeepOnTrack(EditablePlan plan)
    {
        foreach (EditableTrack track in plan.Tracks)
        {
            foreach (EditablePlatform platform in track.Platforms.Where(each => each.From < 0 || each.To > track.Metres))
            {
                Fit(platform, track, Math.Clamp(platform.Middle, 0, track.Metres), 0, track.Metres);
            }
        }

        NameAll(plan);
    }

    /// <summary>Gives each platform an id that no other of its station has.</summary>
    private static void NameAll(EditablePlan plan)
    {
        IEnumerable<EditablePlatform> platforms = plan.Tracks.SelectMany(track => track.Platforms);
        foreach (IEnumerable<EditablePlatform> station in platforms.GroupBy(each => each.Station))
        {
            HashSet<string> taken = [];
            foreach (EditablePlatform platform in station.OrderBy(each => each.Id is null))
            {
                string wanted = platform.Id ?? "assumed";
                int number = platform.Id is null ? 1 : 2;
                while (platform.Id is null || !taken.Add(platform.Id))
                {
                    platform.Id = $"{wanted}-{number++}";
                }
            }
        }
    }

    /// <summary>It keeps its length as far as there is room, and moves along to do so.</summary>
    private static void Fit(EditablePlatform platform, EditableTrack track, double middle, double low, double high)
    {
        double length = platform.To - platform.From;

        // A signal near the middle divides a long platform, and does not end it.
        double margin = length / 4;
        high = track.End.Signals.Select(signal => signal.At).Where(at => at > middle + margin).Append(high).Min();
        low = track.Start.Signals.Select(signal => signal.At).Where(at => at < middle - margin).Append(low).Max();
        platform.From = Math.Max(low, Math.Min(middle - (length / 2), high - length));
        platform.To = Math.Min(high, platform.From + length);
        if (platform.To - platform.From < ShortestMetres)
        {
            platform.From = Math.Max(0, platform.From - ShortestMetres);
            platform.To = Math.Min(track.Metres, platform.To + ShortestMetres);
        }
    }
}
