using RailwaySim.Logs;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic.Plans;

/// <summary>The track that a train on a plan holds at some tick.</summary>
/// <param name="Stretches">In the order of travel, from under its tail to the end of its authority. It is never empty.</param>
internal sealed record HeldTrack(TrainLog Log, PlanPath Path, Position Head, List<PathStretch> Stretches)
{
    /// <summary>A signal is clear from the grant of the track beyond it until the head passes it.</summary>
    public IEnumerable<Signal> ClearSignals =>
        Stretches
            .SkipLast(1)
            .Where(stretch => Head <= stretch.End)
            .Select(stretch => stretch.Passage.Out.Signal)
            .OfType<Signal>();

    /// <returns>Null if the train holds nothing.</returns>
    public static HeldTrack? Of(TrainLog log, Tick tick)
    {
        HashSet<int> holds =
        [
            .. log.Tenures
                .Where(tenure => tenure.From <= tick && tick < tenure.To && tenure.Claim.Kind == ClaimKind.Section)
                .Select(tenure => tenure.Claim.Index),
        ];
        if (holds.Count == 0 || log.Train.Authority.Path is not PlanPath path)
        {
            return null;
        }

        // A train that has just reversed holds the track under it twice, and only the new direction is wanted.
        List<PathStretch> held = path.Stretches.FindAll(stretch => holds.Contains(stretch.Hold));
        List<PathStretch> onward = held.FindAll(stretch => stretch.TurnStep == held[^1].TurnStep);
        return onward.Count == 0 ? null : new HeldTrack(log, path, new Position(log.PositionAt(tick)), onward);
    }
}
