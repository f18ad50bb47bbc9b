using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Logs;
using RailwaySim.Paths;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Api;

/// <summary>One thing that has happened.</summary>
/// <param name="IsEnd">Whether a stop or a wait has ended, and not begun.</param>
internal sealed record RunNews(object Subject, bool IsEnd = false);

/// <summary>
/// Finds what has happened since it was last asked. It notes which trains a tick has touched, and then reads their logs, so that
/// the events of a run say exactly what its result will.
/// </summary>
internal sealed class RunFeed : Observer
{
    private readonly RunRecord record;
    private readonly Logbook logbook;
    private readonly SortedSet<int> touched = [];
    private readonly Dictionary<int, Told> told = [];
    private readonly Queue<RunNews> untold = [];

    /// <summary>What has happened so far is passed over.</summary>
    public RunFeed(RunRecord record)
    {
        this.record = record;
        logbook = record.Logbook;
        foreach (Train train in record.Run.Trains.Where(train => train.Status != TrainStatus.Scheduled))
        {
            Read(train.Index);
        }

        untold.Clear();
    }

    /// <summary>To be called between ticks. Null if nothing more has happened.</summary>
    public RunNews? TakeNext()
    {
        foreach (int train in touched)
        {
            Read(train);
        }

        touched.Clear();
        return untold.TryDequeue(out RunNews? news) ? news : null;
    }

    public override void Moved(Train train) => touched.Add(train.Index);

    public override void Claimed(Train train, Claim claim) => touched.Add(train.Index);

    public override void Obstructed(Train train, Obstruction? obstruction) => touched.Add(train.Index);

    public override void Struck(Train train, Cause cause) => touched.Add(train.Index);

    public override void Began(Disruption disruption) => untold.Enqueue(new RunNews(new Incident(disruption)));

    private void Read(int index)
    {
        TrainLog log = logbook[index];
        TrainRun train = record.Trains[index];
        if (!told.TryGetValue(index, out Told? soFar))
        {
            soFar = new Told();
            told[index] = soFar;
        }

        ReadArrival(log, train, soFar);
        for (; soFar.Strikes < log.Strikes.Count; soFar.Strikes++)
        {
            untold.Enqueue(new RunNews(train.IncidentOf(log.Strikes[soFar.Strikes])));
        }

        ReadWaits(log, train, soFar);

        // Over a very short rail, a train gets to its next stand in the tick in which it leaves.
        while (ReadDeparture(log, train, soFar))
        {
            ReadArrival(log, train, soFar);
        }

        if (log.Train.IsFinished && !soFar.IsFinished)
        {
            soFar.IsFinished = true;
            untold.Enqueue(new RunNews(train));
        }
    }

    private void ReadArrival(TrainLog log, TrainRun train, Told soFar)
    {
        if (!soFar.HasLeft || soFar.Stand == log.Route.Legs)
        {
            return;
        }

        // The next stand is looked for each time, as a detour changes the nodes before it.
        int next = soFar.Stand + 1;
        while (!log.Train.Itinerary.StandsAt(next))
        {
            next++;
        }

        if (log.ArrivalAt(next) is not null)
        {
            soFar.Stand = next;
            soFar.HasLeft = false;
            untold.Enqueue(new RunNews(train.StopAt(next)));
        }
    }

    /// <returns>Whether it has told of one.</returns>
    private bool ReadDeparture(TrainLog log, TrainRun train, Told soFar)
    {
        if (soFar.HasLeft || StopTimes.Of(log, soFar.Stand).Departure is null)
        {
            return false;
        }

        soFar.HasLeft = true;
        untold.Enqueue(new RunNews(train.StopAt(soFar.Stand), IsEnd: true));
        return true;
    }

    private void ReadWaits(TrainLog log, TrainRun train, Told soFar)
    {
        while (soFar.EndedWaits < log.Waits.Count)
        {
            Wait wait = log.Waits[soFar.EndedWaits];
            if (!soFar.IsWaiting)
            {
                soFar.IsWaiting = true;
                untold.Enqueue(new RunNews(train.WaitOf(wait)));
            }

            if (wait.To.IsNever)
            {
                return;
            }

            soFar.IsWaiting = false;
            soFar.EndedWaits++;
            untold.Enqueue(new RunNews(train.WaitOf(wait), IsEnd: true));
        }
    }

    /// <summary>How much of one train's log has been told.</summary>
    private sealed class Told
    {
        /// <summary>The node of its route at which it last stood.</summary>
        public int Stand { get; set; }

        public bool HasLeft { get; set; }

        public int Strikes { get; set; }

        public int EndedWaits { get; set; }

        public bool IsWaiting { get; set; }

        public bool IsFinished { get; set; }
    }
}
