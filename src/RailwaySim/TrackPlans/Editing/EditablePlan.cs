namespace RailwaySim.TrackPlans.Editing;

/// <summary>A track plan that an import builds and changes, before it is written as a file.</summary>
internal sealed class EditablePlan
{
    /// <summary>The length of a link, which stands for no real track.</summary>
    public const double LinkMetres = 0.1;

    private readonly HashSet<string> ids = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, int> namesakes = [];

    public List<EditableTrack> Tracks { get; } = [];

    public PlanNotes Notes { get; } = new();

    /// <summary>The note on each crossing whose kind is a guess, by its id. It is listed only if the crossing is kept.</summary>
    public Dictionary<string, string> AssumedCrossings { get; } = [];

    /// <summary>Whom the file must credit, as a sentence.</summary>
    public string? Credit { get; set; }

    public IEnumerable<EditableEnd> Ends => Tracks.SelectMany(track => track.Ends);

    public IEnumerable<EditableJunction> Junctions => Ends.Select(end => end.Junction).OfType<EditableJunction>().Distinct();

    /// <summary>The id itself if no track has had it yet, and else with a number after it.</summary>
    public string NewTrackId(string wanted)
    {
        string id = wanted;
        while (!ids.Add(id))
        {
            namesakes[wanted] = namesakes.GetValueOrDefault(wanted, 1) + 1;
            id = $"{wanted}-{namesakes[wanted]}";
        }

        return id;
    }

    /// <summary>Adds a very short track, with the limit and the place of an end that is beside it.</summary>
    public EditableTrack AddLink(string junctionId, EditableEnd beside)
    {
        EditableTrack near = beside.Track;
        var link = new EditableTrack(NewTrackId($"{junctionId}-link"), LinkMetres, near.Mode) { IsLink = true, Use = near.Use };
        LimitStretch limit = beside.IsUp ? near.Limits[^1] : near.Limits[0];
        double kmh = Math.Max(limit.UpKmh, limit.DownKmh);
        link.Limits.Add(new LimitStretch(0, LinkMetres, kmh, kmh, limit.IsAssumed));
        if (near.Shape.Count > 0)
        {
            link.Shape.AddRange(Enumerable.Repeat(beside.IsUp ? near.Shape[^1] : near.Shape[0], 2));
        }

        Tracks.Add(link);
        return link;
    }

    public void Remove(HashSet<EditableTrack> tracks)
    {
        foreach (EditableEnd end in Tracks.Where(tracks.Contains).SelectMany(track => track.Ends))
        {
            end.Junction?.Detach(end);
        }

        Tracks.RemoveAll(tracks.Contains);
    }

    /// <summary>Makes one track of any two that a plain joint links, unless they differ in being one-way.</summary>
    public void MergeAtJoints()
    {
        HashSet<EditableTrack> merged = [];
        foreach (EditableTrack track in Tracks.Where(track => !track.IsLink && !merged.Contains(track)))
        {
            // One-way track grows only at its end, as it cannot be reversed. Its start is reached from the track before it.
            Extend(track, merged);
            if (!track.IsOneWay)
            {
                track.Reverse();
                Extend(track, merged);
                track.Reverse();
            }
        }

        Tracks.RemoveAll(merged.Contains);
    }

    private static void Extend(EditableTrack track, HashSet<EditableTrack> merged)
    {
        while (track.End.Junction is { Kind: JunctionKind.Joint } joint)
        {
            EditableEnd entry = joint.Across(track.End).First();
            EditableTrack next = entry.Track;
            bool isAlike = next.IsLink || (next.IsOneWay == track.IsOneWay && entry.Other.IsAllowed);
            if (next == track || !isAlike)
            {
                return;
            }

            if (entry.IsUp)
            {
                next.Reverse();
            }

            track.Append(next);
            merged.Add(next);
        }
    }
}
