using RailwaySim.Api;

// The argument is the folder of examples. Each day is run under both orders, with the same disruptions.
Scenario scenario = Scenario.FromFiles(Path.Join(args[0], "valley.network.txt"), Path.Join(args[0], "valley.trains.txt"));
TrainOrder own = TrainOrder.By(new PriorityWithinReason());

foreach (TrainOrder rival in (TrainOrder[])[TrainOrder.Timetable, TrainOrder.LookAhead])
{
    var options = new StudyOptions { Days = 100, Seed = 1, Order = rival, VariantOrder = own };
    VariantEffect effect = new Study(scenario, options).Run().Variant!;
    Console.WriteLine(
        $"Against {rival}: {100 * effect.Punctuality.Mean:+0.0;-0.0} points of punctuality, "
            + $"and {effect.Delay.Mean.TotalSeconds:+0;-0} s ± {effect.Delay.Margin?.TotalSeconds:F0} s of mean delay"
    );
}

/// <summary>Lets the more important train go first, unless that costs the other much more than it gains.</summary>
sealed class PriorityWithinReason : IDispatchRule
{
    public bool ShouldSwap(Contest contest)
    {
        TimeSpan gain = contest.Second.ArrivalIfKept - contest.Second.ArrivalIfSwapped;
        TimeSpan loss = contest.First.ArrivalIfSwapped - contest.First.ArrivalIfKept;
        double worth = Math.Pow(2, contest.Second.Priority - contest.First.Priority);
        return worth * gain > loss;
    }
}
