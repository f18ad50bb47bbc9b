using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Saving;
using RailwaySim.Units;

namespace RailwaySim.Engine.Journeys;

// Saving and restoring a train, and carrying it over to an altered railway.
internal sealed partial class Train
{
    public TrainState Save() =>
        new()
        {
            Status = Status,
            Movement = Movement,
            Driver = Status == TrainStatus.UnderWay ? Driver.State : default,
            Pace = pacer?.Chosen,
            Tally = Tally.Save(),
            StoodAt = stoodAt,
            HaltAt = haltAt,
            SeesClearAt = KnowsAuthority ? null : seesClearAt,
            DecideAt = DecideAt,
            ReadyAt = ReadyAt,
            SlippingSince = SlippingSince,
            FinishedAt = FinishedAt,
            StalledBy = ObstructionState.Of(StalledBy),
        };

    /// <summary>The authorities of all trains must have been restored first.</summary>
    public void Restore(TrainState state)
    {
        Status = state.Status;
        tally = Journeys.Tally.From(state.Tally, railway.Authorities);
        stoodAt = state.StoodAt;
        haltAt = state.HaltAt;
        seesClearAt = state.SeesClearAt ?? Position.Nowhere;
        ReadyAt = state.ReadyAt;
        SlippingSince = state.SlippingSince;
        FinishedAt = state.FinishedAt;
        StalledBy = state.StalledBy?.Among(railway.Authorities);
        if (Status == TrainStatus.UnderWay)
        {
            Driver.State = state.Driver;
            pacer = NewPacer(state.Pace);
        }

        Resume(state.Movement, state.DecideAt, RouteSetAt);
    }

    /// <summary>Takes up new limits, and the working times that follow from them.</summary>
    public void FollowAlteredLine()
    {
        pacer = pacer is null ? null : NewPacer(pacer.Chosen);
        FollowPath();
        Notice(_ => true);
    }

    /// <summary>Takes up that slow running has begun or ended for all trains.</summary>
    public void FollowSlowRunning()
    {
        pacer = NewPacer(pacer?.Chosen);
        Driver.Cruise = TickSpeed.Unlimited;
    }

    /// <summary>Takes up track that is laid anew, where the driver must find the train's place again.</summary>
    public void FollowRelaidPath()
    {
        driver?.State = default;
        pacer = pacer is null ? null : NewPacer(pacer.Chosen);
        FollowPath();
    }

    /// <summary>
    /// Takes up another route beyond its authority, for which it may have to stand and reverse where that ends.
    /// </summary>
    public void FollowDetour()
    {
        pacer = pacer is null ? null : NewPacer();
        FollowPath();
        if (Authority.IsAsking && Authority.Granted > 0 && MustStandAtEnd())
        {
            Authority.IsAsking = false;
            EndWait();
        }

        if (Status == TrainStatus.UnderWay)
        {
            DecideAgain();
        }
    }
}
