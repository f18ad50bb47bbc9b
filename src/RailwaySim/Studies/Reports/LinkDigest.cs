using RailwaySim.Formats.Reports;
using static RailwaySim.Formats.Reports.Figures;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Studies.Reports;

/// <summary>
/// What a study has found about turnarounds and connections. It has nothing to say of a timetable without them.
/// </summary>
internal sealed class LinkDigest(Findings findings)
{
    private readonly List<TrainLine> trains = findings.Outline.Trains;

    public IEnumerable<string> Headlines()
    {
        Totals totals = findings.Totals;
        if (findings.Links.Count > 0 && totals.Arrivals > 0)
        {
            yield return $"Of the knock-on delay, {Time(totals.KnockOnFromTrack)} comes from waiting for track, "
                + $"{Time(totals.KnockOnFromVehicles)} from late vehicles "
                + $"and {Time(totals.KnockOnFromConnections)} from connections.";
        }

        long booked = findings.Days * findings.Links.Sum(link => link.Linked.Feeders.Count);
        if (booked > 0)
        {
            long missed = findings.Links.Sum(link => link.MissedConnections);
            yield return $"Missed connections: {Show(missed, "#,0")} of {Show(booked, "#,0")} "
                + $"in {Wording.Count(findings.Days, "day")} ({Percent((double)missed / booked)}).";
        }
    }

    /// <summary>Those that pass on most delay come first.</summary>
    public Listing ShortTurnarounds(int most)
    {
        IEnumerable<string[]> rows =
            from link in findings.Links
            from turnaround in link.Linked.Turnarounds.Zip(link.Turnarounds, (line, waits) => (Line: line, Waits: waits))
            where turnaround.Waits.Days > 0
            orderby turnaround.Waits.Waited descending
            select RowOf(trains[link.Linked.Train], turnaround.Line, turnaround.Waits);
        return new Listing(
            "Turnarounds that are too short",
            ["From", "To", "At", "Booked>", "Needed>", "Days late>", "Passed on a day>", "At arrival>"],
            [.. rows.Take(most)]
        );
    }

    /// <summary>The trains that miss most come first, and then those that hold longest.</summary>
    public Listing Connections(int most)
    {
        IEnumerable<string[]> rows =
            from link in findings.Links
            where link.MissedConnections + link.Connections.Days > 0
            orderby link.MissedConnections descending, link.Connections.Waited descending
            select RowOf(link);
        return new Listing(
            "Connections",
            ["Train", "Holds for", "Missed>", "Days held>", "Held a day>", "At arrival>"],
            [.. rows.Take(most)]
        );
    }

    private string[] RowOf(TrainLine leaving, TurnaroundLine turnaround, WaitTotals waits) =>
        [
            trains[turnaround.Vehicle].Name,
            leaving.Name,
            leaving.From,
            Time(turnaround.Booked.Seconds),
            Time(turnaround.Needed.Seconds),
            .. CellsOf(waits),
        ];

    private string[] RowOf(LinkFindings link) =>
        [
            trains[link.Linked.Train].Name,
            string.Join(", ", link.Linked.Feeders.Distinct().Select(feeder => trains[feeder].Name)),
            Percent((double)link.MissedConnections / link.Linked.Feeders.Count / findings.Days),
            .. CellsOf(link.Connections),
        ];

    private string[] CellsOf(WaitTotals waits) =>
        [Percent((double)waits.Days / findings.Days), Time(waits.Waited / findings.Days), Time(waits.Delay / findings.Days)];
}
