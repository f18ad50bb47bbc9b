using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Plans;

namespace RailwaySim.Interlocking.Files;

/// <summary>A network in either of its formats, which its first character tells apart.</summary>
/// <param name="Blocks">Null for railML.</param>
internal sealed record PlanFile(TrackPlan Plan, BlockFile? Blocks)
{
    public static PlanFile Read(SourceText source)
    {
        BlockFile? blocks = source.Text.AsSpan().TrimStart().StartsWith('<') ? null : BlockFile.Read(source);
        return new PlanFile(blocks?.ToPlan() ?? RailmlReader.Read(source), blocks);
    }
}
