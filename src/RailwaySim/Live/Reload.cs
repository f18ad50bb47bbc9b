using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Live;

/// <summary>Applies the difference between saved files and the ones before to a run, all of it or none.</summary>
internal static class Reload
{
    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The change is refused, and nothing has changed.</exception>
    public static string Apply(Session session, ScenarioSource source)
    {
        (Scenario before, Scenario saved) = (session.Source.Read(), source.Read());
        var track = new NetworkDifference(session.Run.Scenario.Network, before.Network, saved.Network);
        var events = new EventDifference(session, before.Events, saved.Events, track);
        var trains = new TrainDifference(session, before, saved, track);

        var faults = new FaultList();
        trains.Check(source, faults);
        faults.ThrowIfAny();

        var summary = new Summary();
        track.Apply(summary);
        (List<Disruption> disruptions, List<Hazard> hazards) = events.Apply(summary);
        (List<int> listed, List<int> withdrawn) = trains.Apply(summary);
        session.FromFiles = new FileContents(listed, disruptions, hazards, withdrawn);
        session.Source = source;
        return summary.ToString();
    }
}
