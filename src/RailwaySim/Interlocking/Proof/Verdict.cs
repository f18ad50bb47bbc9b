using RailwaySim.Formats.Reports;
using RailwaySim.Interlocking.Plans;
using RailwaySim.Interlocking.Tables;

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
    public Counterexample? Counterexample { get; init; }

    /// <summary>Signals at which trains can come to block each other for good.</summary>
    public List<Signal> StandOff { get; init; } = [];

    /// <summary>Where trains were taken to appear.</summary>
    public List<Signal> Entries { get; init; } = [];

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
            if (Finding != Finding.Safe)
            {
                yield return $"Rows to look at: {SignalRoute.Ids(Suspects)}";
            }
            else if (StandOff.Count > 0)
            {
                string trains = string.Join(" and ", StandOff.Select(signal => $"{signal} (in {signal.Berth})"));
                yield return $"A stand-off is possible, which is no safety fault: trains at {trains} would block each other's routes for good.";
            }
        }
    }

    public IEnumerable<string> Assumptions =>
        [
            $"Any number of trains appear on free track at {string.Join(", ", Entries)}, "
                + "and vanish at the last signal before an end, or where no route leads on.",
            "Trains obey signals, never reverse, and fit the section in which they stand.",
            "A route is set only if its path is clear, no route that it lists is set, and its points are free to move or lie right.",
            "It holds its signals at stop and its points locked until the train is in its last section. A point that is not locked may lie either way.",
            "Train detection, points and signals do not fail.",
        ];
}
