using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>Changes the limits and the events of a run under way, for both the console and the library.</summary>
internal sealed class LineChanges(Session session)
{
    private readonly TrafficRun run = session.Run;

    public void SetLimit(Rail[] rails, Speed limit)
    {
        Array.ForEach(rails, rail => rail.Limit = limit);
        run.Follow(run.Scenario.Events);
    }

    /// <summary>A reader for one more event. Its plan is what the other methods take.</summary>
    public EventReader NewEventReader() => new(run.Scenario.Network, session.Source.RandomEvents ? run.Scenario.Events : null);

    /// <summary>Why an event cannot be added, or null if it can.</summary>
    /// <param name="ifRandom">What to say of a random event in a run that has none.</param>
    public string? FaultOf(EventPlan added, string ifRandom) =>
        added.Scheduled switch
        {
            [var given] when given.End <= run.Clock.Time => $"The event is over already: it is {session.TimeOfDay}",
            [] when !session.Source.RandomEvents => ifRandom,
            _ => null,
        };

    public void AddEvent(EventPlan added)
    {
        if (added.Scheduled is [var disruption])
        {
            run.Trigger(disruption);
        }
        else
        {
            run.Follow(added with { Hazards = [.. run.Scenario.Events.Hazards, .. added.Hazards] });
        }
    }
}
