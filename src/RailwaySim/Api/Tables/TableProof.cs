using RailwaySim.Interlocking.Proof;

namespace RailwaySim.Api;

/// <summary>What the proof of a table has found.</summary>
public enum ProofOutcome
{
    /// <summary>The search hit its bound without finding an accident.</summary>
    NotProved,

    /// <summary>No collision or derailment is possible, and no train can be sent off its route.</summary>
    Safe,

    /// <summary>An accident is possible.</summary>
    Unsafe,
}

/// <summary>The proof that a table is safe, or the way to an accident.</summary>
public sealed class TableProof
{
    private readonly Verdict verdict;

    internal TableProof(Verdict verdict) => this.verdict = verdict;

    /// <summary>What was found.</summary>
    public ProofOutcome Outcome =>
        verdict.Finding switch
        {
            Finding.Safe => ProofOutcome.Safe,
            Finding.Unsafe => ProofOutcome.Unsafe,
            _ => ProofOutcome.NotProved,
        };

    /// <summary>How many states of the railway were explored.</summary>
    public long States => verdict.States;

    /// <summary>The steps to an accident, in sentences. There are none unless the table is unsafe.</summary>
    public IReadOnlyList<string> StepsToAccident => verdict.Counterexample?.Frames.ConvertAll(frame => frame.Caption) ?? [];

    /// <summary>The ids of the rows to look at, if the table is not shown to be safe.</summary>
    public IReadOnlyList<string> SuspectRoutes =>
        Outcome == ProofOutcome.Safe ? [] : verdict.Suspects.ConvertAll(route => route.Id);

    /// <summary>Sentences on open flanks, on trains that can block each other, and on how to mend an accident.</summary>
    public IReadOnlyList<string> Remarks => [.. verdict.Remarks];

    /// <summary>What the proof takes for granted, in sentences.</summary>
    public IReadOnlyList<string> Assumptions => [.. verdict.Assumptions];

    /// <summary>The finding in a sentence or two.</summary>
    public override string ToString() => verdict.Headline;
}
