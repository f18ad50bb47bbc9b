using RailwaySim.Charts;

namespace RailwaySim.Studies;

/// <summary>The <c>--report</c> page.</summary>
internal static class StudyReport
{
    private const int MostTrains = 300;

    public static void Write(TextWriter writer, Findings findings)
    {
        var digest = new Digest(findings);
        using var page = new Html(writer, "How robust is this timetable?");
        page.Element("p", $"{findings.Outline.Title}: {digest.Scope}.", "note");
        page.Figures(
            ("Mean delay", Digest.Time(findings.Lateness.Mean) + Digest.Margin(findings.Lateness, Digest.Time)),
            ("Within 3 minutes", Digest.Percent(findings.Totals.Within3Minutes)),
            ("Within 5 minutes", Digest.Percent(findings.Totals.Within5Minutes)),
            ("Knock-on share of delay", Digest.Percent(findings.Totals.Lateness > 0 ? findings.Totals.KnockOn / findings.Totals.Lateness : 0)));
        digest.Headlines().ToList().ForEach(line => page.Element("p", line));
        digest.Variant(mostTrains: 15).ToList().ForEach(listing => List(listing));

        page.Element("h2", "Delay");
        StudyCharts.Distribution(writer, findings.Delays, "Delay at the destination", "arrivals");
        StudyCharts.Distribution(writer, findings.DayMeans, "Mean delay of a day", "days");
        page.Element("h2", "Where trains are kept waiting");
        page.Element("p", "Waiting a day, charged to the rail or station at the head of the queue.", "note");
        StudyCharts.Map(writer, findings);
        List(digest.Bottlenecks(15));
        List(digest.Delays(15), "Direct delay is what the train would have had alone under the same disruptions; knock-on delay is the rest.");
        List(digest.WorstDays(10), "Run the same files with that seed and without --monte-carlo, for instance with --render, to see what happened.");
        page.Element("h2", "Have there been enough days?");
        StudyCharts.Convergence(writer, findings);
        List(digest.Events);
        List(digest.Rails(MostTrains), "The share of the time from the first departure to the last arrival for which a track is occupied or reserved.");
        List(digest.TravelTimes(MostTrains), findings.Trains.Count > MostTrains ? $"The {MostTrains} most delayed trains; --train-summary writes all." : "Means a day, with the 95 % interval of the mean travel time.");

        void List(Listing listing, string? note = null)
        {
            if (listing.Rows.Any())
            {
                page.Element("h2", listing.Title);
                page.Element("p", note ?? "", "note");
                page.Table(listing.Headings, listing.Rows);
            }
        }
    }
}
