using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.PlanTraffic;

namespace RailwaySim.Live.Reloading;

/// <summary>Applies the difference between saved files and the ones before to a run, all of it or none.</summary>
internal static class Reload
{
    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The change is refused, and nothing has changed.</exception>
    public static string Apply(Session session, ScenarioSource source)
    {
        SignalledPlan? livePlan = (session.Run.Scenario.Network as PlanNetwork)?.Plan;
        TrafficModel before = session.Source.Read(livePlan);
        TrafficModel saved = source.Read(livePlan);
        if ((saved.Network is PlanNetwork) != (livePlan is not null))
        {
            throw new InputException("A run cannot change between a network file and a track plan", source.Network.Name);
        }

        if (saved.Network.Signalling != session.Run.Scenario.Network.Signalling)
        {
            throw new InputException("The signalling cannot change during a run", source.Network.Name, "start the run again");
        }

        var track = new NetworkDifference(session.Run.Scenario.Network, before.Network, saved.Network);
        var events = new EventDifference(session, before.Events, saved.Events, track);
        var trains = new TrainDifference(session, before, saved, track);

        var faults = new FaultList();
        PlanDifference? plan =
            saved.Network is PlanNetwork edited && edited.Plan != livePlan ? new(session, edited, track) : null;
        plan?.Check(source.Network.Name, faults);
        trains.Check(source, faults);
        faults.ThrowIfAny();

        var summary = new ReloadSummary();
        track.Apply(plan is null ? summary : new ReloadSummary());
        plan?.Apply(summary);
        (List<Disruption> disruptions, List<Hazard> hazards) = events.Apply(summary);
        (List<int> listed, List<int> withdrawn) = trains.Apply(summary);
        session.FromFiles = new FileContents(listed, disruptions, hazards, withdrawn);
        session.Source = source;
        return summary.ToString();
    }
}
