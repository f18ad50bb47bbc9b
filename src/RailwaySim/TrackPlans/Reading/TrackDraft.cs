using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Reading;

/// <summary>One end of a track, as in <c>main.start</c>.</summary>
internal readonly record struct TrackEnd(TrackDraft Track, bool IsStart)
{
    public string Name => $"{Track.Id}.{(IsStart ? "start" : "end")}";

    /// <summary>It exists once the track is laid.</summary>
    public Port Port => IsStart ? Track.Laid.Pieces[0][Side.Back] : Track.Laid.Pieces[^1][Side.Front];
}

/// <summary>What the lines read so far say about one track.</summary>
internal sealed class TrackDraft(string id, Line line)
{
    public string Id { get; } = id;

    public Line Line { get; } = line;

    public Length Length { get; init; }

    public Speed Limit { get; init; }

    public Gradient Gradient { get; init; }

    public bool IsOneWay { get; init; }

    public bool? IsUsuallyUp { get; init; }

    public List<Length> Detectors { get; } = [];

    /// <summary>The name of the signal at each place, for each direction.</summary>
    public Dictionary<(Length At, bool IsUp), string> Signals { get; } = [];

    /// <summary>The names of the signals that never clear.</summary>
    public HashSet<string> FixedStops { get; } = [];

    public List<Stretch<Speed>> LimitsUp { get; } = [];

    public List<Stretch<Speed>> LimitsDown { get; } = [];

    public List<(Stretch<Gradient> Stretch, Line Line)> Slopes { get; } = [];

    public List<ShapePoint> Shape { get; } = [];

    public PlanTrack Laid
    {
        get => field ?? throw new InvalidOperationException($"Track {Id} is not laid yet");
        private set;
    }

    /// <summary>Two gradients for one place cannot both be right, whereas of two limits the lower one holds.</summary>
    public void CheckSlopes()
    {
        List<(Stretch<Gradient> Stretch, Line Line)> slopes = [.. Slopes.OrderBy(slope => slope.Stretch.From.Nanometres)];
        for (int index = 1; index < slopes.Count; index++)
        {
            if (slopes[index].Stretch.From < slopes[index - 1].Stretch.To)
            {
                slopes[index].Line.Fault($"This slope overlaps the one on line {slopes[index - 1].Line.Number}");
            }
        }
    }

    /// <summary>Cuts the track into pieces at its detectors and signals.</summary>
    /// <param name="isBufferStop">Tells the ends from which nothing leads on.</param>
    public void Lay(PlanBuilder builder, Func<TrackEnd, bool> isBufferStop)
    {
        Laid = new PlanTrack(Id, Length)
        {
            IsOneWay = IsOneWay,
            IsUsuallyUp = IsUsuallyUp,
            LimitsUp = Profile(Limit, LimitsUp, limit => limit.MetresPerSecond),
            LimitsDown = Profile(Limit, LimitsDown, limit => limit.MetresPerSecond),
            Gradients = Profile(Gradient, Slopes.ConvertAll(slope => slope.Stretch), gradient => gradient.Slope),
            Shape = Shape,
        };
        List<Length> cuts = [.. Detectors.Union(Signals.Keys.Select(place => place.At)).OrderBy(at => at.Nanometres), Length];
        Piece below = builder.Plain(new TrackSpan(Laid, default, cuts[0]));
        foreach ((Length at, Length next) in cuts.Zip(cuts.Skip(1)))
        {
            Piece above = builder.Plain(new TrackSpan(Laid, at, next));
            builder.JoinAtBoundary(below[Side.Front], above[Side.Back]);
            if (Signals.TryGetValue((at, true), out string? up))
            {
                PutSignal(up, below[Side.Front], at == Length && isBufferStop(new TrackEnd(this, IsStart: false)));
            }

            if (Signals.TryGetValue((at, false), out string? down))
            {
                PutSignal(down, above[Side.Back], at == default && isBufferStop(new TrackEnd(this, IsStart: true)));
            }

            below = above;
        }
    }

    private void PutSignal(string name, Port at, bool isOnABufferStop) =>
        Signal.Put(name, at, isOnABufferStop || FixedStops.Contains(name) ? SignalKind.FixedStop : SignalKind.Main);

    /// <summary>The track's own figure, overridden over some stretches. Where several of those meet, the lowest holds.</summary>
    private List<Stretch<T>> Profile<T>(T own, List<Stretch<T>> overrides, Func<T, double> sizeOf)
        where T : struct
    {
        ILookup<Length, Stretch<T>> starting = overrides.ToLookup(stretch => stretch.From);
        List<Length> changes =
        [
            .. overrides
                .SelectMany(stretch => new[] { stretch.From, stretch.To })
                .Union([default, Length])
                .OrderBy(at => at.Nanometres),
        ];
        PriorityQueue<Stretch<T>, double> begun = new();
        List<Stretch<T>> profile = [];
        foreach ((Length from, Length to) in changes.Zip(changes.Skip(1)))
        {
            begun.EnqueueRange(starting[from].Select(stretch => (stretch, sizeOf(stretch.Value))));
            while (begun.Count > 0 && begun.Peek().To <= from)
            {
                begun.Dequeue();
            }

            T value = begun.Count > 0 ? begun.Peek().Value : own;
            if (profile is [.., var last] && last.Value.Equals(value))
            {
                profile[^1] = last with { To = to };
            }
            else
            {
                profile.Add(new Stretch<T>(from, to, value));
            }
        }

        return profile;
    }
}
