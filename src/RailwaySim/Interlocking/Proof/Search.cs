namespace RailwaySim.Interlocking.Proof;

/// <summary>A breadth-first search from an empty railway, so the first accident that it finds has the fewest steps.</summary>
/// <param name="Accident">The steps that end in one.</param>
/// <param name="IsComplete">False if it stopped at its bound.</param>
internal sealed record Search(List<ProofMove>? Accident, int States, bool IsComplete)
{
    public static Search Run(Rules rules, Scope scope, int mostStates)
    {
        HashSet<ProofState> seen = [ProofState.Empty];
        List<(ProofState Situation, int Parent, ProofMove Step)> found = [(ProofState.Empty, -1, default)];
        for (int next = 0; next < found.Count; next++)
        {
            if (found.Count > mostStates)
            {
                return new Search(null, found.Count, IsComplete: false);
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

                    return new Search(steps, found.Count, IsComplete: true);
                }

                if (Rules.After(now, step) is var after && seen.Add(after))
                {
                    found.Add((after, next, step));
                }
            }
        }

        return new Search(null, found.Count, IsComplete: true);
    }
}
