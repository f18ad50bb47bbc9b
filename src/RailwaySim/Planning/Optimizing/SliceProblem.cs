using RailwaySim.Collections;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Solving;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>A step of a train's way, as the solver has chosen it.</summary>
internal sealed record SolvedStep(int Train, int Option, int Unit);

/// <summary>
/// Stages as a problem in the model of DISPLIB, and the way back. That model knows no links. So each precedence becomes a
/// resource that the leader holds from the start until its grant, and that the follower needs for its own.
/// </summary>
internal sealed class SliceProblem
{
    /// <summary>What a second of lateness costs the solver, for a train of weight 1.</summary>
    public const double CostOfAWeightedSecond = CostOfWeightOne * 1e6 / MicrosecondsAUnit;

    /// <summary>The problem counts in tenths of a second.</summary>
    private const long MicrosecondsAUnit = 100_000;

    /// <summary>Costs are whole numbers. This keeps the weights of the priorities down to -5 exact.</summary>
    private const int CostOfWeightOne = 60;

    private readonly List<Party> parties;
    private readonly List<Precedence> precedences;
    private readonly ILookup<int, int> led;
    private readonly ILookup<int, int> followed;
    private readonly PlanTime origin;
    private readonly int trainCount;

    // The precedences have the first numbers, and the railway's resources follow.
    private readonly Numbering<int> resources = new();

    // For each party and each of its operations, the stage that the operation is part of.
    private readonly List<List<Stage>> stageOf = [];

    /// <param name="origin">No step of the slice can be granted before this.</param>
    /// <param name="trainCount">The parties with a number from this on are berths.</param>
    private SliceProblem(List<Party> parties, List<Precedence> precedences, PlanTime origin, int trainCount)
    {
        this.parties = parties;
        this.precedences = precedences;
        this.trainCount = trainCount;

        // The first unit of time is kept for the first stages, so that nothing can go ahead of what is held already.
        this.origin = origin - new SimTime(MicrosecondsAUnit);
        led = Enumerable.Range(0, precedences.Count).ToLookup(index => precedences[index].Leader.Party);
        followed = Enumerable.Range(0, precedences.Count).ToLookup(index => precedences[index].Follower.Party);
        Operation[][] operations = [.. parties.Select(OperationsOf)];
        Fine = new FineProblem(operations, precedences.Count + resources.Items.Count);
    }

    public FineProblem Fine { get; }

    /// <returns>Null if the solver's model cannot express the slice.</returns>
    public static SliceProblem? TryOf(Planner planner, PlanSlice slice)
    {
        Forecast forecast = planner.Forecast;
        var links = new SliceLinks(forecast, slice);
        var resources = new SliceResources(forecast, slice, links);
        List<Party> parties = [];
        PlanTime origin = slice.Earliest;
        foreach (SlicePart part in slice.Parts)
        {
            if (new TrainStages(forecast, planner.Fitter.WaysOf(part.Train), part, resources, links).TryList() is not { } party)
            {
                return null;
            }

            parties.Add(party);
            origin = PlanTime.Min(origin, forecast.ReadyButForLinks(part.Train, part.First));
        }

        parties.AddRange(links.Berths.Select(berth => BerthStages.Of(berth, resources, links)));
        try
        {
            return new SliceProblem(parties, links.Precedences, origin, planner.Plan.TrainCount);
        }
        catch (OverflowException)
        {
            // The times are too large for the solver, as when a train cannot move.
            return null;
        }
    }

    /// <summary>The runs that the plan has now. Their times give only the order.</summary>
    public FineStart[][] PlannedRuns() => [.. Enumerable.Range(0, parties.Count).Select(PlannedRunOf)];

    /// <summary>The steps of the trains, in an order in which they can be granted.</summary>
    public List<SolvedStep> StepsOf(FineSolution solution)
    {
        List<SolvedStep> steps = [];
        foreach (FineStart start in solution.InOrderOfTime())
        {
            int party = Fine.Operations[start.Operation].Train;
            int index = start.Operation - Fine.EntryOf(party);
            List<Stage> stages = stageOf[party];
            bool beginsStep = index > 0 && index < stages.Count - 1 && stages[index] != stages[index - 1];
            if (beginsStep && parties[party].Number < trainCount)
            {
                steps.Add(new SolvedStep(parties[party].Number, stages[index].Option, stages[index].Unit));
            }
        }

        return steps;
    }

