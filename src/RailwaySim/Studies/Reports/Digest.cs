using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using static RailwaySim.Formats.Reports.Figures;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Studies.Reports;

/// <param name="Headings">One that ends in <c>&gt;</c> is set to the right.</param>
internal sealed record Listing(string Title, string[] Headings, List<string[]> Rows)
{
    /// <summary>What a reader must know before trusting the rows.</summary>
    public string? Caveat { get; init; }
}

/// <summary>A study's findings in tables, the same for the terminal and the report.</summary>
internal sealed class Digest(Findings findings)
{
    private const string InferredTrack =
        "This track was inferred from a timetable, so these bottlenecks may not exist on the ground.\n"
        + "To be sure, use real track: a track plan, or the network file corrected from a map.";

    private static readonly string[] KindNames =
    [
        "Station delay",
        "Track maintenance",
        "Signal failure",
        "Weather",
        "Event lines",
    ];

    private readonly Outline outline = findings.Outline;

    public Listing Events() =>
        List(
            "Events a day, from midnight to the last arrival",
            ["Type", "Begun>", "Trains struck>"],
            KindNames.Zip(findings.Events),
            kind =>
                [
                    kind.First,
                    Show((double)kind.Second.Begun / findings.Days, "0.00"),
                    Show((double)kind.Second.Strikes / findings.Days, "0.00"),
                ]
        ) with
        {
            Caveat = "The everyday lateness of Variation lines counts as direct delay, but not as events.",
        };

    public Listing Bottlenecks(int most) =>
        List("Bottlenecks", ["Place", "Waiting caused a day>", "Track in use>"], findings.Bottlenecks().Take(most), place =>
            [
                outline.NameOf(place),
                Time(findings.WaitingCausedBy(place)),
                outline.RailAt(place) is { } rail ? Percent(findings.UtilisationOf(rail)) : "",
            ]
        ) with
        {
            Caveat = outline.IsInferred ? InferredTrack : null,
        };

    public Listing Rails(int most) =>
        List(
            "Busiest rails",
            ["Rail", "Tracks>", "Track in use>"],
            Enumerable.Range(0, outline.Rails.Count).OrderByDescending(findings.UtilisationOf).Take(most),
            rail =>
                [outline.NameOf(outline.PlaceOf(rail)), Show(outline.Rails[rail].Tracks), Percent(findings.UtilisationOf(rail))]
        );

    public Listing Delays(int most) =>
        List(
            "Worst trains",
            ["Train", "Mean delay>", "Direct>", "Knock-on>", "95th percentile>", "Within 3 min>", "Within 5 min>"],
            findings.WorstTrains().Take(most),
            train => train.Delay.Count == 0 ? [train.Train.Name, "stalls", "", "", "", "", ""] : DelaysOf(train)
        );

    public Listing TravelTimes(int most) =>
        List(
            "Travel times",
            [
                "Train",
                "Journey",
                "Min>",
                "Median>",
                "Mean>",
                "95th percentile>",
                "Max>",
                "Std. dev.>",
                "Blockages>",
                "Waiting>",
                "Events>",
            ],
            findings.WorstTrains().Where(train => train.Delay.Count > 0).Take(most),
            TravelTimesOf
        );

    public Listing WorstDays(int most) =>
        List(
            "Worst days (repeat one with its seed)",
            ["Run>", "Seed", "Mean delay>", "Within 3 min>", "Stalled>"],
            findings.WorstDays.Take(most),
            day => [Show(day.Run), $"--seed={day.Seed}", Time(day.Lateness), Percent(day.Within3Minutes), Show(day.Stalls)]
        );

    /// <summary>None without a variant.</summary>
    public List<Listing> Variant(int mostTrains)
    {
        if (findings.Comparison is not { } comparison)
        {
            return [];
        }

        string[] headings = ["Base>", "Variant>", "Difference>", "95 % interval"];
        IEnumerable<Paired> changed = comparison.Trains
            .Where(train => train.Difference.Mean != 0)
            .OrderByDescending(train => Math.Abs(train.Difference.Mean));
        return
        [
            List("The variant, paired day by day", ["Measure", .. headings], comparison.Measures, RowOf) with
            {
                Caveat = "A difference between two shares is in percentage points.",
            },
            List("Trains whose travel time changes most", ["Train", .. headings], changed.Take(mostTrains), RowOf),
        ];
    }

