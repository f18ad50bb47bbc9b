using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Interlocking.Files.BlocksAndPoints;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Reading;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Files;

/// <summary>A network in any of its formats, which its content tells apart.</summary>
/// <param name="Blocks">Null unless it is a block-and-point file.</param>
internal sealed record PlanFile(TrackPlan Plan, BlockFile? Blocks = null)
{
    public bool IsRailml { get; private init; }

    public static PlanFile Read(SourceText source)
    {
        if (source.Text.AsSpan().TrimStart().StartsWith('<'))
        {
            var xml = new XmlSource(source);
            return xml.Root.Name.LocalName == "graphml"
                ? new PlanFile(GraphmlReader.Read(xml))
                : new PlanFile(RailmlFile.Read(xml)) { IsRailml = true };
        }

        if (TrackPlanReader.IsTrackPlan(source))
        {
            return new PlanFile(ReadTrackPlan(source));
        }

        BlockFile blocks = BlockFile.Read(source);
        return new PlanFile(blocks.ToPlan(), blocks);
    }

    /// <summary>Events do not concern an interlocking, but the version of the format and the overlap do.</summary>
    private static TrackPlan ReadTrackPlan(SourceText source)
    {
        var faults = new FaultList();
        Length overlap = SignallingReader.Read(source, faults).Overlap;
        TrackPlanFile file = TrackPlanReader.Read(source, faults);
        file.Plan.Overlap = overlap == default ? null : overlap;
        file.OtherLines.ForEach(line => Forms.IsVersionLine(line));
        faults.ThrowIfAny();
        return file.Plan.Signals.TrueForAll(signal => signal.IsTrackEnd)
            ? throw new InputException("This plan has no signals, so it has no routes", source.Name, PlanForms.Signal.Hint)
            : file.Plan;
    }
}
