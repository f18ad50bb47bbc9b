using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic;

/// <summary>Reads the Signalling line of a network file or track plan.</summary>
internal static class SignallingReader
{
    private const double MostMetres = 100_000;
    private const double LeastMetres = 1;

    private static readonly SimTime LongestTime = SimTime.FromMinutes(60);

    /// <summary>The word for each kind, in the order of <see cref="SignallingKind"/>.</summary>
    private static readonly string[] Words = ["cab", "two-aspect", "three-aspect", "four-aspect", "moving"];

    public static string WordFor(SignallingKind kind) => Words[(int)kind];

    public static SignallingSystem Read(SourceText source, FaultList faults)
    {
        // Most files have no such line, and this is far quicker than a pass over their lines.
        if (!source.Text.Contains(Forms.Signalling.Keyword, StringComparison.OrdinalIgnoreCase))
        {
            return SignallingSystem.Default;
        }

        SignallingSystem system = SignallingSystem.Default;
        int? firstLine = null;
        foreach (Line line in source.Lines(faults).Where(line => line.Is(Forms.Signalling.Keyword)))
        {
            if (firstLine is not null)
            {
                line.Fault($"The railway has a Signalling line already, on line {firstLine}", "one system holds for all of it");
            }
            else if (line.HasForm(Forms.Signalling))
            {
                SignallingSystem read = Read(line);
                system = line.IsFaulty ? SignallingSystem.Default : read;
            }

            firstLine ??= line.Number;
        }

        return system;
    }

    private static SignallingSystem Read(Line line)
    {
        Field word = line[1];
        int kind = Array.FindIndex(Words, known => known.Equals(word.Text, StringComparison.OrdinalIgnoreCase));
        if (kind < 0)
        {
            line.Fault(
                $"Unknown signalling system '{word.Text}'",
                Suggestion.For(word.Text, Words) ?? $"the systems are {string.Join(", ", Words)}"
            );
        }

        return new SignallingSystem((SignallingKind)Math.Max(0, kind))
        {
            Setup = ReadTime(line, "setup"),
            Sight = ReadTime(line, "sight"),
            Release = ReadTime(line, "release"),
            Overlap = ReadLength(line, "overlap", least: 0) ?? default,
            Distant = ReadLength(line, "distant", LeastMetres) ?? SignallingSystem.Default.Distant,
            Step = ReadLength(line, "step", LeastMetres) ?? SignallingSystem.Default.Step,
        };
    }

    private static SimTime ReadTime(Line line, string key)
    {
        SimTime time = line.Option(key)?.Duration(key) ?? SimTime.Zero;
        if (time > LongestTime)
        {
            line.Fault($"{key} is over the limit of one hour", "12 seconds are written 12s");
        }

        return time;
    }

    private static Length? ReadLength(Line line, string key, double least) =>
        line.Option(key) is { } metres ? Length.FromMetres(metres.Between($"{key} in metres", least, MostMetres)) : null;
}
