using RailwaySim.Paths;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Logs;

/// <summary>
/// Vehicles that keep their platform stand there first as one train and then as another. In the trace, the rows of those trains
/// follow each other without a gap, so that the platform shows as held throughout and by one train at a time.
/// </summary>
internal static class KeptPlatforms
{
    /// <summary>Replaces the platform rows of each turnaround with such rows.</summary>
    /// <returns>For each of them but the first of its turnaround, the row before it.</returns>
    public static Dictionary<Occupation, Occupation> Join(List<Occupation> rows, Logbook logbook)
    {
        Dictionary<Occupation, Occupation> takenOverFrom = new(ReferenceEqualityComparer.Instance);
        LinksOfTrain?[] links = new LinkResolver(logbook.Run.Scenario.Itineraries).Links;
        IEnumerable<IGrouping<Turnaround?, int>> byTurnaround = Enumerable
            .Range(0, rows.Count)
            .GroupBy(row => TurnaroundOf(rows[row], links[rows[row].Train.Index], logbook));
        foreach (IGrouping<Turnaround?, int> turnaround in byTurnaround.Where(group => group.Key is not null))
        {
            Join(
                rows,
                [
                    .. turnaround
                        .OrderBy(row => rows[row].Enter)
                        .ThenBy(row => rows[row].Claim.Index == 0)
                        .ThenBy(row => rows[row].Leave),
                ],
                logbook,
                takenOverFrom
            );
        }

        return takenOverFrom;
    }

    private static Turnaround? TurnaroundOf(Occupation row, LinksOfTrain? links, Logbook logbook) =>
        links is null || row.Claim.Kind != ClaimKind.Platform ? null
        : row.Claim.Index == 0 ? (logbook.Run.StartsStabled(row.Train) ? null : links.AtOrigin)
        : row.Claim.Index == row.Train.Route.Legs && !logbook.Run.EndsStabled(row.Train) ? links.AtDestination
        : null;

    /// <param name="members">In the order in which they came onto the platform.</param>
    private static void Join(
        List<Occupation> rows,
        int[] members,
        Logbook logbook,
        Dictionary<Occupation, Occupation> takenOverFrom
    )
    {
        // The vehicles are there for as long as the signaller kept the platform for them.
        SimTime keptUntil = SimTime.Zero;
        List<int> before = [];
        foreach (int member in members)
        {
            Occupation row = rows[member];
            bool arrives = row.Claim.Index > 0;

            // In a station without a limit, a portion need not wait for the one before it, and then counts as at another
            // platform.
            if (
                before is [.., var last]
                && row.Enter <= keptUntil
                && (rows[last].Claim.Index > 0 || rows[last].Leave <= row.Enter)
            )
            {
                SimTime handover = arrives || rows[last].Claim.Index > 0 ? row.Enter : rows[last].Leave;
                rows[last] = rows[last] with { Leave = handover };
                rows[member] = row with { Enter = handover };
            }
            else
            {
                Close(rows, before, keptUntil, takenOverFrom);
            }

            before.Add(member);
            keptUntil = arrives
                ? SimTime.Max(keptUntil, logbook.Clock.TimeAt(Tick.Min(row.Tenure.To, logbook.Clock.Now)))
                : keptUntil;
        }

        Close(rows, before, keptUntil, takenOverFrom);
    }

    /// <summary>Ends a run of rows that follow each other. The last lasts as long as any vehicle is kept there.</summary>
    private static void Close(
        List<Occupation> rows,
        List<int> run,
        SimTime keptUntil,
        Dictionary<Occupation, Occupation> takenOverFrom
    )
    {
        if (run is [.., var last])
        {
            rows[last] = rows[last] with { Leave = SimTime.Max(rows[last].Leave, keptUntil) };
        }

        for (int index = 1; index < run.Count; index++)
        {
            takenOverFrom[rows[run[index]]] = rows[run[index - 1]];
        }

        run.Clear();
    }
}