    /// <summary>For the terminal.</summary>
    public void WriteTo(TextWriter writer, int room)
    {
        writer.WriteLine(string.Join('\n', Headlines.Of(findings).Prepend($"{Headlines.ScopeOf(findings)}.")));
        Listing rails = Rails(5) with { Title = "Utilisation of the busiest rails" };
        var links = new LinkDigest(findings);
        Listing[] listings =
        [
            .. Variant(5),
            Bottlenecks(5),
            links.ShortTurnarounds(5),
            links.Connections(5),
            rails,
            Delays(10),
            BriefTravelTimes(10),
            Events(),
            WorstDays(3),
        ];
        foreach (Listing listing in listings.Where(listing => listing.Rows.Count > 0))
        {
            var table = new TextTable(listing.Headings);
            listing.Rows.ForEach(table.Add);
            writer.WriteLine($"\n{listing.Title}");
            table.WriteTo(writer, room);
            if (listing.Caveat is { } caveat)
            {
                writer.WriteLine(caveat);
            }
        }
    }

    /// <summary>Narrow enough for a terminal.</summary>
    private Listing BriefTravelTimes(int most) =>
        List(
            "Travel times",
            ["Train", "Min>", "Max>", "Mean>", "Std. dev.>", "Blockages>", "Waiting>", "Events>"],
            findings.WorstTrains().Where(train => train.Delay.Count > 0).Take(most),
            train =>
                [
                    train.Train.Name,
                    Time(train.Allowed + train.Delay.Min),
                    Time(train.Allowed + train.Delay.Max),
                    Time(train.Allowed + train.Delay.Mean),
                    Time(train.Delay.StandardDeviation),
                    Show(train.Totals.Blockages, "0.0"),
                    Time(train.Totals.Waited),
                    Show(train.Totals.Events, "0.00"),
                ]
        );

    private static Listing List<T>(string title, string[] headings, IEnumerable<T> items, Func<T, string[]> row) =>
        new(title, headings, [.. items.Select(row)]);

    private static string[] DelaysOf(TrainFindings train) =>
        [
            train.Train.Name,
            Time(train.Totals.Lateness),
            Time(train.Totals.Direct),
            Time(train.Totals.KnockOn),
            Time(train.DelayQuantile(0.95)),
            Percent(train.Totals.Within3Minutes),
            Percent(train.Totals.Within5Minutes),
        ];

    private static string[] TravelTimesOf(TrainFindings train) =>
        [
            train.Train.Name,
            $"{train.Train.From} {TimeText.TimeOfDay(train.Train.Departure)} to {train.Train.To}",
            Time(train.Allowed + train.Delay.Min),
            Time(train.Allowed + train.DelayQuantile(0.5)),
            Time(train.Allowed + train.Delay.Mean) + Margin(train.Delay.Margin, Time),
            Time(train.Allowed + train.DelayQuantile(0.95)),
            Time(train.Allowed + train.Delay.Max),
            Time(train.Delay.StandardDeviation),
            Show(train.Totals.Blockages, "0.0"),
            Time(train.Totals.Waited),
            Show(train.Totals.Events, "0.00"),
        ];

    private static string[] RowOf(Paired paired)
    {
        Func<double, string> show = paired.IsShare ? Percent : Time;
        string Signed(double value) => (value > 0 ? "+" : "") + show(value);

        double mean = paired.Difference.Mean;
        string interval = paired.Difference.Margin is { } margin ? $"{Signed(mean - margin)} to {Signed(mean + margin)}" : "";
        return [paired.Name, show(paired.Base.Mean), show(paired.Variant.Mean), Signed(mean), interval];
    }
}
