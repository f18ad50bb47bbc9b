using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Units;

namespace RailwaySim.Engine.Journeys;

// Running without a driver, by the times of the path, and taking up the driving again as soon as that may make a difference.
internal sealed partial class Train
{
    private const int NoStep = -1;

    private UnhinderedRun unhindered;

    // While the train is at a booked stand, the step with which it will leave.
    private int stepFromStand = NoStep;

    /// <summary>Asking for it hands an unhindered train back to its driver, so it is always true.</summary>
    public override ref readonly Movement Movement
    {
        get
        {
            TakeUpDriving();
            return ref base.Movement;
        }
    }

    private bool IsUnhindered => unhindered.Path is not null;

    /// <summary>For when somebody begins to watch each movement.</summary>
    public void DriveInDetail()
    {
        TakeUpDriving();
        (driver as Driver)?.UsesTables = railway.MayLogTables;
    }

    /// <summary>Puts an unhindered train and its driver where driving would have brought them by now.</summary>
    private void TakeUpDriving()
    {
        if (unhindered.Path is { } path)
        {
            TakeUp(railway.Replays.Drive(path, unhindered.FirstStep, unhindered.Departure, until: Clock.Now));
        }
    }

    private void TakeUp(in DrivenState state)
    {
        unhindered = default;
        Driver.State = state.Driver;
        Resume(state.Movement, state.DecideAt, RemindAt);
    }

    /// <summary>For a train that has just been granted a step.</summary>
    /// <returns>Whether it goes on without a driver.</returns>
    private bool TryRunUnhindered()
    {
        TrainPath path = Authority.Path;
        int firstStep = stepFromStand;
        stepFromStand = NoStep;
        bool isClear = railway.Active.In(path.Steps[Authority.Granted - 1].Zone).IsEmpty;
        if (firstStep != NoStep && isClear && path.HasExactTimes && pacer is null && railway.MaySkipDriving)
        {
            unhindered = new UnhinderedRun(path, firstStep, Clock.Now);
            driver = null;
            RemindAt = Tick.Never;
        }

        if (!isClear || unhindered.Path != path)
        {
            TakeUpDriving();
            return false;
        }

        unhindered.Follow(Authority, Clock);
        GoOnUnhindered();
        return true;
    }

    private void GoOnUnhindered()
    {
        Tick now = Clock.Now;
        bool isAtEndOfStep = now >= unhindered.EndOfStep;
        if (isAtEndOfStep && Authority.EndsAtStand)
        {
            unhindered = default;
            StandOnTheMark();
            return;
        }

        Tick release = unhindered.NextRelease(Authority, Clock);
        while (release <= now)
        {
            Release(Authority.NextRelease);
            release = unhindered.NextRelease(Authority, Clock);
        }

        DecideAt = unhindered.EndOfStep;
        if (!isAtEndOfStep)
        {
            SleepUntil(Tick.Min(release, DecideAt));
        }
        else if (IsHaltedByEvent())
        {
            TakeUpDriving();
            base.Wake();
        }
        else
        {
            railway.Signaller.Ask(Authority);
        }
    }
}
