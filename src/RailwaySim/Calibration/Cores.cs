using System.Runtime.ExceptionServices;

namespace RailwaySim.Calibration;

internal static class Cores
{
    /// <summary>
    /// Does numbered pieces of work on all cores. Each result has its own place, so their order decides nothing.
    /// </summary>
    public static T[] Map<T>(int count, Func<int, T> work)
    {
        var results = new T[count];
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
            Parallel.For(0, count, options, index => results[index] = work(index));
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }

        return results;
    }
}
