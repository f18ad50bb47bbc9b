using RailwaySim.Motion;
using RailwaySim.Motion.Pacing;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths.Times;

/// <summary>
/// The times at which a train means to reach its stands and passing points. They come from its timetable, its way of driving and
/// its margin. Where it has none, it runs flat out.
/// </summary>
internal sealed class WorkingTimes
{
    /// <summary>A train stands only on a tick. It takes the one before its time, unless that is earlier than this.</summary>
    private static readonly SimTime MostEarly = SimTime.FromSeconds(15);

    private readonly Itinerary itinerary;
    private readonly Clock clock;

    // For each node of the route, in ticks of the clock.
    private readonly double?[] ticks;

    /// <param name="usual">The way that the train takes if it is alone.</param>
    public WorkingTimes(Itinerary itinerary, TrainPath usual, Clock clock)
    {
        this.itinerary = itinerary;
        this.clock = clock;
        ticks = new double?[itinerary.Route.Legs + 1];
        bool hasGaps = false;
        for (int node = 1; node < ticks.Length; node++)
        {
            ticks[node] = IsTimed || itinerary.PassesAt(node) ? DueAt(node) : null;
            hasGaps |= itinerary.IsPoint(node) && ticks[node] is null;
        }

        if (hasGaps && (IsTimed || itinerary.Service.Margin > 0))
        {
            FillGaps(FlatOutTicks(usual));
        }
    }

    private bool IsTimed => itinerary.Service.Driving == Driving.Timed;

    /// <summary>
    /// The tick, or the moment between two, at which the train means to reach a node. Null for as soon as it can.
    /// </summary>
    public double? At(int node) => ticks[node];

    /// <summary>The first node after one at which the train stands or has a passing time.</summary>
    public int PointAfter(int node)
    {
        do
        {
            node++;
        } while (!itinerary.IsPoint(node));

        return node;
    }

    /// <summary>Where a node lies on one of the train's paths.</summary>
    public Goal GoalAt(int node, TrainPath path)
    {
        int stand = node;
        while (!itinerary.StandsAt(stand))
        {
            stand++;
        }

        return new Goal(new Position(path.Route.Offsets[node]), new Position(path.Route.Offsets[stand]));
    }

    /// <summary>
    /// When the timetable wants the train at a node. A call with only a departure must leave time for the dwell.
    /// </summary>
    private double? DueAt(int node)
    {
        Stop? stop = itinerary.StopAt(node);
        if ((stop?.Arrival ?? (node < itinerary.Route.Legs ? stop?.Departure - itinerary.DwellAt(node) : null)) is not { } due)
        {
            return null;
        }

        double exact = (double)due.Microseconds / clock.Timestep.Microseconds;
        return itinerary.StandsAt(node) ? Math.Max(Math.Floor(exact), clock.TickAt(due - MostEarly).Number) : exact;
    }

    /// <summary>For each point, the least time from the point before.</summary>
    public double[] FlatOutTicks(TrainPath path)
    {
        var trial = new TrialRun(path.Consist, path.Profile, new LineConditions(clock), clock);
        double[] flatOut = new double[ticks.Length];
        for (int index = 0; index < path.Steps.Length; index++)
        {
            Step step = path.Steps[index];
            if (step.EndsAtNode && itinerary.IsPoint(step.Node))
            {
                flatOut[step.Node] = trial.Overshoot + trial.Run(trial.End, GoalAt(step.Node, path), Pace.FlatOut);
                if (step.Stands && step.DrawsUp)
                {
                    trial.DrawUp(path.OverhangAt(index));
                }
            }
        }

        return flatOut;
    }

    /// <summary>
    /// Gives a time to the stands that have none. A timed train spreads its time in hand over the runs to its next timed point.
    /// Otherwise each run gets the margin, as far as the timetable has room for it.
    /// </summary>
    private void FillGaps(double[] flatOut)
    {
        int last = itinerary.Route.Legs;
        double leaves = LeavesAt(0, clock.TickAt(itinerary.Service.Departure)).Number;
        for (int node = 0; node < last && leaves < clock.Horizon.Number;)
        {
            node = PointAfter(node);
            double? room = RoomFrom(node, leaves, flatOut);
            double withMargin = 1 + itinerary.Service.Margin;
            double factor = Math.Max(1, IsTimed ? room ?? withMargin : Math.Min(withMargin, room ?? withMargin));
            ticks[node] ??= factor > 1 ? Math.Round(leaves + (factor * flatOut[node])) : null;
            double arrives = Math.Max(ticks[node] ?? 0, leaves + flatOut[node]);
            bool stands = itinerary.StandsAt(node) && arrives < clock.Horizon.Number;
            leaves = stands ? LeavesAt(node, new Tick((long)Math.Ceiling(arrives))).Number : arrives;
        }
    }

    private Tick LeavesAt(int node, Tick arrives) =>
        clock.TickAt(itinerary.LeavesAt(node, clock.TimeAt(arrives) + itinerary.DwellAt(node)));

    /// <summary>
    /// The running time that the timetable gives up to its next time, as a multiple of the least. Null if it has none.
    /// </summary>
    /// <param name="leaves">When the train leaves the point before this node.</param>
    private double? RoomFrom(int node, double leaves, double[] flatOut)
    {
        double running = 0;
        double dwelling = 0;
        for (; node < ticks.Length; node++)
        {
            running += flatOut[node];
            if (DueAt(node) is { } due)
            {
                return running > 0 ? (due - leaves - dwelling) / running : 1;
            }

            dwelling += clock.TicksIn(itinerary.DwellAt(node));
        }

        return null;
    }
}
