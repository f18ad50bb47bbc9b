using RailwaySim.Units;

namespace RailwaySim.Paths.Times;

/// <summary>The ticks at which things happen to a train that runs over a path alone.</summary>
/// <param name="Granted">For each step, when the train gets it.</param>
/// <param name="Ended">For each step, when the train is ready for the next, were it not for a timetabled departure.</param>
/// <param name="Freed">For each hold, when the train frees it; <see cref="NotFreed"/> if it never gets so far.</param>
internal sealed record PathTimes(Tick[] Granted, Tick[] Ended, Tick[] Freed)
{
    public static Tick NotFreed => new(-1);

    public PathTimes(int steps, int holds)
        : this(new Tick[steps], new Tick[steps], new Tick[holds]) { }
}
