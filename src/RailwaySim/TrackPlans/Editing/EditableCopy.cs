using RailwaySim.Collections;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Editing;

/// <summary>
/// Copies a plan that has been read into one that can be changed. A track is cut wherever a switch or crossing lies in it.
/// </summary>
internal sealed class EditableCopy
{
    private readonly EditablePlan copy = new();
    private readonly Dictionary<Port, EditableEnd> ends = [];
    private readonly HashSet<EditableTrack> closed = [];

    public static EditablePlan Of(TrackPlan plan)
    {
        var copying = new EditableCopy();
        ILookup<PlanTrack, Platform> platforms = plan.Platforms.ToLookup(platform => platform.Track);
        foreach (PlanTrack track in plan.Tracks)
        {
            List<List<Piece>> parts = PartsOf(track);
            foreach (List<Piece> part in parts)
            {
                copying.CopyPart(part, platforms[track].Where(platform => parts.MaxBy(each => Shared(each, platform)) == part));
            }
        }

        copying.Connect(plan);
        copying
            .closed.Where(track => !track.IsLink)
            .ToList()
            .ForEach(track => copying.copy.Notes.Add("Left out: closed tracks", track.Id));
        copying.copy.Remove(copying.closed);
        plan.Notes.ForEach(copying.copy.Notes.Add);
        return copying.copy;
    }

    private static double From(List<Piece> part) => part[0].Span!.Value.From.Metres;

    private static double To(List<Piece> part) => part[^1].Span!.Value.To.Metres;

    private static double Shared(List<Piece> part, Platform platform) =>
        Math.Min(To(part), platform.To.Metres) - Math.Max(From(part), platform.From.Metres);

    private static List<List<Piece>> PartsOf(PlanTrack track)
    {
        List<List<Piece>> parts = [];
        foreach (Piece piece in track.Pieces)
        {
            if (parts is not [.., [.., var last]] || last[Side.Front].Beyond != piece[Side.Back])
            {
                parts.Add([]);
            }

            parts[^1].Add(piece);
        }

        return parts;
    }

    /// <summary>
    /// The port that another leads to, over any plain links. Null if nothing, or only closed track, lies there.
    /// </summary>
    private static Port? Beyond(Port port)
    {
        Port? far = port.Beyond;
        while (far is { Piece: { Span: null, IsPoint: false, IsCrossing: false, IsClosed: false } } link)
        {
            far = link.Passages[0].Out.Beyond;
        }

        return far is { Piece: { Span: null, IsClosed: true } } ? null : far;
    }

    private static IEnumerable<SpeedBand> BandsOf(List<Stretch<Speed>> limits, bool isUp, double origin) =>
        limits
            .Where(limit => limit.Value != Speed.Unlimited)
            .Select(limit => new SpeedBand(
                limit.From.Metres - origin,
                limit.To.Metres - origin,
                isUp,
                limit.Value.KilometresPerHour
            ));

    private void CopyPart(List<Piece> part, IEnumerable<Platform> platforms)
    {
        PlanTrack source = part[0].Span!.Value.Track;
        double origin = From(part);
        double metres = To(part) - origin;
        string id = copy.NewTrackId(PlainName.Of(source.Id) ?? "track");
        var track = new EditableTrack(id, metres > 0.001 ? metres : EditablePlan.LinkMetres, TrackMode.Rail)
        {
            IsLink = metres <= 0.001 && part.Count == 1,
            IsOneWay = source.IsOneWay,
            IsUsuallyUp = source.IsUsuallyUp,
            Shape = [.. source.Shape],
        };
        copy.Tracks.Add(track);
        SpeedBands.Apply([.. BandsOf(source.LimitsUp, true, origin), .. BandsOf(source.LimitsDown, false, origin)], track);
        track.Slopes.AddRange(
            source
                .Gradients.Select(slope => new SlopeStretch(
                    Math.Max(0, slope.From.Metres - origin),
                    Math.Min(metres, slope.To.Metres - origin),
                    slope.Value.Permille
                ))
                .Where(slope => slope.From < slope.To)
        );
        track.Platforms.AddRange(
            platforms.Select(each => new EditablePlatform(
                each.Station,
                each.Id,
                each.From.Metres - origin,
                each.To.Metres - origin
            ))
        );
        track.Detectors.AddRange(part.Skip(1).Select(piece => piece.Span!.Value.From.Metres - origin));
        foreach (Signal signal in part.SelectMany(piece => piece.Signals).OfType<Signal>())
        {
            bool isUp = signal.At.Side == Side.Front;
            TrackSpan span = signal.At.Piece.Span!.Value;
            if (signal.Kind is SignalKind.Main or SignalKind.FixedStop)
            {
                double at = (isUp ? span.To : span.From).Metres - origin;
                track.Signals.Add(
                    new EditableSignal(PlainName.Of(signal.Name)!, at, isUp)
                    {
                        IsFixedStop = signal.Kind == SignalKind.FixedStop,
                    }
                );
            }

            (isUp ? track.End : track.Start).IsOpen |= signal.Kind == SignalKind.OpenEnd;
        }

        ends[part[0][Side.Back]] = track.Start;
        ends[part[^1][Side.Front]] = track.End;
        if (part[0].IsClosed)
        {
            closed.Add(track);
        }
    }

    private void Connect(TrackPlan plan)
    {
        foreach ((Port port, EditableEnd end) in ends)
        {
            if (end.Junction is null && Beyond(port) is { Piece.Span: not null } far)
            {
                EditableJunction.Join(end.Name, JunctionKind.Joint, end, ends[far]);
            }
        }

        HashSet<Piece> crossed = [];
        foreach (Piece piece in plan.Pieces.Where(piece => !piece.IsClosed))
        {
            string id = PlainName.Of(piece.Name)!;
            if (piece.IsPoint)
            {
                EditableJunction junction = EditableJunction.Join(id, JunctionKind.Switch, [.. piece.Ports.Select(EndAt)]);
                junction.BranchKmh = piece.BranchLimit == Speed.Unlimited ? null : piece.BranchLimit.KilometresPerHour;
            }
            else if (piece.Crosses is { } other && crossed.Add(piece) && crossed.Add(other))
            {
                EditableJunction.Join(id, JunctionKind.Diamond, [.. piece.Ports.Concat(other.Ports).Select(EndAt)]);
            }
        }
    }

    /// <summary>The end of a track that meets a port of a junction. Two junctions that touch get a link between them.</summary>
    private EditableEnd EndAt(Port port)
    {
        Port? far = Beyond(port);
        if (far is not null && ends.TryGetValue(far.Value, out EditableEnd? known))
        {
            return known;
        }

        EditableEnd beside = Reach
            .From(port, each => each.Piece.Span is null ? each.Piece.Ports.Select(own => own.Beyond).OfType<Port>() : [], [])
            .Where(each => each.Piece.Span is not null)
            .Select(each => ends[each])
            .First();
        EditableTrack link = copy.AddLink(PlainName.Of(port.Piece.Name)!, beside);
        ends[port] = link.End;
        return link.Start;
    }
}
