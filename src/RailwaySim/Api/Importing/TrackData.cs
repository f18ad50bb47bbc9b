using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Api;

/// <summary>
/// Real track as it was read, to be made into a track plan or to lay a timetable on. The package <c>RailwaySim.Osm</c> reads it
/// from OpenStreetMap.
/// </summary>
public sealed class TrackData
{
    private readonly FreshCopies<TrackSource> sources;

    internal TrackData(Func<TrackSource> read) => sources = new FreshCopies<TrackSource>(read(), read);

    /// <summary>Reads infrastructure in railML 2, 3.1 or 3.2. Entities are not read, so it opens no other file.</summary>
    /// <exception cref="InputException">With its faults.</exception>
    public static TrackData FromRailml(InputText railml)
    {
        ArgumentNullException.ThrowIfNull(railml);
        return new TrackData(() => RailmlFile.Import(new XmlSource(railml.Source)));
    }

    /// <summary>Reads a track plan.</summary>
    /// <exception cref="InputException">With its faults.</exception>
    public static TrackData FromTrackPlan(InputText plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return new TrackData(() => TrackSource.OfPlan(plan.Source));
    }

    /// <summary>Leaves out what no train needs, assumes the signals that are missing, and writes a track plan.</summary>
    /// <exception cref="InputException">No running line is left, or the plan would be over a limit.</exception>
    public ImportedTrack ToTrackPlan()
    {
        TrackSource source = Take();
        source.Complete(needed: []);

        // A plan that is over a limit is refused here, and not when it is used.
        source.Load();
        return new ImportedTrack(
            InputText.WrittenBy(source.Write, "network"),
            [$"Imported from {Path.GetFileName(source.Name)}: {source.Contents()}.", .. source.Remarks]
        );
    }

    internal TrackSource Take() => sources.Take();
}

/// <summary>A track plan that has been made from a map or from railML.</summary>
public sealed class ImportedTrack
{
    internal ImportedTrack(InputText plan, IReadOnlyList<string> summary)
    {
        Plan = plan;
        Summary = summary;
    }

    /// <summary>The plan, to load as the network of a <see cref="Scenario"/> or to derive a table from.</summary>
    public InputText Plan { get; }

    /// <summary>Lines for people on what was found, assumed and left out, and on whom to credit.</summary>
    public IReadOnlyList<string> Summary { get; }
}
