namespace RailwaySim.Optimizer;

/// <summary>
/// Plans one train after another, each around those before it, so no deadlock can arise. A train that waits off the line
/// always fits in. One that starts on the line may find itself run over: it then puts those in its way back into the queue,
/// and leaves them a random time to get clear.
/// </summary>
internal sealed class FirstSolution
{
    private const int MostRivals = 4;

    private readonly Model model;
    private readonly Run[] alone;
    private readonly Random random;
    private readonly BookedRuns timetable;
    private readonly Pathfinder pathfinder;
    private readonly long longestTrip;
    private int failures;

    /// <param name="alone">Each train's run on an empty railway.</param>
    public FirstSolution(Model model, Run[] alone, Random random)
    {
        this.model = model;
        this.alone = alone;
        this.random = random;
        timetable = new BookedRuns(model);
        pathfinder = new Pathfinder(model, timetable, random);
        longestTrip = alone.Select(run => run.Times[^1] - run.Start).DefaultIfEmpty().Max() + 1;
    }

    /// <returns>Null if this attempt has failed. Another may not.</returns>
    public Schedule? Try(CancellationToken stop)
    {
        IEnumerable<Run> order = alone
            .OrderBy(run => !StartsOnTheLine(run))
            .ThenBy(run => run.Start + random.NextInt64(1 + (longestTrip / 8)));
        for (var queue = new Stack<int>(order.Select(run => run.Train).Reverse()); queue.TryPop(out int train);)
        {
            if (stop.IsCancellationRequested || failures > 50 + (10 * alone.Length))
            {
                return null;
            }

            if ((pathfinder.Find(train) ?? Insist(train)) is { } run)
            {
                timetable.ClearTheWayFor(run, other =>
                {
                    timetable.Remove(other);
                    queue.Push(other);
                });
                timetable.Add(run);
            }
            else
            {
                Array.Clear(pathfinder.Lingering);
                queue.Push(train);
            }
        }

        return timetable.ToSchedule();
    }

    private bool StartsOnTheLine(Run run) =>
        run.Operations.Any(operation =>
            model.Trains[run.Train][operation] is { Uses.Length: > 0 } step && step.Latest < model.Horizon
        );

    private Run? Insist(int train)
    {
        failures++;
        int[] rivals =
        [
            .. alone[train].Bookings.Select(timetable.InTheWayOf).Where(other => other >= 0).Distinct().Take(MostRivals),
            train,
        ];
        foreach (int rival in rivals)
        {
            pathfinder.Lingering[rival] = random.Next(2) * (random.NextInt64(longestTrip) >> random.Next(6));
        }

        return pathfinder.Find(train, RightOfWay.Over(rivals[random.Next(rivals.Length)], rivals[0]))
            ?? pathfinder.Find(train, RightOfWay.OverAll);
    }
}
