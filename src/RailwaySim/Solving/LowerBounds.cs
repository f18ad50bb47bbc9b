namespace RailwaySim.Solving;

/// <summary>What no solution can better, even on an empty railway: each operation at the earliest, by any route.</summary>
internal sealed class LowerBounds
{
    public LowerBounds(FineProblem problem)
    {
        Times = new long[problem.Operations.Length];
        Array.Fill(Times, FineProblem.Forever);
        long[] costsBefore = [.. Times];
        CostOfTrain = new long[problem.TrainCount];
        for (int train = 0; train < problem.TrainCount; train++)
        {
            Times[problem.SourceOf(train)] = 0;
            costsBefore[problem.SourceOf(train)] = 0;
            for (int index = problem.SourceOf(train); index < problem.SinkOf(train); index++)
            {
                FineOperation operation = problem.Operations[index];
                Times[index] = Math.Max(Times[index], operation.Earliest);
                if (Times[index] > operation.Latest)
                {
                    continue;
                }

                long cost = costsBefore[index] + problem.CostOf(index, Times[index]);
                foreach (int next in operation.Successors)
                {
                    Times[next] = Math.Min(Times[next], Times[index] + operation.Duration);
                    costsBefore[next] = Math.Min(costsBefore[next], cost);
                }
            }

            HasTrainWithoutRun |= Times[problem.SinkOf(train)] == FineProblem.Forever;
            CostOfTrain[train] = costsBefore[problem.SinkOf(train)];
        }

        Cost = HasTrainWithoutRun ? FineProblem.Forever : CostOfTrain.Sum();
    }

    /// <summary>For each operation, its earliest tick. That of an operation which cannot be made is past its latest.</summary>
    public long[] Times { get; }

    public long[] CostOfTrain { get; }

    public long Cost { get; }

    /// <summary>Whether some train cannot keep its deadlines by any route, so that there is no solution.</summary>
    public bool HasTrainWithoutRun { get; }
}
