using RailwaySim.TrackPlans.Editing.Geography;

namespace RailwaySim.TrackPlans.Editing.Completing;

/// <summary>Gives each track of a double line its usual direction, where the source does not.</summary>
internal static class UsualDirections
{
    private const double NearestMetres = 2;
    private const double FurthestMetres = 9;
    private const double SampleMetres = 50;
    private const double MostDegreesApart = 15;

    /// <summary>
    /// A track is half of a double line if this share of it has a neighbour on just one side, and always the same.
    /// </summary>
    private const double LeastShare = 0.6;

    /// <summary>Trains keep to the side that the tracks with a known direction show, and else to the right.</summary>
    public static void Assume(EditablePlan plan)
    {
        List<EditableTrack> lines = plan.Tracks.FindAll(track => track is { Use: TrackUse.RunningLine, IsLink: false });
        var index = new TrackIndex(lines);
        List<PairedTrack> paired =
        [
            .. from track in lines
            let side = IsRightOfItsNeighbour(track, index)
            where side is not null
            select new PairedTrack(track, side.Value),
        ];
        double ofAllModes = paired.Sum(each => each.MetresKeepingRight);
        foreach (IGrouping<TrackMode, PairedTrack> tracks in paired.GroupBy(each => each.Track.Mode))
        {
            double ofThisMode = tracks.Sum(each => each.MetresKeepingRight);
            bool keepsRight = (ofThisMode != 0 ? ofThisMode : ofAllModes) >= 0;
            foreach ((EditableTrack track, bool isOnTheRight) in tracks.Where(each => DirectionOf(each.Track) is null))
            {
                track.IsUsuallyUp = isOnTheRight == keepsRight;
                plan.Notes.Add(
                    $"Assumed: on double track, {tracks.Key.Name} traffic keeps {(keepsRight ? "right" : "left")}",
                    track.Id
                );
            }
        }
    }

    private static bool? DirectionOf(EditableTrack track) => track.IsOneWay ? true : track.IsUsuallyUp;

    /// <summary>As seen by a train that runs up. Null if it has no neighbour, or one on each side.</summary>
    private static bool? IsRightOfItsNeighbour(EditableTrack track, TrackIndex index)
    {
        List<ShapePoint> points = [.. Geometry.Sampled(track.Shape, SampleMetres)];
        double metresOnTheRight = 0;
        foreach ((ShapePoint from, ShapePoint to) in points.Zip(points.Skip(1)))
        {
            GroundVector up = from.To(to);
            IEnumerable<int> sides = index
                .Near(from.Towards(to, 0.5), FurthestMetres)
                .Where(near => near.Track != track && near.Track.Mode == track.Mode && near.Distance >= NearestMetres)
                .Where(near => up.DegreesTo(near.Up) is < MostDegreesApart or > 180 - MostDegreesApart)
                .Where(near => up.DegreesTo(near.Offset) is > 90 - MostDegreesApart and < 90 + MostDegreesApart)
                .Select(near => -Math.Sign(up.Cross(near.Offset)));
            metresOnTheRight += up.Metres * sides.Distinct().Sum();
        }

        return Math.Abs(metresOnTheRight) >= LeastShare * track.Metres ? metresOnTheRight > 0 : null;
    }

    private sealed record PairedTrack(EditableTrack Track, bool IsOnTheRight)
    {
        /// <summary>Negative if its trains keep left, and 0 if its direction is not known.</summary>
        public double MetresKeepingRight => DirectionOf(Track) is { } isUp ? Track.Metres * (isUp == IsOnTheRight ? 1 : -1) : 0;
    }
}
