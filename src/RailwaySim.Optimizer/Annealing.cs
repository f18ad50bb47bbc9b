namespace RailwaySim.Optimizer;

/// <summary>
/// Simulated annealing over orders and routes. A move gives one train the right of way somewhere, or takes a few neighbours out.
/// Those displaced are planned again, perhaps displacing others in turn, and those that were waiting for any of them get the
/// chance to go sooner.
/// </summary>
internal sealed class Annealing
{
    private const int MostDisplaced = 12;
    private const int MostWoken = 16;

    private readonly Model model;
    private readonly Run[] alone;
    private readonly Random random;
    private readonly BookedRuns timetable;
    private readonly Pathfinder pathfinder;

    // Of the present move: the runs as they were, the trains without one, and those that may gain.
    private readonly List<Run> before = [];
    private readonly List<int> displaced = [];
    private readonly List<int> waiting = [];

    public Annealing(Model model, Run[] alone, Random random)
    {
        this.model = model;
        this.alone = alone;
        this.random = random;
        timetable = new BookedRuns(model);
        pathfinder = new Pathfinder(model, timetable, random);
    }

    /// <param name="heat">The cost by which a typical move may get worse, at first. It cools to a thirtieth.</param>
    /// <param name="progress">From 0 to 1, by the number of moves made.</param>
    /// <returns>The best schedule met.</returns>
    public Schedule Improve(Schedule start, double heat, Func<long, double> progress, Action<Schedule> improved)
    {
        timetable.Become(start);
        Schedule best = start;
        for (long moves = 0; progress(moves) is < 1 and double share; moves++)
        {
            Move(-heat * Math.Pow(1 / 30.0, share) * Math.Log(1 - random.NextDouble()));
            if (timetable.Cost < best.Cost)
            {
                improved(best = timetable.ToSchedule());
            }

            if (moves % (20 * alone.Length) == 0)
            {
                timetable.Become(timetable.ToSchedule().Compact(model));
            }
        }

        return best;
    }

    private long ExcessOf(int train) => timetable.Runs[train]!.Cost - alone[train].Cost;

    private void Move(double tolerance)
    {
        long most = timetable.Cost + (long)tolerance;
        before.Clear();
        displaced.Clear();
        waiting.Clear();
        if (!Replan(Disturb(), most) || timetable.Cost > most)
        {
            before.ForEach(run => timetable.Remove(run.Train));
            before.ForEach(timetable.Add);
        }
    }

    /// <returns>The right of way of the first train displaced.</returns>
    private RightOfWay Disturb()
    {
        int train = random.Next(alone.Length);
        for (int tries = 0; tries < 3 && ExcessOf(train) <= 0; tries++)
        {
            train = random.Next(alone.Length);
        }

        Run run = timetable.Runs[train]!;
        (int other, long time) = Meeting(run);
        int third = random.Next(3) == 0 ? Meeting(random.Next(2) == 0 ? run : timetable.Runs[other]!).Other : other;
        if (random.Next(4) == 0)
        {
            int[] trains = [train, other, third, random.Next(2) == 0 ? Meeting(timetable.Runs[third]!).Other : train];
            random.Shuffle(trains);
            Array.ForEach(trains, Displace);
            return RightOfWay.None;
        }

        Displace(train);
        return Around(run, time, random.Next(4) == 0, other, third);
    }

    /// <summary>A right of way for a random span around a moment.</summary>
    private RightOfWay Around(Run run, long time, bool isOverAll, int other, int third)
    {
        long span = run.Bookings is [var first, .., var last] ? last.Start - first.Start + 1 : Model.Forever;
        long Reach() => !isOverAll && random.Next(3) == 0 ? Model.Forever : random.NextInt64(span) >> random.Next(5);
        return new RightOfWay(isOverAll, other, third, time - Reach(), time + Reach());
    }

