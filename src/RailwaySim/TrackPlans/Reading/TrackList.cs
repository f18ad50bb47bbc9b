using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Reading;

/// <summary>Reads the Track lines, and looks up the tracks, ends and positions that other lines name.</summary>
internal sealed class TrackList
{
    private const double ShortestMetres = 0.001;

    private readonly Dictionary<string, TrackDraft> byId = new(StringComparer.Ordinal);
    private readonly Dictionary<string, TrackDraft> byTableName = new(StringComparer.OrdinalIgnoreCase);

    public List<TrackDraft> All { get; } = [];

    public static Gradient GradientOf(Field field) => Gradient.FromPermille(field.Between("Gradient", -1000, 1000));

    public static Speed LimitOf(Field field) => Speed.FromKilometresPerHour(field.Positive("Speed limit"));

    /// <summary>A position on a track. One on an unknown or faulty track is checked only as a number.</summary>
    public static Length PositionOn(TrackDraft? track, Field field)
    {
        Length at = Length.FromMetres(field.NotNegative("The position", 1000 * Limits.RailKilometres, "m"));
        if (track is { Line.IsFaulty: false } && at > track.Length)
        {
            field.Line.Fault(
                $"Position {field.Text} lies beyond the end of track '{track.Id}', "
                    + $"which is {NumberText.Show(track.Length.Metres)} m long",
                "positions are in metres from the track's start"
            );
        }

        return at;
    }

    /// <summary>A faulty track is kept, so that the lines which name it do not echo its fault.</summary>
    public void Read(Line line)
    {
        bool canBeRead = line.HasForm(PlanForms.Track);
        if (line.Count < 2)
        {
            return;
        }

        string id = line[1].Name("Track id");
        TrackDraft track = canBeRead ? TrackOf(id, line) : new TrackDraft(id, line);
        if (!byTableName.TryAdd(PlanBuilder.TableName(id), track))
        {
            TrackDraft first = byTableName[PlanBuilder.TableName(id)];
            line.Fault($"Track '{id}' already exists, as '{first.Id}' on line {first.Line.Number}");
        }

        if (byId.TryAdd(id, track))
        {
            All.Add(track);
        }
    }

    public TrackDraft? Find(Field id) => Find(id.Text, id.Line);

    public TrackEnd? FindEnd(Field field)
    {
        string text = field.Text;
        int dot = text.LastIndexOf('.');
        string suffix = text[(dot + 1)..];
        bool isStart = suffix.Equals("start", StringComparison.OrdinalIgnoreCase);
        if (dot < 0 || !(isStart || suffix.Equals("end", StringComparison.OrdinalIgnoreCase)))
        {
            string id = dot < 0 || byId.ContainsKey(text) ? text : text[..dot];
            field.Line.Fault($"'{text}' is not the end of a track", $"write {id}.start or {id}.end");
            return null;
        }

        return Find(text[..dot], field.Line) is { } track ? new TrackEnd(track, isStart) : null;
    }

    private static TrackDraft TrackOf(string id, Line line)
    {
        if (line.Count > 4 && !line[4].Is("oneway"))
        {
            line.Fault(
                $"Only 'oneway' can follow a track's limit, not '{line[4].Text}'",
                Suggestion.For(line[4].Text, ["oneway"]) ?? PlanForms.Track.Hint
            );
        }

        double metres = line[2].Positive("Track length", 1000 * Limits.RailKilometres, "m");
        if (metres < ShortestMetres)
        {
            line.Fault("Track length must be at least a millimetre");
        }

        return new TrackDraft(id, line)
        {
            Length = Length.FromMetres(metres),
            Limit = LimitOf(line[3]),
            Gradient = line.Option("gradient") is { } gradient ? GradientOf(gradient) : default,
            IsOneWay = line.Count > 4,
            IsUsuallyUp = line.Option("usual") is { } usual ? LinesideReader.IsUp(usual) : null,
        };
    }

    private TrackDraft? Find(string id, Line line)
    {
        TrackDraft? track = byId.GetValueOrDefault(id);
        if (track is null)
        {
            line.Fault($"Track '{id}' not found in the plan", Suggestion.For(id, byId.Keys));
        }

        return track;
    }
}
