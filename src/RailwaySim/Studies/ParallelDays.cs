namespace RailwaySim.Studies;

/// <summary>
/// Runs numbered days on several threads, and yields them in the order of their numbers. So what is made of them is the same for
/// any number of threads, and only a few wait in memory.
/// </summary>
internal static class ParallelDays
{
    /// <summary>One long day must not leave the other threads idle while it is waited for.</summary>
    private const int DaysAheadAThread = 8;

    /// <summary>Once the caller stops reading, no further day is begun, and those under way are waited for.</summary>
    public static IEnumerable<Day> Run(long first, long end, int threads, Func<long, Day> simulate) =>
        threads == 1 ? OnThisThread(first, end, simulate) : OnOtherThreads(first, end, threads, simulate);

    private static IEnumerable<Day> OnOtherThreads(long first, long end, int threads, Func<long, Day> simulate)
    {
        using var stop = new CancellationTokenSource();
        TaskScheduler scheduler = new ConcurrentExclusiveSchedulerPair(TaskScheduler.Default, threads).ConcurrentScheduler;
        Queue<Task<Day>> begun = [];
        try
        {
            for (long next = first; next < end || begun.Count > 0;)
            {
                for (; next < end && begun.Count < DaysAheadAThread * threads; next++)
                {
                    long number = next;
                    begun.Enqueue(Task.Factory.StartNew(() => simulate(number), stop.Token, TaskCreationOptions.None, scheduler));
                }

                yield return begun.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
            ((Task)Task.WhenAll(begun)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    private static IEnumerable<Day> OnThisThread(long first, long end, Func<long, Day> simulate)
    {
        for (long number = first; number < end; number++)
        {
            yield return simulate(number);
        }
    }
}
