using RailwaySim.Charts;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;

namespace RailwaySim.Calibration.Reports;

/// <summary>The page of <c>calibrate --report</c>: the record beside the forecast.</summary>
internal sealed class CalibrationReport(CalibrationResult result)
{
    private const int MostDisagreements = 15;

    private readonly CalibrationSummary headlines = new(result);
    private readonly Breakdowns breakdowns = new(result.Fitted);

    public void WriteTo(TextWriter writer)
    {
        using var page = new Html(writer, "Record and forecast");
        WriteHeadlines(page);
        if (headlines.Punctuality(Breakdowns.Punctual).Count > 0)
        {
            WriteDestinations(page);
        }

        page.Element("h2", "Delay along the busiest lines");
        page.Element("p", "The mean delay at each call of the trains that share a stopping pattern.", "note");
        foreach ((string title, List<PairedValue> delays) in breakdowns.AlongLines())
        {
            new PairedChart(title, "minutes late", delays, minutes => Figures.Time(60 * minutes)).WriteLines(writer);
        }

        page.Element("h2", "Punctuality by station");
        page.Element(
            "p",
            "Within 5 minutes, as trains leave or end there. The busiest come first. "
                + "A station that seldom reports has few times, and its figures mean little.",
            "note"
        );
        page.Table(
            ["Station", "Times>", "Record>", "Forecast>", "Mean delay, record>", "Mean delay, forecast>"],
            breakdowns.ByStation()
        );
        WriteDisagreements(page);
        WriteInputs(page);
    }

    private static string PerCent(double value) => Figures.Percent(value / 100);

    private static void WriteTable(Html page, string[] headings, List<string[]> rows)
    {
        if (rows.Count == 0)
        {
            page.Element("p", $"None differs by {Figures.Time(Disagreements.Notable)} or more.");
        }
        else
        {
            page.Table(headings, rows);
        }
    }

    private void WriteHeadlines(Html page)
    {
        page.Element("p", $"{result.Record.Summary} Seed {result.Seed}.", "note");
        page.Figures([
            .. from minutes in CalibrationSummary.Minutes
            select (
                $"Within {NumberText.Show(minutes)} minutes, record / forecast",
                CalibrationSummary.Show(headlines.Punctuality(minutes))
            ),
            ("Correlation of trains' delays", CalibrationSummary.Show(headlines.Correlation(result.Fitted.Points.Destinations))),
        ]);
        page.Element("p", $"{CalibrationSummary.Meaning} {headlines.Method}");
        page.Table(CalibrationSummary.Headings, headlines.Rows());
        page.Element("p", $"{headlines.Noise} {headlines.KnockOn}".Trim());
        page.Element(
            "p",
            $"All that follows compares the whole record with {result.Fitted.Forecast.Length} days simulated under the file "
                + "that was fitted to it. A train that is early counts as on time.",
            "note"
        );
    }

    private void WriteDestinations(Html page)
    {
        page.Element("h2", "Delay at the destination");
        new PairedChart("Distribution of delay, in minutes", "% of trains", breakdowns.Distribution(), PerCent).WriteBars(
            page.Writer
        );
        new PairedChart("Punctuality by hour of arrival", "% within 5 minutes", breakdowns.ByHour(), PerCent)
        {
            Highest = 100,
        }.WriteLines(page.Writer);
        (double low, double high) = breakdowns.RangeOfForecastDays();
        new PairedChart("Punctuality by day", "% within 5 minutes", breakdowns.ByDay(), PerCent)
        {
            Highest = 100,
        }.WriteAgainstRange(page.Writer, low, high, "Nine in ten forecast days");
    }

    private void WriteDisagreements(Html page)
    {
        var disagreements = new Disagreements(result.Fitted);
        page.Element("h2", "Places where the two disagree most");
        page.Element(
            "p",
            "The mean time that a train loses from one departure to the next, or to its last arrival. "
                + "A negative figure is time made up. Knock-on is the part of the forecast that other trains cause."
                + (result.IsInferred ? " This track was inferred from a timetable, so it may well be wrong here." : ""),
            "note"
        );
        WriteTable(page, Disagreements.PlaceHeadings, [.. disagreements.Places(MostDisagreements)]);
        page.Element(
            "p",
            "Where real trains are slower, look for a lower limit, a longer line or single track. "
                + "Where simulated trains wait, a loop, a track or a platform may be missing. "
                + "Where real trains beat the track, check its length and limit.",
            "note"
        );
        page.Element("h2", "Trains where the two disagree most");
        page.Element(
            "p",
            "Median delays at the destination. A train that is late only in the record may wait for vehicles or a connection "
                + "that the train file lacks.",
            "note"
        );
        WriteTable(page, Disagreements.TrainHeadings, [.. disagreements.Trains(MostDisagreements)]);
    }

    private void WriteInputs(Html page)
    {
        page.Element("h2", "Left out of the record");
        if (result.Record.Omissions.Count == 0)
        {
            page.Element("p", "Nothing.");
        }

        foreach (string remark in result.Record.Omissions.Select(omission => $"{omission}").Concat(result.Record.Warnings))
        {
            page.Element("p", remark.EndsWith('?') ? remark : $"{remark}.");
        }
    }
}
