using System.Diagnostics;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Reports;

namespace RailwaySim.Live.Reloading;

/// <summary>
/// How the saved events differ from the ones before. An unchanged line keeps its object, so that it goes on unbroken.
/// </summary>
internal sealed class EventDifference(Session session, EventPlan before, EventPlan saved, NetworkDifference track)
{
    /// <summary>The track's own difference must be applied first.</summary>
    /// <returns>What the saved lines are in the run.</returns>
    public (List<Disruption> Disruptions, List<Hazard> Hazards) Apply(ReloadSummary summary)
    {
        TrafficRun run = session.Run;
        FileContents old = session.FromFiles;
        List<Disruption> disruptions = Match(old.Disruptions, before.Scheduled, saved.Scheduled, summary);
        old.Disruptions.Except(disruptions).ToList().ForEach(run.Cancel);

        EventPlan live = run.Scenario.Events;
        List<Hazard> hazards = Match(old.Hazards, before.Hazards, saved.Hazards, summary);
        int variations = saved.Variations.SequenceEqual(before.Variations)
            ? 0
            : Math.Max(1, saved.Variations.Except(before.Variations).Count());
        int changed = saved.Rates.Except(before.Rates).Count() + variations;
        summary.Add("rate", changed: changed);
        run.Follow((changed > 0 ? saved : live) with { Hazards = [.. hazards, .. live.Hazards.Except(old.Hazards)] });
        disruptions.Except(old.Disruptions).ToList().ForEach(run.Schedule);
        return (disruptions, hazards);
    }

    /// <summary>All that a line says, with nodes by name, so that lines of two files can be compared.</summary>
    private static object KeyOf(Cause cause) =>
        cause switch
        {
            NodeDisruption local => (local.Kind, local.Node.Name, local.Stop, local.Start, local.End),
            TrackMaintenance works => (Wording.Of(works.Rails), works.Track, works.SpeedFactor, works.Start, works.End),
            Weather storm => (
                storm.Name,
                storm.Centre.Name,
                storm.RadiusKm,
                storm.SpeedFactor,
                storm.ExtraFriction,
                storm.Start,
                storm.End
            ),
            Hazard hazard => (hazard.Name, hazard.Probability, hazard.Duration, hazard.Node.Name, hazard.Rail?.ToString()),
            _ => throw new UnreachableException(),
        };

    private static bool IsOnRetiredTrack(Cause cause) =>
        cause switch
        {
            NodeDisruption local => local.Node.IsRetired,
            TrackMaintenance works => Array.Exists(works.Rails, rail => rail.IsRetired),
            Weather weather => weather.Centre.IsRetired,
            Hazard hazard => hazard.Node.IsRetired || hazard.Rail?.IsRetired == true,
            _ => throw new UnreachableException(),
        };

    private List<T> Match<T>(List<T> live, IReadOnlyList<T> linesBefore, IReadOnlyList<T> lines, ReloadSummary summary)
        where T : Cause
    {
        var alike = new UnmatchedItems<T>(linesBefore.Select(KeyOf).Zip(live).Where(pair => !IsOnRetiredTrack(pair.Second)));
        List<T> now = [.. lines.Select(line => alike.Take(KeyOf(line)) ?? (T)OnLiveTrack(line))];
        summary.Add("event", added: now.Except(live).Count(), removed: live.Except(now).Count());
        return now;
    }

    private Cause OnLiveTrack(Cause cause) =>
        cause is Hazard hazard
            ? new Hazard(
                hazard.Name,
                hazard.Probability,
                hazard.Duration,
                track.Of(hazard.Node),
                hazard.Rail is { } rail ? track.Of(rail) : null
            )
            : ((Disruption)cause).On(track.Of, track.Of);
}
