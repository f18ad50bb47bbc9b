using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Reading;

/// <summary>Reads the lines that say what lies along a track: Signal, Detector, Platform, Limit, Slope and Shape.</summary>
internal sealed class LinesideReader(TrackList tracks)
{
    private readonly Dictionary<string, int?> linesOfSignals = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<(string Station, string Id), int?> linesOfPlatforms = [];
    private readonly List<(string Station, string Id, TrackStretch Extent, Line Line)> platforms = [];

    /// <summary>They exist once the tracks are laid.</summary>
    public IEnumerable<Platform> Platforms =>
        platforms.Select(each =>
            new Platform(each.Station, each.Id, each.Extent.Track.Laid, each.Extent.From, each.Extent.To, each.Line)
        );

    public void ReadSignal(Line line)
    {
        string name = PlanBuilder.TableName(line[1].Name("Signal id"));
        TrackDraft? track = tracks.Find(line[2]);
        Length at = TrackList.PositionOn(track, line[3]);
        bool isUp = IsUp(line[4]);
        if (Array.Exists([".start", ".end"], suffix => name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase)))
        {
            line.Fault($"Signal '{name}' is named like the end of a track", "give it an id that ends in neither .start nor .end");
        }
        else if (!linesOfSignals.TryAdd(name, line.Number))
        {
            line.Fault($"Signal '{name}' already exists, on line {linesOfSignals[name]}");
        }

        if (line.Count > 5 && !line[5].Is("fixed"))
        {
            line.Fault($"Only 'fixed' can follow a signal's direction, not '{line[5].Text}'", PlanForms.Signal.Hint);
        }
        else if (line.Count > 5)
        {
            track?.FixedStops.Add(name);
        }

        if (track is not null && !line.IsFaulty && !track.Signals.TryAdd((at, isUp), name))
        {
            line.Fault($"Signal '{track.Signals[(at, isUp)]}' already stands there, and faces the same way");
        }
    }

    public void ReadDetector(Line line)
    {
        TrackDraft? track = tracks.Find(line[1]);
        Length at = TrackList.PositionOn(track, line[2]);
        track?.Detectors.Add(at);
    }

    public void ReadPlatform(Line line)
    {
        string station = line[1].Name("Station name");
        string id = line[2].Name("Platform id");
        if (!linesOfPlatforms.TryAdd((station, id), line.Number))
        {
            line.Fault($"Station '{station}' already has a platform '{id}', on line {linesOfPlatforms[(station, id)]}");
        }

        if (ReadExtent(line, 3) is { } extent)
        {
            platforms.Add((station, id, extent, line.WithoutFields()));
        }
    }

    public void ReadLimit(Line line)
    {
        TrackStretch? extent = ReadExtent(line, 1);
        Speed limit = TrackList.LimitOf(line[4]);
        bool? isUp = line.Count > 5 ? IsUp(line[5]) : null;
        if (isUp != false)
        {
            extent?.Track.LimitsUp.Add(extent.With(limit));
        }

        if (isUp != true)
        {
            extent?.Track.LimitsDown.Add(extent.With(limit));
        }
    }

    public void ReadSlope(Line line)
    {
        TrackStretch? extent = ReadExtent(line, 1);
        Gradient gradient = TrackList.GradientOf(line[4]);
        extent?.Track.Slopes.Add((extent.With(gradient), line.WithoutFields()));
    }

    /// <summary>Its number of fields is open, so it checks its form itself.</summary>
    public void ReadShape(Line line)
    {
        if (line.Count <= PlanForms.Shape.Least && !line.HasForm(PlanForms.Shape))
        {
            return;
        }

        TrackDraft? track = tracks.Find(line[1]);
        if (line.Count % 2 != 0)
        {
            line.Fault("A shape's last latitude has no longitude", PlanForms.Shape.Hint);
        }
        else if (track is { Shape.Count: > 0 })
        {
            line.Fault($"Track '{track.Id}' already has a shape", "put all its points on one line");
        }

        for (int index = 2; index < line.Count && !line.IsFaulty; index += 2)
        {
            var point = new ShapePoint(line[index].Between("Latitude", -90, 90), line[index + 1].Between("Longitude", -180, 180));
            track?.Shape.Add(point);
        }
    }

    public static bool IsUp(Field direction)
    {
        if (!direction.Is("up") && !direction.Is("down"))
        {
            direction.Line.Fault(
                $"The direction is up or down, not '{direction.Text}'",
                Suggestion.For(direction.Text, ["up", "down"]) ?? "up is from the track's start to its end"
            );
        }

        return direction.Is("up");
    }

    /// <summary>Reads the three fields TRACK FROM_M TO_M.</summary>
    private TrackStretch? ReadExtent(Line line, int firstField)
    {
        TrackDraft? track = tracks.Find(line[firstField]);
        Length from = TrackList.PositionOn(track, line[firstField + 1]);
        Length to = TrackList.PositionOn(track, line[firstField + 2]);
        if (!line.IsFaulty && from >= to)
        {
            line.Fault("FROM_M must be below TO_M", "positions count from the track's start, whichever way trains run");
        }

        return track is null || line.IsFaulty ? null : new TrackStretch(track, from, to);
    }

    private sealed record TrackStretch(TrackDraft Track, Length From, Length To)
    {
        public Stretch<T> With<T>(T value) => new(From, To, value);
    }
}
