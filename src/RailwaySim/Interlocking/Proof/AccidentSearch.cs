namespace RailwaySim.Interlocking.Proof;

/// <summary>A breadth-first search from an empty railway, so the first accident that it finds has the fewest steps.</summary>
/// <param name="Accident">The steps that lead to an accident, if one was found.</param>
/// <param name="IsComplete">False if it stopped at its bound.</param>
internal sealed record AccidentSearch(List<ProofMove>? Accident, int States, bool IsComplete)
{
    public static AccidentSearch Run(ProofRules rules, Scope scope, int mostStates)
    {
        HashSet<ProofState> seen = [ProofState.Empty];
        List<(ProofState Situation, int Parent, ProofMove Step)> found = [(ProofState.Empty, -1, default)];
        for (int next = 0; next < found.Count; next++)
        {
            if (found.Count > mostStates)
            {
                return new AccidentSearch(null, found.Count, IsComplete: false);
            }

            ProofState now = found[next].Situation;
            foreach (ProofMove step in rules.StepsFrom(now, scope))
            {
                if (step.Accident is not null)
                {
                    List<ProofMove> steps = [step];
                    for (int back = next; back > 0; back = found[back].Parent)
                    {
                        steps.Insert(0, found[back].Step);
                    }

                    return new AccidentSearch(steps, found.Count, IsComplete: true);
                }

                ProofState after = ProofRules.After(now, step);
                if (seen.Add(after))
                {
                    found.Add((after, next, step));
                }
            }
        }

        return new AccidentSearch(null, found.Count, IsComplete: true);
    }
}
