namespace RailwaySim.TrackPlans.Editing.Geography;

/// <summary>The place on a track that is nearest to some point.</summary>
/// <param name="Up">The track's direction there.</param>
/// <param name="Offset">From the place to the point.</param>
internal sealed record NearPlace(EditableTrack Track, double At, GroundVector Up, GroundVector Offset)
{
    public double Distance => Offset.Metres;

    /// <summary>Whether the point lies beside the track, and not beyond one of its ends.</summary>
    public bool IsAbreast => At > 0 && At < Track.Metres - 0.001;
}

/// <summary>Finds the tracks near a point by their shapes. It is out of date once a track is changed.</summary>
internal sealed class TrackIndex
{
    private const double CellMetres = 60;
    private const double SampleMetres = 40;

    private readonly PlaceIndex<ShapeLeg> segments = new(CellMetres);

    public TrackIndex(IEnumerable<EditableTrack> tracks)
    {
        foreach (EditableTrack track in tracks.Where(track => !track.IsLink))
        {
            foreach (ShapeLeg segment in SegmentsOf(track))
            {
                foreach (ShapePoint point in Geometry.Sampled([segment.From, segment.To], SampleMetres))
                {
                    segments.Add(point, segment);
                }
            }
        }
    }

    /// <summary>The point at a position on a track that has a shape, and the track's direction there.</summary>
    public static (ShapePoint Point, GroundVector Up) Locate(EditableTrack track, double at)
    {
        ShapeLeg segment = SegmentsOf(track).TakeWhile((each, index) => index == 0 || each.At <= at).Last();
        double share = segment.Metres > 0 ? Math.Clamp((at - segment.At) / segment.Metres, 0, 1) : 0;
        return (segment.From.Towards(segment.To, share), segment.From.To(segment.To));
    }

    /// <summary>The distance to the nearest track, however far. It looks at every shape, and is null if there is none.</summary>
    public static double? MetresToNearest(IEnumerable<EditableTrack> tracks, ShapePoint point) =>
        tracks.SelectMany(SegmentsOf).Min(segment => (double?)segment.NearestTo(point).Distance);

    /// <summary>One place on each track within the distance, nearest first.</summary>
    public List<NearPlace> Near(ShapePoint point, double metres) =>
        [
            .. segments
                .Around(point, metres + (SampleMetres / 2))
                .Select(segment => segment.NearestTo(point))
                .Where(place => place.Distance <= metres)
                .OrderBy(place => place.Distance)
                .DistinctBy(place => place.Track),
        ];

    /// <summary>A shape is stretched to its track's length, which a file may give otherwise.</summary>
    private static IEnumerable<ShapeLeg> SegmentsOf(EditableTrack track)
    {
        double[] lengths = [.. track.Shape.Zip(track.Shape.Skip(1), (from, to) => from.MetresTo(to))];
        double scale = lengths.Sum() is > 0 and double drawn ? track.Metres / drawn : 0;
        double at = 0;
        for (int index = 0; index < lengths.Length; index++)
        {
            yield return new ShapeLeg(track, track.Shape[index], track.Shape[index + 1], at, lengths[index] * scale);
            at += lengths[index] * scale;
        }
    }

    private sealed record ShapeLeg(EditableTrack Track, ShapePoint From, ShapePoint To, double At, double Metres)
    {
        private GroundVector Along { get; } = From.To(To);

        public NearPlace NearestTo(ShapePoint point)
        {
            GroundVector toPoint = From.To(point);
            double share = Along.Dot(Along) is > 0 and double square ? Math.Clamp(toPoint.Dot(Along) / square, 0, 1) : 0;
            var offset = new GroundVector(toPoint.East - (share * Along.East), toPoint.North - (share * Along.North));
            return new NearPlace(Track, At + (share * Metres), Along, offset);
        }
    }
}
