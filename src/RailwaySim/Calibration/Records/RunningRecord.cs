using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;

namespace RailwaySim.Calibration.Records;

/// <param name="Delays">In seconds for each timing point; not a number where the record does not tell.</param>
internal sealed record RecordedDay(DateOnly Date, float[] Delays);

/// <summary>Why some rows or times of a record are not used.</summary>
/// <param name="Examples">The first few names or lines.</param>
internal sealed record Omission(string Noun, string Reason, int Count, List<string> Examples)
{
    public override string ToString() => $"{Wording.Count(Count, Noun)} {Reason}{ExamplesInWords}";

    private string ExamplesInWords => Examples.Count == 0 ? "" : $", such as {string.Join(", ", Examples)}";
}

/// <summary>What a record says of the trains of a timetable.</summary>
/// <param name="Days">By date. Each has at least one delay.</param>
internal sealed record RunningRecord(string Name, int Rows, List<RecordedDay> Days, List<Omission> Omissions)
{
    public List<string> Warnings { get; init; } = [];

    public int Times => Days.Sum(day => day.Delays.Count(float.IsFinite));

    public string Summary =>
        $"{Diagnostic.Printable(Name)} has {Wording.Count(Rows, "row")}. They give {Wording.Count(Times, "time")} "
        + $"of the timetable on {Wording.Count(Days.Count, "day")}, from {Days[0].Date:O} to {Days[^1].Date:O}.";
}
