using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Proof;

internal enum Finding
{
    Safe,
    Unsafe,
    NotProved,
}

/// <param name="Suspects">The rows to look at.</param>
internal sealed record Verdict(Finding Finding, long States, List<SignalRoute> Suspects)
{
    private const int MostNames = 20;

    public Counterexample? Counterexample { get; init; }

    /// <summary>Signals at which trains can come to block each other for good.</summary>
    public List<Signal> StandOff { get; init; } = [];

    /// <summary>Where trains were taken to appear.</summary>
    public IReadOnlyList<TrainEntry> Entries { get; init; } = [];

    public List<OpenFlank> OpenFlanks { get; init; } = [];

    /// <summary>The longest overlap, in metres, by which trains were taken to overrun a signal.</summary>
    public double LongestOverrun { get; init; }

    public string Headline =>
        (Finding, Counterexample) switch
        {
            (_, { IsShortest: true } steps) => $"Accident: a {steps.HarmInWords} is possible. The shortest way to it:",
            (_, { } steps) =>
                $"Accident: a {steps.HarmInWords} is possible. One way to it, as the search for the shortest hit its bound:",
            (Finding.Safe, _) =>
                "The table is safe: no head-on or following collision, no derailment, and no train sent off its route. "
                    + $"{Wording.Count(States, "state")} explored.",
            _ => $"Not proved: the search hit its bound after {Wording.Count(States, "state")}, without finding an accident.",
        };

    public IEnumerable<string> Remarks
    {
        get
        {
            if (Finding == Finding.Safe)
            {
                yield return FlanksInWords;
            }
            else if (Counterexample?.OpenEnd is { } end)
            {
                yield return $"No table can prevent this: add a signal that faces the trains from {end}, "
                    + "before the track that others use.";
            }
            else
            {
                yield return $"Rows to look at: {SignalRoute.Ids(Suspects)}";
            }

            if (StandOff.Count > 0)
            {
                string trains = string.Join(" and ", StandOff.Select(signal => $"{signal} (in {signal.Berth})"));
                yield return "A stand-off is possible, which is no safety fault: "
                    + $"trains at {trains} would block each other's routes for good.";
            }
        }
    }

    public IEnumerable<string> Assumptions
    {
        get
        {
            if (NamesOf(Entries.Select(entry => entry.OpenEnd)) is { Length: > 0 } ends)
            {
                yield return $"A train comes in at an open end ({ends}) when the section there is free and in no set route, "
                    + "and runs on to the first signal that faces it. The next one follows when it has passed that signal.";
            }

            if (NamesOf(Entries.Select(entry => entry.OpenEnd is null ? entry.Signal : null)) is { Length: > 0 } signals)
            {
                yield return $"Any number of trains appear on free track at {signals}.";
            }

            yield return "Trains vanish at the last signal before an end, or where no route leads on.";
            yield return "Trains obey signals, never reverse, and fit the section in which they stand.";
            yield return LongestOverrun > 0
                ? "A train may overrun the last signal of its route by the overlap there, "
                    + $"up to {NumberText.Show(LongestOverrun, "0.#")} m. "
                    + "The overlap is locked until the train stands, or until a route onward takes it over."
                : "No train overruns a signal.";
            yield return "A route is set only if its path is clear, no route that it lists is set, "
                + "and its points are free to move or lie right.";
            yield return "It holds its signals at stop and its points locked until the train is in its last section. "
                + "A point that is not locked may lie either way.";
            yield return "Train detection, points and signals do not fail.";
        }
    }

    private string FlanksInWords =>
        OpenFlanks.Count == 0
            ? "Every flank is guarded, by a signal held at stop or a point that turns trains aside."
            : "Flanks are open, which is safe only while every train stops where it should: at "
                + NameList.Of(OpenFlanks.Select(flank => $"{flank.Junction} ({SignalRoute.Ids(flank.Routes)})"), MostNames)
                + ".";

    private static string NamesOf(IEnumerable<Signal?> signals) =>
        NameList.Of(signals.OfType<Signal>().Select(signal => signal.Name), MostNames);
}
