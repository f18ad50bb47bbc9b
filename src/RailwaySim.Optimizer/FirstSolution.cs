namespace RailwaySim.Optimizer;

/// <summary>
/// Plans one train after another, each around those before it, so no deadlock can arise. A train that waits off the line always fits in.
/// One that starts on the line may find itself run over: it then puts those in its way back into the queue, and leaves them a random time to get clear.
/// </summary>
internal static class FirstSolution
{
    /// <param name="alone">Each train's run on an empty railway.</param>
    /// <returns>Null if this attempt has failed. Another may not.</returns>
    public static Schedule? Try(Model model, Run[] alone, Random random, CancellationToken stop)
    {
        var timetable = new Timetable(model);
        var pathfinder = new Pathfinder(model, timetable, random);
        long span = alone.Select(run => run.Times[^1] - StartOf(run)).DefaultIfEmpty().Max() + 1;
        bool IsOnTheLine(Run run) => run.Operations.Any(operation => model.Trains[run.Train][operation] is { Uses.Length: > 0 } step && step.Latest < model.Horizon);
        List<int> queue = [.. alone.OrderBy(run => !IsOnTheLine(run)).ThenBy(run => StartOf(run) + random.NextInt64(1 + (span / 8))).Select(run => run.Train)];
        for (int failures = 0; queue.Count > 0;)
        {
            if (stop.IsCancellationRequested || failures > 50 + (10 * alone.Length))
            {
                return null;
            }

            int train = queue[0];
            queue.RemoveAt(0);
            if ((pathfinder.Find(train) ?? Insist(train, ref failures)) is not { } run)
            {
                Array.Clear(pathfinder.Lingering);
                queue.Insert(0, train);
                continue;
            }

            foreach (Booking booking in run.Bookings)
            {
                for (int other; (other = timetable.InTheWayOf(booking)) >= 0;)
                {
                    timetable.Remove(other);
                    queue.Insert(0, other);
                }
            }

            timetable.Add(run);
        }

        return timetable.ToSchedule();

        Run? Insist(int train, ref int failures)
        {
            failures++;
            int[] around = [.. alone[train].Bookings.Select(timetable.InTheWayOf).Where(other => other >= 0).Distinct().Take(4), train];
            Array.ForEach(around, other => pathfinder.Lingering[other] = random.Next(2) * (random.NextInt64(span) >> random.Next(6)));
            return pathfinder.Find(train, new RightOfWay(false, around[random.Next(around.Length)], around[0], 0, Model.Forever)) ?? pathfinder.Find(train, new RightOfWay(true, -1, -1, 0, Model.Forever));
        }
    }

    private static long StartOf(Run run) => run.Bookings is [var first, ..] ? first.Start : 0;
}
