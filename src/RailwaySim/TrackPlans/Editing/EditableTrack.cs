namespace RailwaySim.TrackPlans.Editing;

/// <summary>What a track is there for.</summary>
internal enum TrackUse
{
    RunningLine,

    /// <summary>A siding or a crossover, which trains in service may well use.</summary>
    Siding,

    /// <summary>A yard, a depot or a spur to a works.</summary>
    Yard,
}

/// <param name="IsAssumed">Whether the source gives no limit here.</param>
internal sealed record LimitStretch(double From, double To, double UpKmh, double DownKmh, bool IsAssumed = false)
{
    /// <summary>Whether the source gives no limit here, and a timetable has set one.</summary>
    public bool IsFromTimetable { get; init; }
}

internal sealed record SlopeStretch(double From, double To, double Permille);

internal sealed record EditableSignal(string Id, double At, bool IsUp, bool IsAssumed = false)
{
    public const string AssumedPrefix = "assumed-";

    /// <summary>Whether this import assumed it, or an earlier one whose plan has been read back.</summary>
    public bool WasEverAssumed => IsAssumed || Id.StartsWith(AssumedPrefix, StringComparison.Ordinal);

    /// <summary>Whether it never clears.</summary>
    public bool IsFixedStop { get; init; }
}

/// <summary>A platform. Until it is fitted to its track, it may reach beyond the track's ends.</summary>
internal sealed class EditablePlatform(string station, string? id, double from, double to)
{
    public string Station { get; set; } = station;

    /// <summary>Null until one is assumed.</summary>
    public string? Id { get; set; } = id;

    public double From { get; set; } = from;

    public double To { get; set; } = to;

    public double Middle => (From + To) / 2;
}

/// <summary>
/// A track that an import is still working on. Positions are metres from its start, and up is from start to end.
/// </summary>
internal sealed class EditableTrack
{
    public EditableTrack(string id, double metres, TrackMode mode)
    {
        Id = id;
        Metres = metres;
        Mode = mode;
        Start = new EditableEnd(this);
        End = new EditableEnd(this);
    }

    public string Id { get; private set; }

    public double Metres { get; private set; }

    public TrackMode Mode { get; private set; }

    public EditableEnd Start { get; private set; }

    public EditableEnd End { get; private set; }

    public EditableEnd[] Ends => [Start, End];

    public TrackUse Use { get; set; }

    public bool IsOneWay { get; set; }

    /// <summary>Whether trains usually run up it, or down it. Null if neither is known.</summary>
    public bool? IsUsuallyUp { get; set; }

    /// <summary>Whether it only joins the switches that one junction was taken apart into.</summary>
    public bool IsLink { get; init; }

    /// <summary>They cover the whole track, in order.</summary>
    public List<LimitStretch> Limits { get; private set; } = [];

    public List<SlopeStretch> Slopes { get; private set; } = [];

    public List<EditableSignal> Signals { get; private set; } = [];

    public List<double> Detectors { get; private set; } = [];

    public List<EditablePlatform> Platforms { get; } = [];

    public List<ShapePoint> Shape { get; init; } = [];

    /// <summary>Makes its start its end, with everything on it staying where it is.</summary>
    public void Reverse()
    {
        EditableEnd oldStart = Start;
        Start = End;
        End = oldStart;
        IsUsuallyUp = !IsUsuallyUp;
        Shape.Reverse();
        Limits = Limits.ConvertAll(old =>
            old with { From = Metres - old.To, To = Metres - old.From, UpKmh = old.DownKmh, DownKmh = old.UpKmh }
        );
        Limits.Reverse();
        Slopes = Slopes.ConvertAll(old => new SlopeStretch(Metres - old.To, Metres - old.From, -old.Permille));
        Signals = Signals.ConvertAll(old => old with { At = Metres - old.At, IsUp = !old.IsUp });
        Detectors = Detectors.ConvertAll(at => Metres - at);
        foreach (EditablePlatform platform in Platforms)
        {
            double from = Metres - platform.To;
            platform.To = Metres - platform.From;
            platform.From = from;
        }
    }

    /// <summary>Takes in the track whose start is joined to its end. Where the two differ, the longer one decides.</summary>
    public void Append(EditableTrack next)
    {
        End = next.End;
        End.Track = this;
        if (next is { IsLink: true, Signals: [], Detectors: [] })
        {
            return;
        }

        Limits.AddRange(next.Limits.Select(limit => limit with { From = Metres + limit.From, To = Metres + limit.To }));
        Slopes.AddRange(next.Slopes.Select(slope => slope with { From = Metres + slope.From, To = Metres + slope.To }));
        Signals.AddRange(next.Signals.Select(signal => signal with { At = Metres + signal.At }));
        Detectors.AddRange(next.Detectors.Select(at => Metres + at));
        Shape.AddRange(next.Shape.Skip(Shape.Count > 0 ? 1 : 0));
        foreach (EditablePlatform platform in next.Platforms)
        {
            platform.From += Metres;
            platform.To += Metres;
            Platforms.Add(platform);
        }

        if (next.Metres > Metres)
        {
            Id = next.Id;
            Mode = next.Mode;
            Use = next.Use;
        }

        IsUsuallyUp = next.Metres > Metres ? next.IsUsuallyUp ?? IsUsuallyUp : IsUsuallyUp ?? next.IsUsuallyUp;
        Metres += next.Metres;
    }

    public override string ToString() => Id;
}

/// <summary>One end of a track. It also stands for running along the track towards that end.</summary>
internal sealed class EditableEnd(EditableTrack track)
{
    public EditableTrack Track { get; set; } = track;

    /// <summary>Null at a loose end.</summary>
    public EditableJunction? Junction { get; set; }

    /// <summary>Whether the railway goes on beyond a loose end.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Whether a train that runs towards this end runs up.</summary>
    public bool IsUp => Track.End == this;

    public EditableEnd Other => IsUp ? Track.Start : Track.End;

    public bool IsAllowed => IsUp || !Track.IsOneWay;

    public bool IsWrongLine => Track.IsUsuallyUp == !IsUp;

    public string Name => $"{Track.Id}.{(IsUp ? "end" : "start")}";

    /// <summary>The ends that a train may run towards after this one.</summary>
    public IEnumerable<EditableEnd> Onward =>
        Junction?.Across(this).Select(entry => entry.Other).Where(next => next.IsAllowed) ?? [];

    /// <summary>The ends that a train may have passed just before it runs towards this one.</summary>
    public IEnumerable<EditableEnd> Previous => Other.Junction?.Across(Other).Where(exit => exit.IsAllowed) ?? [];

    /// <summary>The signals for trains that run towards this end.</summary>
    public IEnumerable<EditableSignal> Signals => Track.Signals.Where(signal => signal.IsUp == IsUp);

    /// <summary>How far a position on the track is from this end.</summary>
    public double DistanceTo(double position) => IsUp ? Track.Metres - position : position;

    /// <summary>The position that lies so far before this end.</summary>
    public double PositionBefore(double metres) => IsUp ? Track.Metres - metres : metres;
}
