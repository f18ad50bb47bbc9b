using RailwaySim.Studies;
using RailwaySim.Studies.Reports;

namespace RailwaySim.Api;

/// <summary>What the days of a study add up to. In its means, an early arrival counts as no delay.</summary>
/// <remarks>The <c>Write</c> methods write just what the command does.</remarks>
public sealed class StudyResult
{
    private readonly Findings findings;

    internal StudyResult(Outline outline) => findings = new Findings(outline);

    /// <summary>How many days were run.</summary>
    public long Days => findings.Days;

    /// <summary>The mean delay of a train at its destination.</summary>
    public Estimate<TimeSpan> MeanDelay => Estimate.OfSeconds(findings.Lateness);

    /// <summary>The share of the trains that arrive within three minutes, from 0 to 1.</summary>
    public Estimate<double> Punctuality => Estimate.OfShare(findings.Punctuality);

    /// <summary>The part of the mean delay that a train would have had alone under the same events.</summary>
    public TimeSpan DirectDelay => TimeConversions.SpanOfSeconds(findings.Totals.Direct);

    /// <summary>The part of the mean delay that other trains passed on.</summary>
    public TimeSpan KnockOnDelay => TimeConversions.SpanOfSeconds(findings.Totals.KnockOn);

    /// <summary>Whether any train, also of the variant, could never arrive on some day. Such journeys are in no mean.</summary>
    public bool HasStalls => findings.HasStalls;

    /// <summary>Each train over all days, in the order of the input.</summary>
    public IReadOnlyList<TrainSummary> Trains => field ??= [.. findings.Trains.Select(train => new TrainSummary(train))];

    /// <summary>The places for which trains had to wait, the worst first.</summary>
    public IReadOnlyList<Bottleneck> Bottlenecks =>
        field ??= [.. findings.Bottlenecks().Select(place => new Bottleneck(findings, place))];

    /// <summary>The seeds of up to ten of the worst days, the worst first. A <see cref="Simulation"/> repeats each.</summary>
    public IReadOnlyList<ulong> WorstSeeds => field ??= [.. findings.WorstDays.Select(day => day.Seed)];

    /// <summary>What the variant changes. Null for a study without one.</summary>
    public VariantEffect? Variant => field ??= findings.Comparison is { } comparison ? new VariantEffect(comparison) : null;

    /// <summary>Writes the findings for people.</summary>
    /// <param name="width">The columns that the tables should fit in.</param>
    public void WriteSummary(TextWriter writer, int width = int.MaxValue)
    {
        ArgumentNullException.ThrowIfNull(writer);
        new Digest(findings).WriteTo(writer, width);
    }

    /// <summary>Writes the findings as one page of HTML, with charts and a map.</summary>
    public void WriteReport(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        StudyReport.Write(writer, findings);
    }

    /// <summary>Writes CSV with the figures of each train.</summary>
    public void WriteTrainSummary(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        SummaryCsv.WriteTrains(writer, findings);
    }

    /// <summary>Writes CSV with the figures of each node and rail.</summary>
    public void WritePlaceSummary(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        SummaryCsv.WritePlaces(writer, findings);
    }

    internal void Add(Day day, Action<StudyDay>? onDay)
    {
        onDay?.Invoke(new StudyDay(day, findings.Outline));
        findings.Add(day);
    }
}