    /// <summary>A train that this one waits for or, at times, just one next to it; and when.</summary>
    private (int Other, long Time) Meeting(Run run)
    {
        (int Other, long Time) meeting = (run.Train, 0);
        int seen = 0;
        bool wantsAny = random.Next(4) == 0;
        foreach (Booking booking in wantsAny ? [] : run.Bookings)
        {
            // Each of the trains that it waits for is as likely as the others.
            if (timetable.Beside(booking, -1) is { } ahead && ahead.End == booking.Start && random.Next(++seen) == 0)
            {
                meeting = (ahead.Train, booking.Start);
            }
        }

        long nearest = long.MaxValue;
        for (int tries = seen > 0 ? 0 : Math.Min(4, run.Bookings.Length); tries > 0; tries--)
        {
            Booking booking = run.Bookings[random.Next(run.Bookings.Length)];
            if (
                timetable.Beside(booking, random.Next(2) == 0 ? -1 : 1) is { } near
                && Math.Abs(near.Start - booking.Start) < nearest
            )
            {
                meeting = (near.Train, booking.Start);
                nearest = Math.Abs(near.Start - booking.Start);
            }
        }

        return meeting;
    }

    private void Displace(int train)
    {
        if (timetable.Runs[train] is not null)
        {
            Lift(train);
            displaced.Add(train);
        }
    }

    /// <summary>Takes a train out, and notes its run and the trains that were waiting for it.</summary>
    private void Lift(int train)
    {
        Run run = timetable.Runs[train]!;
        if (!before.Exists(old => old.Train == train))
        {
            before.Add(run);
        }

        foreach (Booking booking in run.Bookings)
        {
            if (
                timetable.Beside(booking, 1) is { } behind
                && behind.Start == booking.End
                && ExcessOf(behind.Train) > 0
                && !waiting.Contains(behind.Train)
            )
            {
                waiting.Add(behind.Train);
            }
        }

        timetable.Remove(train);
    }

    /// <returns>Whether all that were displaced have runs again.</returns>
    private bool Replan(RightOfWay right, long most)
    {
        for (int next = 0; next < displaced.Count; next++)
        {
            // What is left for this train, if the others displaced and those waiting lose all their delay.
            int train = displaced[next];
            long room = most - timetable.Cost + (right == RightOfWay.None ? 0 : Model.Forever);
            for (int later = next + 1; later < displaced.Count; later++)
            {
                room -= alone[displaced[later]].Cost;
            }

            foreach (int other in waiting)
            {
                room += timetable.Runs[other] is null ? 0 : ExcessOf(other);
            }

            if (
                displaced.Count > MostDisplaced
                || (pathfinder.Find(train, right, room) ?? Push(train, room, next)) is not { } run
            )
            {
                return false;
            }

            timetable.ClearTheWayFor(run, Displace);
            timetable.Add(run);
            right = next + 1 < displaced.Count && random.Next(5) == 0 ? OverANeighbour(displaced[next + 1]) : RightOfWay.None;
        }

        Wake();
        return true;
    }

    /// <summary>A train that fits nowhere cheaply may fit by pushing the one behind it.</summary>
    private Run? Push(int train, long room, int depth) =>
        depth < 5 && random.Next(2) == 0 ? pathfinder.Find(train, OverANeighbour(train), room) : null;

    private RightOfWay OverANeighbour(int train)
    {
        Run old = before.Find(run => run.Train == train)!;
        int one = -1;
        int other = -1;
        long nearest = long.MaxValue;
        for (int tries = Math.Min(6, old.Bookings.Length); tries > 0; tries--)
        {
            Booking booking = old.Bookings[random.Next(old.Bookings.Length)];
            if (
                timetable.Beside(booking, 0) is { } near
                && near.Start - booking.Start < nearest
                && !displaced.Contains(near.Train)
            )
            {
                (one, other, nearest) = (near.Train, near.Train == one ? other : one, near.Start - booking.Start);
            }
        }

        return RightOfWay.Over(one, other);
    }

    /// <summary>Lets the trains that were waiting go sooner, where they now can.</summary>
    private void Wake()
    {
        for (int next = 0; next < Math.Min(waiting.Count, MostWoken); next++)
        {
            Run old = timetable.Runs[waiting[next]]!;
            if (ExcessOf(old.Train) > 0 && displaced[^1] != old.Train)
            {
                int known = waiting.Count;
                Lift(old.Train);
                Run? better = pathfinder.Find(old.Train, RightOfWay.None, old.Cost - 1);
                waiting.RemoveRange(known, better is null ? waiting.Count - known : 0);
                timetable.Add(better ?? old);
            }
        }
    }
}
