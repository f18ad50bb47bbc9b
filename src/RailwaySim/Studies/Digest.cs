using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Units;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Studies;

/// <param name="Headings">One that ends in <c>&gt;</c> is set to the right.</param>
internal sealed record Listing(string Title, string[] Headings, IEnumerable<string[]> Rows);

/// <summary>A study's findings in words and tables, the same for the terminal and the report.</summary>
internal sealed class Digest(Findings findings)
{
    private static readonly string[] KindNames = ["Station delay", "Track maintenance", "Signal failure", "Weather", "Event lines"];

    private readonly Outline outline = findings.Outline;

    public string Scope => $"{Wording.Count(findings.Days, "day")} of {Wording.Count(outline.Trains.Count, "train")}, seed {outline.Seed}";

    public Listing Events => new("Events a day, from midnight to the last arrival", ["Type", "Begun>", "Trains struck>"], KindNames.Select((name, kind) => (string[])[name, Show(findings.EventsADay(kind).Begun, "0.00"), Show(findings.EventsADay(kind).Strikes, "0.00")]));

    public static string Time(double seconds) => Math.Abs(seconds) < 59.95 ? $"{Show(Math.Round(seconds, 1) + 0.0, "0.#")}s" : TimeText.Brief(SimTime.FromSeconds(seconds));

    public static string Percent(double share) => $"{Show(Math.Round(100 * share, 1) + 0.0, "0.0")} %";

    public static string Margin(Moments moments, Func<double, string> show) => moments.Margin is { } margin ? $" ± {show(margin)}" : "";

    public IEnumerable<string> Headlines()
    {
        Totals totals = findings.Totals;
        if (totals.Arrivals > 0)
        {
            yield return $"Mean delay {Time(findings.Lateness.Mean)}{Margin(findings.Lateness, Time)} a train{(findings.Days > 1 ? " (95 % confidence)" : "")}: "
                + $"{Time(totals.Direct)} directly from disruptions, {Time(totals.KnockOn)} knock-on from other trains. Without any event it is {Time(outline.Undisturbed)}.";
            yield return $"Punctuality: {Percent(totals.Within3Minutes)}{Margin(findings.Punctuality, Percent)} within 3 minutes, {Percent(totals.Within5Minutes)} within 5.";
        }

        if (findings.Trains.Sum(train => train.Delay.Mean * train.Delay.Count) / totals.Arrivals is <= -1 and double early)
        {
            yield return $"The timetable's slack absorbs much: trains arrive {Time(-early)} early on average, after {Time(totals.Waited)} of waiting. An early arrival counts as no delay.";
        }

        if (findings.Stalls > 0)
        {
            yield return $"{Wording.Count(findings.Stalls, "journey")} stalled, and {(findings.Stalls == 1 ? "is" : "are")} in none of the means.";
        }

        if (findings.Comparison is { Trains.Count: var shared } comparison)
        {
            yield return Verdict(comparison);
            if (shared < Math.Max(outline.Trains.Count, outline.Variant!.Count))
            {
                yield return $"The comparison covers the {Wording.Count(shared, "train")} in both; {outline.Trains.Count - shared} only in the base and {outline.Variant.Count - shared} only in the variant are left out.";
            }
        }
    }

    public Listing Bottlenecks(int most) => new("Bottlenecks", ["Place", "Waiting caused a day>", "Track in use>"], findings.Bottlenecks().Take(most).Select(place =>
        (string[])[outline.NameOf(place), Time(findings.WaitingCausedBy(place)), place < outline.Nodes.Count ? "" : Percent(findings.UtilisationOf(place - outline.Nodes.Count))]));

    public Listing Rails(int most) => new("Busiest rails", ["Rail", "Tracks>", "Track in use>"], Enumerable.Range(0, outline.Rails.Count).OrderByDescending(findings.UtilisationOf).Take(most).Select(rail =>
        (string[])[outline.NameOf(outline.Nodes.Count + rail), Show(outline.Rails[rail].Tracks), Percent(findings.UtilisationOf(rail))]));

    public Listing Delays(int most) => new("Worst trains", ["Train", "Mean delay>", "Direct>", "Knock-on>", "95th percentile>", "Within 3 min>", "Within 5 min>"], findings.WorstTrains().Take(most).Select(train =>
        train.Delay.Count == 0 ? [train.Train.Name, "stalls"] : (string[])[
            train.Train.Name, Time(train.Totals.Lateness), Time(train.Totals.Direct), Time(train.Totals.KnockOn), Time(train.DelayQuantile(0.95)), Percent(train.Totals.Within3Minutes), Percent(train.Totals.Within5Minutes)]));

    public Listing TravelTimes(int most) => new(
        "Travel times",
        ["Train", "Journey", "Min>", "Median>", "Mean>", "95th percentile>", "Max>", "Std. dev.>", "Blockages>", "Waiting>", "Events>"],
        findings.WorstTrains().Where(train => train.Delay.Count > 0).Take(most).Select(train => (string[])[
            train.Train.Name, $"{train.Train.From} {TimeText.TimeOfDay(train.Train.Departure)} to {train.Train.To}", Time(train.Allowed + train.Delay.Min), Time(train.Allowed + train.DelayQuantile(0.5)),
            Time(train.Allowed + train.Delay.Mean) + Margin(train.Delay, Time), Time(train.Allowed + train.DelayQuantile(0.95)), Time(train.Allowed + train.Delay.Max), Time(train.Delay.StandardDeviation),
            Show(train.Totals.Blockages, "0.0"), Time(train.Totals.Waited), Show(train.Totals.Events, "0.00")]));

