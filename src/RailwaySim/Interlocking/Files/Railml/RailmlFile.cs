using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files.Railml3;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Editing.Completing;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>A railML file of either version, for an interlocking or for an import.</summary>
internal static class RailmlFile
{
    /// <summary>The plan just as the file has it.</summary>
    /// <exception cref="InputException">It is not railML, has track that cannot be modelled, or has no signals.</exception>
    public static TrackPlan Read(XmlSource source)
    {
        TrackPlan plan = IsVersion3(source) ? ReadVersion3(source) : RailmlReader.Read(source);
        if (plan.Signals.TrueForAll(signal => signal.IsTrackEnd))
        {
            string found = $"its {plan.Tracks.Count} tracks and {plan.Points.Count()} switches were read";
            throw new InputException(
                $"This network has no signals, so it has no routes: {found}, "
                    + "but a route starts at a signal of type main or combined",
                source.Name,
                string.Join(". ", plan.Notes.Append("import railml assumes signals"))
            );
        }

        return plan;
    }

    /// <exception cref="InputException">It is not railML, or has track that cannot be modelled.</exception>
    public static TrackSource Import(XmlSource source)
    {
        EditablePlan plan;
        bool hasOverlaps;
        if (IsVersion3(source))
        {
            var reader = new Railml3Reader(source);
            plan = reader.Plan;
            reader.Warnings.ForEach(plan.Notes.Add);
            hasOverlaps = reader.Overlaps.Count > 0;
        }
        else
        {
            TrackPlan read = RailmlReader.Read(source);
            plan = EditableCopy.Of(read);
            hasOverlaps = read.Signals.Exists(signal => signal.Overlap.Nanometres > 0);
        }

        if (hasOverlaps)
        {
            plan.Notes.Add("Left out: the file's overlaps, as a track plan has one length for all");
        }

        plan.MergeAtJoints();
        return plan.Tracks.Count > 0
            ? new TrackSource(source.Name, plan, IsMap: false)
            : throw new InputException("All the tracks of this file are closed", source.Name);
    }

    private static bool IsVersion3(XmlSource source) => RailmlDocument.All(source.Root, "netElement").Any();

    private static TrackPlan ReadVersion3(XmlSource source)
    {
        var reader = new Railml3Reader(source);
        PlatformFitting.KeepOnTrack(reader.Plan);
        TrackPlan loaded = new TrackSource(source.Name, reader.Plan, IsMap: false).Load();
        var plan = new TrackPlan(source.Name, loaded.Pieces) { Platforms = loaded.Platforms, Notes = reader.Warnings };
        foreach ((string signal, double metres) in reader.Overlaps)
        {
            plan.FindSignal(signal)?.Overlap = Length.FromMetres(metres);
        }

        return plan;
    }
}
