using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans.Editing.Completing;
using RailwaySim.TrackPlans.Reading;

namespace RailwaySim.TrackPlans.Editing;

/// <summary>A plan as it was read, before it is made fit for traffic.</summary>
/// <param name="Name">The file that it came from.</param>
/// <param name="IsMap">Whether it is a map, with yards and with few signals, and not a plan that someone has designed.</param>
internal sealed record TrackSource(string Name, EditablePlan Plan, bool IsMap)
{
    private const string FirstWords = "# Imported from";

    /// <summary>What a user is told at once: the notes in brief, and whom to credit.</summary>
    public IEnumerable<string> Remarks => Plan.Notes.InBrief.Append(Plan.Credit).OfType<string>();

    /// <summary>
    /// The lines of the source that say nothing about track, such as its events. They are written as they were.
    /// </summary>
    public List<string> OtherLines { get; private init; } = [];

    /// <summary>Whether an import wrote the source. Its lists are not carried over, as the user may have mended it.</summary>
    private bool IsFromAnImport { get; init; }

    /// <summary>A file that is a track plan already. It keeps its credit.</summary>
    /// <exception cref="InputException">It has faults.</exception>
    public static TrackSource OfPlan(SourceText text)
    {
        TrackPlanFile file = TrackPlanReader.Read(text, new FaultList());
        HashSet<int?> others = [.. file.OtherLines.Select(line => line.Number)];
        EditablePlan plan = EditableCopy.Of(file.Plan);
        plan.Credit = text.RawLines()
            .Select(line => line.Text.ToString())
            .FirstOrDefault(line => line[0] == '#' && line.Contains('©'))
            ?[1..].Trim();
        return new TrackSource(text.Name, plan, IsMap: false)
        {
            IsFromAnImport = text.Text.StartsWith(FirstWords, StringComparison.Ordinal),
            OtherLines = [.. text.RawLines().Where(line => others.Contains(line.Number)).Select(line => line.Text.ToString())],
        };
    }

    /// <summary>Leaves out what no train needs, and assumes what trains and the proof need.</summary>
    /// <param name="needed">Tracks that stay in any case.</param>
    public void Complete(IEnumerable<EditableTrack> needed)
    {
        if (IsMap)
        {
            Pruning.Apply(Plan, needed);
            if (Plan.Tracks.Count == 0)
            {
                throw new InputException("The map has only yards and scraps of track, and no running line", Name);
            }

            PlatformFitting.Apply(Plan);
            CloseEndsAtPlatforms();
        }
        else
        {
            PlatformFitting.KeepOnTrack(Plan);
        }

        NoteAssumedCrossings();
        NoteLimits();
        var signals = new AssumedSignals(Plan);
        if (IsMap || Plan.Tracks.TrueForAll(track => track.Signals.Count == 0))
        {
            signals.AddAll();
        }
        else
        {
            signals.AddEssential();
        }
    }

    /// <summary>The plan as its file will be read.</summary>
    /// <exception cref="InputException">The file would not load.</exception>
    public TrackPlan Load() =>
        TrackPlanReader.Read(new SourceText($"the plan made from {Name}", PlanWriter.TextOf(Plan)), new FaultList()).Plan;

    /// <summary>What the completed plan has, in one sentence.</summary>
    public string Contents()
    {
        static string Count(int count, string one, string several) =>
            $"{NumberText.Show(count, "#,0")} {(count == 1 ? one : several)}";

        ILookup<JunctionKind, EditableJunction> junctions = Plan.Junctions.ToLookup(junction => junction.Kind);
        List<EditableSignal> signals = [.. Plan.Tracks.SelectMany(track => track.Signals)];
        List<EditablePlatform> platforms = [.. Plan.Tracks.SelectMany(track => track.Platforms)];
        int slips = junctions[JunctionKind.SingleSlip].Count() + junctions[JunctionKind.DoubleSlip].Count();
        return $"{NumberText.Show(Plan.Tracks.Sum(track => track.Metres) / 1000, "#,0.#")} km of track, "
            + $"{Count(junctions[JunctionKind.Switch].Count(), "switch", "switches")}, "
            + $"{Count(junctions[JunctionKind.Diamond].Count(), "diamond", "diamonds")}, {Count(slips, "slip", "slips")}, "
            + $"{Count(signals.Count, "signal", "signals")} "
            + $"({NumberText.Show(signals.Count(signal => signal.WasEverAssumed), "#,0")} assumed), "
            + $"and {Count(platforms.Count, "platform", "platforms")} "
            + $"at {Count(platforms.DistinctBy(platform => platform.Station).Count(), "station", "stations")}";
    }

    /// <summary>The file: where it came from, whom it credits, the plan, and last the notes with all their ids.</summary>
    public void Write(TextWriter writer)
    {
        writer.WriteLine($"{FirstWords} {PlainName.Of(Path.GetFileName(Name))}: {Contents()}.");
        if (Plan.Credit is not null)
        {
            writer.WriteLine($"# {Plan.Credit}");
        }

        string lists = Plan.Notes.IsEmpty ? "" : " What this import assumed and left out is listed at the end.";
        writer.WriteLine($"# Correct it freely.{lists}");
        if (IsFromAnImport)
        {
            writer.WriteLine("# The lists of the earlier import stay in the plan that this one was made from.");
        }

        writer.WriteLine(PlanWriter.TextOf(Plan));
        OtherLines.ForEach(writer.WriteLine);
        foreach (string note in Plan.Notes.InFull)
        {
            writer.WriteLine($"# {Diagnostic.Printable(note)}");
        }
    }

    /// <summary>A crossing that has lost a leg is a plain joint, or a switch if it was a slip.</summary>
    private void NoteAssumedCrossings()
    {
        foreach (EditableJunction junction in Plan.Junctions.Where(junction => junction.Kind != JunctionKind.Joint))
        {
            if (Plan.AssumedCrossings.TryGetValue(junction.Id, out string? note))
            {
                bool isSwitch = junction.Kind == JunctionKind.Switch;
                Plan.Notes.Add(isSwitch ? "Assumed: switches that remain of slips of unknown type or side" : note, junction.Id);
            }
        }
    }

    /// <summary>Each track is in one list at most.</summary>
    private void NoteLimits()
    {
        foreach (EditableTrack track in Plan.Tracks.Where(track => !track.IsLink))
        {
            bool isAssumed = track.Limits.Exists(limit => limit.IsAssumed);
            if (track.Limits.Exists(limit => limit.IsFromTimetable))
            {
                Plan.Notes.Add(
                    isAssumed
                        ? "From the timetable where trips run, and assumed elsewhere: the limit on tracks"
                        : "From the timetable: the limit on all or part of tracks",
                    track.Id
                );
            }
            else if (isAssumed)
            {
                Plan.Notes.Add("Assumed: the limit on all or part of tracks", track.Id);
            }
        }
    }

    /// <summary>Maps often lack the buffer stops of a terminus.</summary>
    private void CloseEndsAtPlatforms()
    {
        foreach (EditableEnd end in Plan.Ends.Where(end => end is { Junction: null, IsOpen: true }))
        {
            end.IsOpen = !end.Track.Platforms.Exists(platform => end.DistanceTo(platform.Middle) < end.Track.Mode.BerthMetres);
            Plan.Notes.Add(
                end.IsOpen
                    ? "Assumed: open ends, where a line stops without a buffer stop"
                    : "Assumed: buffer stops behind platforms",
                end.Name
            );
        }
    }
}