    public Listing WorstDays(int most) => new("Worst days (repeat one with its seed)", ["Run>", "Seed", "Mean delay>", "Within 3 min>", "Stalled>"], findings.WorstDays.Take(most).Select(day =>
        (string[])[Show(day.Run), $"--seed={day.Seed}", Time(day.Lateness), Percent(day.Within3Minutes), Show(day.Stalls)]));

    public IEnumerable<Listing> Variant(int mostTrains)
    {
        if (findings.Comparison is { } comparison)
        {
            string[] headings = ["Base>", "Variant>", "Difference>", "95 % interval"];
            Paired[] measures = [comparison.TravelTime, comparison.Lateness, comparison.Waiting, comparison.Punctuality, comparison.Stalled];
            yield return new("The variant, paired day by day", ["Measure", .. headings], measures.Where(measure => measure.Base.Count > 0 && (measure != comparison.Stalled || measure.Base.Max + measure.Variant.Max > 0)).Select(RowOf));
            yield return new("Trains whose travel time changes most", ["Train", .. headings], comparison.Trains.Where(train => train.Difference.Mean != 0).OrderByDescending(train => Math.Abs(train.Difference.Mean)).Take(mostTrains).Select(RowOf));
        }
    }

    public void WriteTo(TextWriter writer, int room)
    {
        writer.WriteLine(string.Join('\n', Headlines().Prepend($"{Scope}.")));
        foreach (Listing listing in Variant(5).Concat([Bottlenecks(5), Delays(10), Events, WorstDays(3)]).Where(listing => listing.Rows.Any()))
        {
            var table = new TextTable(listing.Headings);
            listing.Rows.ToList().ForEach(row => table.Add([.. row.Concat(Enumerable.Repeat("", listing.Headings.Length - row.Length))]));
            writer.WriteLine($"\n{listing.Title}");
            table.WriteTo(writer, room);
        }
    }

    /// <summary>Every train, in seconds.</summary>
    public void WriteTrains(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Header("train_name,arrivals,stalls,travel_min,travel_max,travel_mean,travel_stddev,travel_median,travel_p95,travel_ci95,delay_mean,direct_delay,knock_on_delay,blockages,wait_time,events,within_3min,within_5min");
        foreach (TrainFindings train in findings.Trains)
        {
            (Moments delay, Totals totals, double allowed) = (train.Delay, train.Totals, train.Allowed);
            csv.Text(train.Train.Name).Whole(delay.Count).Whole(train.Stalls);
            double?[] figures = [allowed + delay.Min, allowed + delay.Max, allowed + delay.Mean, delay.StandardDeviation, allowed + train.DelayQuantile(0.5), allowed + train.DelayQuantile(0.95), delay.Margin,
                totals.Lateness, totals.Direct, totals.KnockOn, totals.Blockages, totals.Waited, totals.Events, totals.Within3Minutes, totals.Within5Minutes];
            Array.ForEach(figures, figure => _ = delay.Count > 0 && figure is { } known ? csv.Number(known, 4) : csv.Empty());
            csv.EndRow();
        }
    }

    /// <summary>Every node and rail.</summary>
    public void WritePlaces(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Header("kind,from,to,waiting_caused,utilisation");
        foreach ((int index, NodeLine node) in outline.Nodes.Index())
        {
            csv.Text("node").Text(node.Name).Empty().Number(findings.WaitingCausedBy(index), 2).Empty().EndRow();
        }

        foreach ((int index, RailLine rail) in outline.Rails.Index())
        {
            csv.Text("rail").Text(outline.NameOf(rail.A)).Text(outline.NameOf(rail.B)).Number(findings.WaitingCausedBy(outline.Nodes.Count + index), 2).Number(findings.UtilisationOf(index), 4).EndRow();
        }
    }

    private static string[] RowOf(Paired paired)
    {
        Func<double, string> show = paired.IsShare ? Percent : Time;
        string Signed(double value) => (value > 0 ? "+" : "") + show(value);
        (double mean, double? margin) = (paired.Difference.Mean, paired.Difference.Margin);
        return [paired.Name, show(paired.Base.Mean), show(paired.Variant.Mean), Signed(mean), margin is { } half ? $"{Signed(mean - half)} to {Signed(mean + half)}" : ""];
    }

    private static string Verdict(Comparison comparison)
    {
        (Paired measure, Paired stalled) = (comparison.TravelTime, comparison.Stalled);
        if (stalled.Difference.Mean != 0 || measure.Difference.Count == 0)
        {
            return $"In the variant {Percent(stalled.Variant.Mean)} of journeys stall, against {Percent(stalled.Base.Mean)} in the base. That outweighs any difference in time.";
        }

        Moments change = measure.Difference;
        string size = $"{Time(Math.Abs(change.Mean))}{Margin(change, Time)} a train";
        return (change.Min, change.Max) == (0, 0) ? $"The variant makes no difference to {measure.Name.ToLowerInvariant()}: exactly 0 on every day."
            : Math.Abs(change.Mean) > change.Margin ? $"The variant {(change.Mean < 0 ? "helps: it lowers" : "hurts: it raises")} {measure.Name.ToLowerInvariant()} by {size}."
            : $"The variant's effect cannot be told from chance with so few days: {measure.Name.ToLowerInvariant()} differs by {size}.";
    }
}