    private static long Units(SimTime time) => (time.Microseconds + (MicrosecondsAUnit / 2)) / MicrosecondsAUnit;

    private long UnitOf(PlanTime time) => time > origin ? Units(time - origin) : 0;

    private FineStart[] PlannedRunOf(int party)
    {
        List<FineStart> run = [new(Fine.SourceOf(party), long.MinValue)];
        List<Stage> stages = stageOf[party];
        for (int index = 0; index < stages.Count; index++)
        {
            if (stages[index].PlannedAt is { } time)
            {
                run.Add(new FineStart(Fine.EntryOf(party) + index, RankOf(parties[party], stages[index], time)));
            }
        }

        run.Add(new FineStart(Fine.SinkOf(party), run[^1].Time));
        return [.. run];
    }

    /// <summary>A berth has the times of its trains' steps, and must begin just before them and end just after them.</summary>
    private long RankOf(Party party, Stage stage, PlanTime time)
    {
        const int RanksAMicrosecond = 3;
        int offset =
            party.Number < trainCount ? 0
            : stage.LastPinned == SliceBerth.StartStep ? -1
            : 1;
        return (RanksAMicrosecond * time.Microseconds) + offset;
    }

    /// <summary>
    /// A resource is freed when an operation ends. So a stage that frees something which it has just taken begins with an
    /// operation of no length.
    /// </summary>
    private Operation[] OperationsOf(Party party)
    {
        List<Stage> stages = [];
        Dictionary<Stage, int> firstOf = [];
        foreach (Stage stage in party.Stages)
        {
            firstOf[stage] = stages.Count;
            stages.AddRange(stage.Passed.Length > 0 ? [stage, stage] : [stage]);
        }

        stageOf.Add(stages);
        List<Operation> operations = [];
        foreach (Stage stage in party.Stages)
        {
            bool isFirst = operations.Count == 0;
            long earliest = isFirst ? 0 : Math.Max(1, UnitOf(stage.Earliest));
            if (stage.Passed.Length > 0)
            {
                Use[] all = UsesOf(party, stage, [.. stage.Kept, .. stage.Passed]);
                operations.Add(new Operation([operations.Count + 1], Duration: 0, all) { Earliest = earliest });
            }

            int[] next = [.. stage.Next.Select(each => firstOf[each])];
            operations.Add(
                new Operation(next, Units(stage.Duration), UsesOf(party, stage, stage.Kept))
                {
                    Earliest = earliest,
                    Latest = isFirst ? 0 : long.MaxValue,
                }
            );
        }

        if (!party.Due.IsNever)
        {
            long coefficient = Math.Max(1, (long)Math.Round(CostOfWeightOne * party.Weight));
            operations[^1].Costs.Add(new CostTerm(UnitOf(party.Due), coefficient, Increment: 0));
        }

        return [.. operations];
    }

    private Use[] UsesOf(Party party, Stage stage, Occupation[] held)
    {
        List<Use> uses = [];
        foreach (Occupation occupation in held)
        {
            // A train that reverses takes again what it holds, and an operation may name a resource only once.
            int resource = precedences.Count + resources.Of(occupation.Resource.Index);
            long release = Math.Max(Units(occupation.Release), uses.Find(use => use.Resource == resource).Release);
            uses.RemoveAll(use => use.Resource == resource);
            uses.Add(new Use(resource, release));
        }

        foreach (int index in led[party.Number])
        {
            if (stage.LastPinned < precedences[index].Leader.Step)
            {
                uses.Add(new Use(index, Units(precedences[index].Lag)));
            }
        }

        foreach (int index in followed[party.Number])
        {
            if (stage.IsPinned && stage.LastPinned == precedences[index].Follower.Step)
            {
                uses.Add(new Use(index, Release: 0));
            }
        }

        return [.. uses];
    }
}
