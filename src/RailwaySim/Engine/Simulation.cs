using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine;

/// <summary>
/// Runs a scenario, visiting only the ticks in which something is decided. In each of them disruptions change first,
/// then the trains that are due move, release and ask, and then the signaller answers.
/// </summary>
internal sealed partial class Simulation : ISignallingObserver
{
    // Random weather so frequent that it never lifts must not keep a run going for ever.
    private static readonly SimTime LongestRandomWeather = SimTime.FromDays(30);

    private readonly Railway railway;
    private readonly List<Itinerary> itineraries;
    private readonly List<Train> trains = [];
    private readonly List<Train> underWay = [];
    private readonly HashSet<Rail> changedRails = [];
    private long stuckSince = Clock.Never;
    private int tidyAfter;
    private bool hasBeenCommanded;

    public Simulation(Scenario scenario, RunSettings settings, Strategies? strategies = null, long start = 0)
    {
        itineraries = [.. scenario.Itineraries];
        (Scenario, Settings) = (scenario with { Itineraries = itineraries }, settings);
        railway = new Railway(Scenario, settings, strategies ?? Strategies.Traffic, this);
        Clock.Now = start;
        foreach (Itinerary itinerary in scenario.Itineraries)
        {
            trains.Add(new Train(trains.Count, itinerary, railway));
        }
    }

    public Scenario Scenario { get; private set; }

    public RunSettings Settings { get; }

    public Clock Clock => railway.Clock;

    public IReadOnlyList<Train> Trains => trains;

    public int FinishedTrains { get; private set; }

    public bool IsOver => FinishedTrains == trains.Count;

    /// <summary>Whether more commands may come. Time then goes on when no train can, and none is given up as stalled.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Whether no train will move again unless a command changes something.</summary>
    public bool IsIdle => IsOver || stuckSince != Clock.Never;

    /// <summary>How many times a train has been woken: the measure of a run's work.</summary>
    public long Wakes { get; private set; }

    public T Attach<T>(T observer)
        where T : Observer
    {
        railway.Observers = [.. railway.Observers, observer];
        return observer;
    }

    public Simulation Run()
    {
        RunTo(Clock.Never);
        return this;
    }

    /// <summary>Runs the ticks before <paramref name="tick"/>, or until the run is over.</summary>
    /// <param name="mostTicks">Returns after so many ticks in which something happened, so that a caller can stay responsive.</param>
    public void RunTo(long tick, long mostTicks = long.MaxValue)
    {
        for (tick = Math.Min(tick, IsOpen ? Clock.Horizon : Clock.Never); (IsOpen || !IsOver) && Clock.Now < tick && mostTicks > 0; mostTicks--)
        {
            long nextTrain = hasBeenCommanded ? Clock.Now : railway.Agenda.NextTick;
            long nextChange = Math.Max(Clock.Now, Clock.TickAt(railway.Calendar.NextChange));
            bool isStuck = IsOver || (nextTrain == Clock.Never && (nextChange >= Clock.Horizon || !underWay.Exists(MayYetMove)));
            stuckSince = isStuck ? Math.Min(stuckSince, Clock.Now) : Clock.Never;
            if (isStuck && !IsOpen)
            {
                StallTheRest();
                return;
            }

            // Disruptions cannot matter to a run that is stuck, so they wait for the command that gets it going again.
            Clock.Now = isStuck ? tick : Math.Min(tick, Math.Min(nextTrain, nextChange));
            if (Clock.Now < tick)
            {
                RunTick(changesDue: Clock.Now == nextChange);
                Clock.Now++;
            }
        }
    }

    void ISignallingObserver.Claimed(Authority train, Claim claim)
    {
        if (claim is { Kind: ClaimKind.Block, Block: 0 })
        {
            trains[train.TrainIndex].StrikeFrom(train.Route.Rails[claim.Index], closures: false);
        }

        foreach (Observer observer in railway.Observers)
        {
            observer.Claimed(trains[train.TrainIndex], claim);
        }
    }

    void ISignallingObserver.Freed(Authority train, Claim claim)
    {
        foreach (Observer observer in railway.Observers)
        {
            observer.Freed(trains[train.TrainIndex], claim);
        }
    }

    void ISignallingObserver.Refused(Authority train, Obstruction obstruction, long remindAt) => trains[train.TrainIndex].Refused(obstruction, remindAt);

    private void RunTick(bool changesDue)
    {
        hasBeenCommanded = false;
        while (changesDue && railway.Calendar.NextChange <= Clock.Time)
        {
            (Disruption disruption, bool starts) = railway.Calendar.TakeNext();
            Change(disruption, starts);
        }

        for (int index = railway.Agenda.TakeDue(); index >= 0; index = railway.Agenda.TakeDue())
        {
            Train train = trains[index];
            if (train.Status == TrainStatus.Scheduled)
            {
                underWay.Add(train);
            }

            Wakes++;
            train.Wake();
            CountIfFinished(train);
        }

        while (railway.Signalling.GrantNext() is { } granted)
        {
            Train train = trains[granted.TrainIndex];
            train.Granted();
            CountIfFinished(train);
        }
    }

    private void CountIfFinished(Train train)
    {
        // Finished trains leave the list in batches, which keeps the cost of each constant.
        if (train.IsFinished && ++FinishedTrains > tidyAfter)
        {
            tidyAfter = FinishedTrains + (underWay.Count / 2);
            underWay.RemoveAll(other => other.IsFinished);
        }
    }

    private void Change(Disruption disruption, bool starts)
    {
        changedRails.Clear();
        changedRails.UnionWith(railway.Active.Change(disruption, starts));
        foreach (Observer observer in starts ? railway.Observers : [])
        {
            observer.Began(disruption);
        }

        if (disruption is StationDelay)
        {
            return;
        }

        foreach (Train train in underWay)
        {
            if (train.IsFinished)
            {
                continue;
            }

            if (disruption is not SignalFailure failure)
            {
                train.Notice(changedRails);
            }
            else if (starts)
            {
                train.Notice(failure);
            }
        }
    }

    /// <summary>With no train due, only the end of a closure or of bad weather can start one again.</summary>
    private bool MayYetMove(Train train)
    {
        bool isSlipping = train.SlippingSince != Clock.Never;
        Rail? rail = isSlipping ? train.Itinerary.Route.Rails[train.Itinerary.Route.LegAt(train.Position)] : train.Tally.WaitsFor?.Place.Rail;
        if (train.IsFinished || rail is null)
        {
            return false;
        }

        foreach (RailDisruption disruption in railway.Active.On(rail))
        {
            bool holdsIt = isSlipping ? disruption.ExtraFriction > 0 : disruption.Closes;
            bool isHopeless = isSlipping && disruption.IsRandom && Clock.Time - Clock.TimeAt(train.SlippingSince) > LongestRandomWeather;
            if (holdsIt && disruption.End < SimTime.Never && !isHopeless)
            {
                return true;
            }
        }

        return false;
    }

    private void StallTheRest()
    {
        // However long an open run was left to idle, it ends when it would have without that.
        Clock.Now = stuckSince;
        FinishTheRest(TrainStatus.Stalled);
    }

    private void FinishTheRest(TrainStatus status)
    {
        foreach (Train train in trains.Where(train => !train.IsFinished))
        {
            train.Finish(status);
        }

        FinishedTrains = trains.Count;
    }
}
