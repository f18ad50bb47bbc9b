using RailwaySim.Charts;
using RailwaySim.Formats.Reports;

namespace RailwaySim.Studies.Reports;

/// <summary>The <c>--report</c> page.</summary>
internal static class StudyReport
{
    private const int MostTrains = 300;

    public static void Write(TextWriter writer, Findings findings)
    {
        var digest = new Digest(findings);
        using var page = new Html(writer, "How robust is this timetable?");
        WriteHeadlines(page, findings);
        digest.Variant(mostTrains: 15).ForEach(listing => List(page, listing));

        page.Element("h2", "Delay");
        StudyCharts.Distribution(writer, findings.Delays, "Delay at the destination", "arrivals");
        StudyCharts.Distribution(writer, findings.DayMeans, "Mean delay of a day", "days");

        page.Element("h2", "Where trains are kept waiting");
        page.Element("p", "Waiting a day, charged to the rail or station at the head of the queue.", "note");
        new WaitingMap(findings).WriteTo(writer);
        List(page, digest.Bottlenecks(15));
        WriteLinks(page, new LinkDigest(findings));
        List(
            page,
            digest.Delays(15),
            "Direct delay is what the train would have had alone under the same disruptions; knock-on delay is the rest."
        );
        List(
            page,
            digest.WorstDays(10),
            "Run the same files with that seed and without --monte-carlo, for instance with --render, to see what happened."
        );

        page.Element("h2", "Have there been enough days?");
        StudyCharts.Convergence(writer, findings);
        List(page, digest.Events());
        List(
            page,
            digest.Rails(MostTrains),
            "The share of the time from the first departure to the last arrival for which a track is occupied or reserved."
        );
        string note =
            findings.Trains.Count > MostTrains
                ? $"The {MostTrains} most delayed trains; --train-summary writes all."
                : "Means a day, with the 95 % interval of the mean travel time.";
        List(page, digest.TravelTimes(MostTrains), note);
    }

    private static void WriteHeadlines(Html page, Findings findings)
    {
        Totals totals = findings.Totals;
        page.Element("p", $"{findings.Outline.Title}: {Headlines.ScopeOf(findings)}.", "note");
        page.Figures(
            ("Mean delay", Figures.Time(findings.Lateness.Mean) + Figures.Margin(findings.Lateness.Margin, Figures.Time)),
            ("Within 3 minutes", Figures.Percent(totals.Within3Minutes)),
            ("Within 5 minutes", Figures.Percent(totals.Within5Minutes)),
            ("Knock-on share of delay", Figures.Percent(totals.Lateness > 0 ? totals.KnockOn / totals.Lateness : 0))
        );
        foreach (string headline in Headlines.Of(findings))
        {
            page.Element("p", headline);
        }
    }

    private static void WriteLinks(Html page, LinkDigest links)
    {
        List(
            page,
            links.ShortTurnarounds(MostTrains),
            "How often and how long the next train waited for its vehicle, and what was left of that at its destination."
        );
        List(page, links.Connections(MostTrains), "A connection is missed when the train leaves before passengers have changed.");
    }

    private static void List(Html page, Listing listing, string note = "")
    {
        if (listing.Rows.Count > 0)
        {
            page.Element("h2", listing.Title);
            page.Element("p", listing.Caveat ?? note, "note");
            page.Table(listing.Headings, listing.Rows);
        }
    }
}
