using RailwaySim.Collections;
using RailwaySim.Formats.Reports;
using static RailwaySim.Formats.Reports.Figures;

namespace RailwaySim.Studies.Reports;

/// <summary>A study's findings in sentences, the same for the terminal and the report.</summary>
internal static class Headlines
{
    public static string ScopeOf(Findings findings) =>
        $"{Wording.Count(findings.Days, "day")} of "
        + $"{Wording.Count(findings.Outline.Trains.Count, "train")}, seed {findings.Outline.Seed}";

    public static IEnumerable<string> Of(Findings findings)
    {
        Totals totals = findings.Totals;
        Outline outline = findings.Outline;
        if (totals.Arrivals > 0)
        {
            string confidence = findings.Days > 1 ? " (95 % confidence)" : "";
            string meanDelay = Time(findings.Lateness.Mean) + Margin(findings.Lateness.Margin, Time);
            string punctuality = Percent(totals.Within3Minutes) + Margin(findings.Punctuality.Margin, Percent);
            yield return $"Mean delay {meanDelay} a train{confidence}: "
                + $"{Time(totals.Direct)} directly from disruptions, {Time(totals.KnockOn)} knock-on from other trains. "
                + $"Without any event it is {Time(outline.Undisturbed)}.";
            yield return $"Punctuality: {punctuality} within 3 minutes, {Percent(totals.Within5Minutes)} within 5.";
        }

        foreach (string headline in new LinkDigest(findings).Headlines())
        {
            yield return headline;
        }

        double early = -findings.Trains.Sum(train => train.Delay.Mean * train.Delay.Count) / totals.Arrivals;
        if (early >= 1)
        {
            yield return $"The timetable's slack absorbs much: trains arrive {Time(early)} early on average, "
                + $"after {Time(totals.Waited)} of waiting. An early arrival counts as no delay.";
        }

        if (findings.Stalls > 0)
        {
            string verb = findings.Stalls == 1 ? "is" : "are";
            yield return $"{Wording.Count(findings.Stalls, "journey")} stalled, and {verb} in none of the means.";
        }

        if (findings.Comparison is { Trains.Count: var shared } comparison)
        {
            if (findings.Outline.Orders is [var first, var second])
            {
                yield return $"The base runs under the order {first}, and the variant under {second}.";
            }

            yield return Verdict(comparison);
            int onlyInBase = outline.Trains.Count - shared;
            int onlyInVariant = outline.Variant!.Count - shared;
            if (onlyInBase + onlyInVariant > 0)
            {
                yield return $"The comparison covers the {Wording.Count(shared, "train")} in both; "
                    + $"{onlyInBase} only in the base and {onlyInVariant} only in the variant are left out.";
            }
        }
    }

    private static string Verdict(Comparison comparison)
    {
        // An order that rightly holds slow trains for an important one may raise the mean travel time.
        bool isWeighted = comparison.WeightedLateness.Base.Count > 0;
        string measure = isWeighted ? "the delay weighted by priority" : "mean travel time";
        Moments change = (isWeighted ? comparison.WeightedLateness : comparison.TravelTime).Difference;
        Paired stalled = comparison.Stalled;
        if (stalled.Difference.Mean != 0 || change.Count == 0)
        {
            return $"In the variant {Percent(stalled.Variant.Mean)} of journeys stall, "
                + $"against {Percent(stalled.Base.Mean)} in the base. That outweighs any difference in time.";
        }

        if ((change.Min, change.Max) == (0, 0))
        {
            return $"The variant makes no difference to {measure}: exactly 0 on every day.";
        }

        string size = $"{Time(Math.Abs(change.Mean))}{Margin(change.Margin, Time)} a train";
        return Math.Abs(change.Mean) > change.Margin
            ? $"The variant {(change.Mean < 0 ? "helps: it lowers" : "hurts: it raises")} {measure} by {size}."
            : $"The variant's effect cannot be told from chance with so few days: {measure} differs by {size}.";
    }
}
