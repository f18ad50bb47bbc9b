namespace RailwaySim.Api;

// Events are raised between ticks, so a handler sees a settled run and may change it.
public sealed partial class Simulation
{
    private RunFeed? feed;
    private bool isRaising;

    /// <summary>A train has set off from its origin, or from a place where it had to stand.</summary>
    /// <remarks>
    /// Every event is raised on the thread that runs the simulation, after the tick in which it happened. A handler may read and
    /// change the simulation, but not run it. If it throws, the exception comes out of the method that was running, and the
    /// simulation can go on.
    /// </remarks>
    public event EventHandler<TrainStop>? Departed;

    /// <summary>A train has come to rest at a call, at a place where it reverses, or at its destination.</summary>
    public event EventHandler<TrainStop>? Arrived;

    /// <summary>A train has begun to wait, or now waits for something else.</summary>
    public event EventHandler<TrainWait>? WaitBegan;

    /// <summary>A wait is over.</summary>
    public event EventHandler<TrainWait>? WaitEnded;

    /// <summary>A failure, works, weather or a hazard has struck a train.</summary>
    public event EventHandler<TrainIncident>? Struck;

    /// <summary>A train has left the railway: it has arrived, has been removed, or has stalled.</summary>
    public event EventHandler<TrainRun>? Finished;

    /// <summary>A failure, works or weather has begun, whether or not it will strike a train.</summary>
    public event EventHandler<Incident>? IncidentBegan;

    private bool HasSubscribers =>
        Departed is not null
        || Arrived is not null
        || WaitBegan is not null
        || WaitEnded is not null
        || Struck is not null
        || Finished is not null
        || IncidentBegan is not null;

    /// <summary>A run to which nobody has subscribed pays nothing for events.</summary>
    private void StartFeedIfWanted()
    {
        if (feed is null && HasSubscribers)
        {
            feed = run.Attach(new RunFeed(record));
        }
    }

    private void RaiseEvents()
    {
        isRaising = true;
        try
        {
            while (feed?.TakeNext() is { } news)
            {
                Raise(news);
            }
        }
        finally
        {
            isRaising = false;
        }
    }

    private void Raise(RunNews news)
    {
        switch (news)
        {
            case { Subject: TrainStop stop }:
                (news.IsEnd ? Departed : Arrived)?.Invoke(this, stop);
                break;
            case { Subject: TrainWait wait }:
                (news.IsEnd ? WaitEnded : WaitBegan)?.Invoke(this, wait);
                break;
            case { Subject: TrainIncident strike }:
                Struck?.Invoke(this, strike);
                break;
            case { Subject: TrainRun train }:
                Finished?.Invoke(this, train);
                break;
            case { Subject: Incident incident }:
                IncidentBegan?.Invoke(this, incident);
                break;
        }
    }
}
