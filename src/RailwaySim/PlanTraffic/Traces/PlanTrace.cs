using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Traces;

/// <summary>
/// A train on a stretch of its path: when it was reserved and released, and when the head entered and the tail left.
/// </summary>
internal sealed record StretchOccupation(PathStretch Stretch, SimTime Reserved, SimTime Enter, SimTime Leave, SimTime Released)
{
    // The part of the stretch that is meant, as positions on the path.
    public Position From { get; init; } = Stretch.Start;

    public Position To { get; init; } = Stretch.End;
}

/// <summary>A train in a section, from its head entering to its tail leaving.</summary>
/// <param name="First">The stretch by which it came in.</param>
internal sealed record SectionOccupation(PathStretch First, SimTime Enter, SimTime Leave);

/// <summary>
/// Tells what track a train on a plan has stood on. The times of entering and leaving come from its movements, not from the
/// signaller, so that track which was freed under a train still shows as occupied.
/// </summary>
internal static class PlanTrace
{
    /// <summary>In the order of travel. What is still going on ends now.</summary>
    public static IEnumerable<StretchOccupation> StretchesOf(TrainLog log, Clock clock)
    {
        if (log.Train.Authority.Path is not PlanPath path)
        {
            yield break;
        }

        Dictionary<int, Tenure> tenures = log.Tenures.ToDictionary(tenure => tenure.Claim.Index);
        foreach (PathStretch stretch in path.Stretches.Where(stretch => stretch.IsReached))
        {
            if (!tenures.TryGetValue(stretch.Hold, out Tenure tenure))
            {
                break;
            }

            // Appearing and reversing move the head no further, so only the grant tells when they happen.
            SimTime reserved = clock.TimeAt(tenure.From);
            if ((stretch.IsUnderTrain ? reserved : log.TimeReaching(stretch.Start.Nanometres + 1)) is not { } enter)
            {
                break;
            }

            SimTime end = clock.TimeAt(log.End);
            SimTime leave = log.TimeClearing((stretch.End + path.TrainLength).Nanometres, tenure.To) ?? end;
            if (stretch.TurnStep is { } turn && stretch.End + path.TrainLength > path.StartOf(turn))
            {
                leave = tenures.TryGetValue(path.Steps[turn].FirstHold, out Tenure anew) ? clock.TimeAt(anew.From) : end;
            }

            yield return new StretchOccupation(
                stretch,
                reserved,
                enter,
                SimTime.Max(enter, leave),
                clock.TimeAt(Tick.Min(tenure.To, log.End))
            );
        }
    }

    /// <summary>
    /// In the order of travel. A train that reverses in a section is in it once on the way in, and once on the way out.
    /// </summary>
    public static List<SectionOccupation> SectionsOf(TrainLog log, Clock clock)
    {
        List<SectionOccupation> sections = [];
        foreach (StretchOccupation row in StretchesOf(log, clock))
        {
            if (sections is [.., var last] && last.First.Hold == row.Stretch.Hold)
            {
                sections[^1] = last with { Leave = row.Leave };
            }
            else
            {
                sections.Add(new SectionOccupation(row.Stretch, row.Enter, row.Leave));
            }
        }

        return sections;
    }
}
