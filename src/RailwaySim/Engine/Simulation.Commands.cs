using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Engine;

// What may be done to a run between two ticks. None of it takes granted track back, or touches the deadlock rule's order
// except to take a train out of it, so none of it can make a run unsafe.
internal sealed partial class Simulation
{
    public List<Authority> Authorities => trains.ConvertAll(train => train.Authority);

    public IReadOnlyList<Disruption> InForce => railway.Active.All;

    public bool WasAbandoned { get; private set; }

    public static Simulation Resume(Scenario scenario, RunSettings settings, Snapshot snapshot)
    {
        var run = new Simulation(scenario, settings, start: snapshot.Tick)
        {
            stuckSince = snapshot.StuckSince,
            hasBeenCommanded = snapshot.HasBeenCommanded,
        };
        List<Authority> authorities = run.Authorities;
        run.railway.Calendar.Restore(snapshot.Calendar);
        run.railway.Active.Reset(snapshot.InForce);
        foreach ((Train train, TrainState state) in run.trains.Zip(snapshot.Trains))
        {
            train.Restore(state, authorities);
        }

        ((BlockSignalling)run.railway.Signalling).Restore(snapshot.Signalling, authorities);
        run.underWay.AddRange(run.trains.Where(train => train.Status == TrainStatus.UnderWay));
        run.FinishedTrains = run.trains.Count(train => train.IsFinished);
        return run;
    }

    public Snapshot Save() =>
        new(
            Clock.Now,
            stuckSince,
            hasBeenCommanded,
            trains.ConvertAll(train => train.Save()),
            ((BlockSignalling)railway.Signalling).Save(Authorities),
            railway.Calendar.Save(),
            [.. InForce]
        );

    /// <summary>How the run would end if chance did nothing more.</summary>
    public Simulation Forecast()
    {
        Snapshot now = Save();
        CalendarState known = now.Calendar with
        {
            Pending = now.Calendar.Pending.FindAll(entry => !(entry.IsStart && entry.Disruption.IsRandom)),
        };
        return Resume(Scenario with { Events = EventPlan.None }, Settings, now with { Calendar = known }).Run();
    }

    public Train Add(Itinerary itinerary)
    {
        itineraries.Add(itinerary);
        trains.Add(new Train(trains.Count, itinerary, railway));
        Commanded();
        return trains[^1];
    }

    /// <summary>Puts another train in the place of one that has never entered the network.</summary>
    public void Replace(Train train, Itinerary itinerary)
    {
        FinishedTrains -= train.IsFinished ? 1 : 0;
        (itineraries[train.Index], trains[train.Index]) = (itinerary, new Train(train.Index, itinerary, railway));
        Commanded();
    }

    public void Remove(Train train)
    {
        train.Finish(TrainStatus.Removed);
        CountIfFinished(train);
        Commanded();
    }

    public void Trigger(Disruption disruption)
    {
        railway.Calendar.Add(disruption);
        Commanded();
    }

    public void Cancel(Disruption disruption)
    {
        railway.Calendar.Cancel(disruption, Clock.Time);
        Commanded();
    }

    /// <summary>
    /// Catches up with an altered network or changed limits, and takes what a plan leaves to chance. Scheduled events stay as
    /// they are.
    /// </summary>
    public void Follow(EventPlan plan)
    {
        Scenario = Scenario with { Events = plan with { Scheduled = Scenario.Events.Scheduled } };
        railway.Follow(Scenario);
        HashSet<Rail> all = [.. Scenario.Network.Rails];
        underWay.FindAll(train => !train.IsFinished).ForEach(train => train.Notice(all));
        Commanded();
    }

    /// <summary>Ends the run where it is. The trains that have not finished count as removed.</summary>
    public void Abandon()
    {
        (IsOpen, WasAbandoned) = (false, WasAbandoned || !IsOver);
        FinishTheRest(TrainStatus.Removed);
    }

    private void Commanded() => (hasBeenCommanded, stuckSince) = (true, Clock.Never);
}
