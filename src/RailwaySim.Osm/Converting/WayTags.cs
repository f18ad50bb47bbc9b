using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Osm.Converting;

/// <summary>What the tags of a way say about its track. Forward is the direction in which the way is drawn.</summary>
internal sealed record WayTags(string Name, TrackMode Mode, TrackUse Use)
{
    /// <summary>The only direction allowed; null if both are.</summary>
    public bool? IsOnlyForward { get; private init; }

    public bool? IsUsuallyForward { get; private init; }

    public double? ForwardKmh { get; private init; }

    public double? BackwardKmh { get; private init; }

    public double AssumedKmh => Use == TrackUse.RunningLine ? Mode.LineKmh : Mode.SidingKmh;

    public static WayTags Of(MapWay way)
    {
        Tags tags = way.Tags;
        TrackMode mode =
            tags.Has("railway", "tram", "light_rail") ? TrackMode.Tram
            : tags.Has("railway", "subway") ? TrackMode.Metro
            : TrackMode.Rail;
        TrackUse use =
            tags.Has("service", "yard", "spur") ? TrackUse.Yard
            : tags.Has("service", "siding", "crossover") ? TrackUse.Siding
            : TrackUse.RunningLine;
        return new WayTags(way.Name, mode, use)
        {
            IsOnlyForward =
                tags.Has("oneway", "yes", "true", "1") ? true
                : tags.Has("oneway", "-1") ? false
                : null,
            IsUsuallyForward =
                tags.Has("railway:preferred_direction", "forward") ? true
                : tags.Has("railway:preferred_direction", "backward") ? false
                : null,
            ForwardKmh = MaxSpeeds.KmhOf(tags.Text("maxspeed:forward")) ?? MaxSpeeds.KmhOf(tags.Text("maxspeed")),
            BackwardKmh = MaxSpeeds.KmhOf(tags.Text("maxspeed:backward")) ?? MaxSpeeds.KmhOf(tags.Text("maxspeed")),
        };
    }

    /// <summary>The same, as if the way were drawn the other way round.</summary>
    public WayTags Reversed() =>
        this with
        {
            IsOnlyForward = !IsOnlyForward,
            IsUsuallyForward = !IsUsuallyForward,
            ForwardKmh = BackwardKmh,
            BackwardKmh = ForwardKmh,
        };
}
