using RailwaySim.Logs;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.TrackPlans;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic.Plans;

internal readonly record struct SwitchSetting(Tick Tick, Lie Lie, int Train);

/// <summary>
/// Tells how each switch lay at any tick. The engine keeps no switches, so this follows from the routes that trains were
/// granted: a switch stays as the last of them set it.
/// </summary>
internal sealed class SwitchHistory(Logbook logbook)
{
    // A switch is known by its name, which outlasts a reload of the plan.
    private readonly Dictionary<string, List<SwitchSetting>> settings = [];
    private readonly Dictionary<TrainLog, int> tenuresRead = [];

    public Logbook Logbook => logbook;

    /// <summary>Takes in the grants since the last call.</summary>
    public void CatchUp()
    {
        foreach (Grant grant in logbook.Trains.SelectMany(NewGrantsOf).OrderBy(grant => grant.Tick))
        {
            foreach (Setting setting in SettingsOf(grant.Road))
            {
                settings.TryAdd(setting.Point.Name, []);
                settings[setting.Point.Name].Add(new SwitchSetting(grant.Tick, setting.Lie, grant.Train));
            }
        }
    }

    public Lie LieOf(Piece point, Tick tick) => LastSetting(point, tick)?.Lie ?? point.Rest;

    public SwitchSetting? LastSetting(Piece point, Tick tick)
    {
        if (!settings.TryGetValue(point.Name, out List<SwitchSetting>? history))
        {
            return null;
        }

        int last = history.Count - 1;
        while (last >= 0 && history[last].Tick > tick)
        {
            last--;
        }

        return last < 0 ? null : history[last];
    }

    /// <summary>A train that starts or reverses has no route, but the switches under it lie its way.</summary>
    private static IEnumerable<Setting> SettingsOf(Road road) =>
        road.Route?.PointsWithOverlap ?? road.Edges.Where(edge => edge.Piece.IsPoint).Select(edge => edge.Passage.Setting);

    private IEnumerable<Grant> NewGrantsOf(TrainLog log)
    {
        int read = tenuresRead.GetValueOrDefault(log);
        if (read == log.Tenures.Count || log.Train.Authority.Path is not PlanPath path)
        {
            return [];
        }

        tenuresRead[log] = log.Tenures.Count;
        return from tenure in log.Tenures.Skip(read)
               where tenure.Claim.Kind == ClaimKind.Section
               let step = path.Holds[tenure.Claim.Index].Step
               where path.Steps[step].FirstHold == tenure.Claim.Index && path.StepAt(step).Block!.SetsRoute
               select new Grant(tenure.From, path.StepAt(step).Road, log.Train.Index);
    }

    private readonly record struct Grant(Tick Tick, Road Road, int Train);
}
