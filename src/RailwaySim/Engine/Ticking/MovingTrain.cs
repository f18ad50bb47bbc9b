using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Engine.Ticking;

/// <summary>
/// A train as the engine moves it: an interval on a path. It asks for track, drives to the end of its authority and never beyond,
/// frees what its tail has left, and sleeps in between. Each kind of railway says who grants the track, and how the train is
/// driven.
/// </summary>
internal abstract class MovingTrain(int index, TickLoop loop)
{
    private readonly WakeQueue wakeQueue = loop.WakeQueue;
    private Movement movement = Movement.Standing(loop.Clock.Now, Position.Start);

    public int Index { get; } = index;

    public Clock Clock { get; } = loop.Clock;

    public virtual ref readonly Movement Movement => ref movement;

    /// <summary>Where its head is now.</summary>
    public Position Head => Movement.PositionAt(Clock.Now);

    public Tick DecideAt { get; protected set; } = Tick.Never;

    /// <summary>The tick at which the signaller is to weigh its refused request again.</summary>
    public Tick RemindAt { get; protected set; } = Tick.Never;

    /// <summary>The position that the head may go to.</summary>
    protected abstract Position EndOfAuthority { get; }

    /// <summary>The position of the head at which the tail next frees track.</summary>
    protected abstract Position NextRelease { get; }

    public virtual void Wake()
    {
        if (Clock.Now >= RemindAt)
        {
            RemindAt = Tick.Never;
            Remind();
        }

        if (Clock.Now >= DecideAt)
        {
            Decide();
            return;
        }

        Release(movement.PositionAt(Clock.Now));
        Sleep();
    }

    public virtual void Granted()
    {
        RemindAt = Tick.Never;
        Decide();
    }

    /// <summary>Has the train decide in this tick, because something that it went by has changed.</summary>
    public void DecideAgain()
    {
        DecideAt = Clock.Now;
        Sleep();
    }

    /// <summary>Asks the signaller for more track, if the train wants any now.</summary>
    /// <returns>Whether it has asked.</returns>
    protected abstract bool TryAsk(Position position, TickSpeed speed);

    protected virtual void Remind() { }

    protected abstract void Release(Position head);

    protected abstract Movement Drive(Position position, TickSpeed speed);

    /// <summary>The train has come to rest at the end of its authority.</summary>
    protected abstract void StandOnTheMark();

    protected virtual void Move(in Movement next) => movement = next;

    /// <summary>Takes up a saved run, of which nobody needs to be told.</summary>
    protected void Resume(in Movement saved, Tick decideAt, Tick remindAt)
    {
        movement = saved;
        DecideAt = decideAt;
        RemindAt = remindAt;
        Sleep();
    }

    protected void GoOnWithout(Tick remindAt)
    {
        RemindAt = remindAt;
        if (Clock.Now >= DecideAt)
        {
            Decide();
        }
        else
        {
            Sleep();
        }
    }

    protected void Sleep()
    {
        Position nextRelease = NextRelease;
        Tick release = nextRelease <= EndOfAuthority ? movement.TickReaching(nextRelease) : Tick.Never;
        SleepUntil(Tick.Min(Tick.Min(DecideAt, RemindAt), release));
    }

    protected void SleepUntil(Tick tick) => wakeQueue.Set(Index, tick);

    private void Decide()
    {
        Position position = movement.PositionAt(Clock.Now);
        TickSpeed speed = movement.SpeedAt(Clock.Now);
        if (BrakingCurve.IsAtRestOn(EndOfAuthority, position, speed))
        {
            StandOnTheMark();
            return;
        }

        if (position >= NextRelease)
        {
            Release(position);
        }

        if (TryAsk(position, speed))
        {
            // The answer comes later in this tick, and the decision with it.
            DecideAt = Clock.Now;
            return;
        }

        Move(Drive(position, speed));
        DecideAt = movement.Until;
        Sleep();
    }
}
