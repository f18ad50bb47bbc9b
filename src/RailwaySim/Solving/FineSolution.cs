namespace RailwaySim.Solving;

/// <summary>An operation of a <see cref="FineProblem"/> begins at a tick.</summary>
internal readonly record struct FineStart(int Operation, long Time);

/// <summary>Each train's run from its source to its sink. A solution never changes, so threads can share it.</summary>
internal sealed record FineSolution(FineStart[][] Runs, long Cost)
{
    /// <summary>The sort is stable, so a train's starts at one tick keep their order.</summary>
    public IEnumerable<FineStart> InOrderOfTime() => Runs.SelectMany(run => run).OrderBy(start => start.Time);

    public List<Start> ToEvents(FineProblem problem) =>
        [
            .. from start in InOrderOfTime()
            let train = problem.Operations[start.Operation].Train
            where start.Operation != problem.SourceOf(train) && start.Operation != problem.SinkOf(train)
            select new Start(start.Time >> problem.Shift, train, start.Operation - problem.EntryOf(train)),
        ];
}
