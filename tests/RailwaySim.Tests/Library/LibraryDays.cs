using RailwaySim.Api;

namespace RailwaySim.Tests.Library;

/// <summary>Runs the tests' railways through the public types.</summary>
internal static class LibraryDays
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static Scenario Example(string network, string trains) =>
        Scenario.FromFiles(Repository.PathOf($"examples/{network}.txt"), Repository.PathOf($"examples/{trains}.txt"));

    public static Scenario ToScenario(this Day day) => Scenario.FromText(day.Network, day.Trains);

    public static Simulation Simulate(this Day day, TrainOrder order = null, bool keepsHistory = true) =>
        new(
            day.ToScenario(),
            new RunOptions
            {
                Seed = day.RandomEvents ? day.Seed : null,
                Timestep = TimeSpan.FromSeconds(day.Timestep),
                Order = order ?? TrainOrder.BuiltIn[(int)day.Order],
                Reroutes = day.Reroutes,
                KeepsHistory = keepsHistory,
            }
        );

    public static RunResult Finish(this Simulation simulation) => simulation.RunToEnd(cancellationToken: Token);

    /// <summary>All that two runs must have in common to be the same.</summary>
    public static string InFull(this RunResult result) => Run.Written(result.WriteStatistics) + Run.Written(result.WriteTrace);

    public static RunResult ShouldBeSafe(this RunResult result, Day day)
    {
        List<string> faults = OccupancyChecker.IsPlan(day.Network)
            ? OccupancyChecker.Check(day.Network, Run.Written(result.WriteOccupancy))
            : TraceChecker.Check(day.Network, Run.Written(result.WriteTrace));
        Assert.True(faults.Count == 0, $"{string.Join('\n', faults.Take(5))}\n{day}");
        return result;
    }

    public static RunResult ShouldAllArrive(this RunResult result, Day day)
    {
        Assert.True(result.Trains.All(train => train.Status == JourneyStatus.Arrived), $"{Summary(result)}\n{day}");
        return result.ShouldBeSafe(day);
    }

    public static string Summary(RunResult result) => Run.Written(writer => result.WriteSummary(writer));
}

/// <summary>A rule that is a function, and counts how often it has said yes.</summary>
internal sealed class Rule(Func<Contest, bool> answer) : IDispatchRule
{
    public int Swaps { get; private set; }

    public TrainOrder Order => TrainOrder.By(this);

    public bool ShouldSwap(Contest contest)
    {
        bool swaps = answer(contest);
        Swaps += swaps ? 1 : 0;
        return swaps;
    }
}

/// <summary>Unlike <see cref="Progress{T}"/>, it is told at once and on the same thread.</summary>
internal sealed class Reports(Action<double> then = null) : List<double>, IProgress<double>
{
    public void Report(double value)
    {
        Add(value);
        then?.Invoke(value);
    }

    public void ShouldRiseToOne()
    {
        Assert.Equal(this.Order(), this);
        Assert.InRange(this[0], 0, 1);
        Assert.Equal(1, this[^1]);
    }
}
