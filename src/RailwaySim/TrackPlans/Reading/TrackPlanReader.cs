using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans.Reading;

/// <param name="OtherLines">
/// The file's Format and Signalling lines and its events, unread. They report to the fault list of the reading.
/// </param>
internal sealed record TrackPlanFile(TrackPlan Plan, List<Line> OtherLines);

/// <summary>Reads a track plan, whose lines may come in any order.</summary>
internal sealed class TrackPlanReader
{
    private readonly TrackList tracks = new();
    private readonly ConnectionReader connections;
    private readonly LinesideReader lineside;
    private readonly Dictionary<LineForm, Action<Line>> readers;
    private readonly List<Line> otherLines = [];

    private TrackPlanReader()
    {
        connections = new ConnectionReader(tracks);
        lineside = new LinesideReader(tracks);
        readers = new()
        {
            [PlanForms.Joint] = connections.ReadJoint,
            [PlanForms.Open] = connections.ReadOpen,
            [PlanForms.Switch] = connections.ReadSwitch,
            [PlanForms.Crossing] = connections.ReadCrossing,
            [PlanForms.Signal] = lineside.ReadSignal,
            [PlanForms.Detector] = lineside.ReadDetector,
            [PlanForms.Platform] = lineside.ReadPlatform,
            [PlanForms.Limit] = lineside.ReadLimit,
            [PlanForms.Slope] = lineside.ReadSlope,
        };
    }

    /// <summary>Whether a file has a Track line. No line is cut into fields to find out.</summary>
    public static bool IsTrackPlan(SourceText source) => source.Lines(new FaultList()).Any(IsTrack);

    /// <param name="longestSection">If given, plain line is cut into sections that are no longer.</param>
    /// <exception cref="InputException">With the faults of the plan's own lines.</exception>
    public static TrackPlanFile Read(SourceText source, FaultList faults, Length? longestSection = null)
    {
        source.RefuseTooMany("tracks", IsTrack);
        source.RefuseTooMany("lines besides its tracks", line => !IsTrack(line));
        RefuseRails(source, faults);
        var reader = new TrackPlanReader();
        foreach (Line line in source.Lines(faults).Where(IsTrack))
        {
            reader.tracks.Read(line);
        }

        // If the pass over the tracks ended early, other lines would name tracks that were never read.
        if (faults.Count >= FaultList.MostPerFile)
        {
            faults.ThrowIfAny();
        }

        foreach (Line line in source.Lines(faults).Where(line => !IsTrack(line)))
        {
            reader.Read(line);
        }

        reader.tracks.All.ForEach(track => track.CheckSlopes());
        faults.ThrowIfAny();
        return new TrackPlanFile(reader.Build(source.Name, longestSection), reader.otherLines);
    }

    private static bool IsTrack(Line line) => line.Is(PlanForms.Track.Keyword);

    /// <summary>One fault says it all, however many lines of the other format there are.</summary>
    private static void RefuseRails(SourceText source, FaultList faults)
    {
        if (source.Lines(faults).FirstOrDefault(line => line.Is("Rail") || line.Is("Node")) is { } line)
        {
            line.Fault(
                "A file has Track lines, or Node and Rail lines, but not both",
                "in a track plan, Platform lines make the stations and Switch lines the junctions"
            );
            faults.ThrowIfAny();
        }
    }

    private void Read(Line line)
    {
        if (line.Is(PlanForms.Shape.Keyword))
        {
            lineside.ReadShape(line);
        }
        else if (readers.Keys.FirstOrDefault(form => line.Is(form.Keyword)) is { } form)
        {
            if (line.HasForm(form))
            {
                readers[form](line);
            }
        }
        else if (Array.Exists(PlanForms.OtherKeywords, line.Is) || (line.Count > 0 && line[0].Text.EndsWith(':')))
        {
            otherLines.Add(line);
        }
        else if (line.Count > 0)
        {
            string[] keywords = [.. PlanForms.All.Select(known => known.Keyword), .. PlanForms.OtherKeywords];
            line.Fault(
                $"Unknown keyword '{line[0].Text}'",
                Suggestion.For(line[0].Text, keywords) ?? $"a line of a track plan starts with {string.Join(", ", keywords)}"
            );
        }
    }

    private TrackPlan Build(string name, Length? longestSection)
    {
        ShortSections? shortSections = longestSection is { } longest ? new ShortSections(longest, connections) : null;
        shortSections?.Cut(tracks.All, name);
        var builder = new PlanBuilder();
        tracks.All.ForEach(track => track.Lay(builder, connections.IsBufferStop));
        connections.Connect(builder, end => shortSections?.MayEndAt(end) == true);
        builder.FormSections();
        return new TrackPlan(name, builder.Pieces) { Platforms = [.. lineside.Platforms] };
    }
}
