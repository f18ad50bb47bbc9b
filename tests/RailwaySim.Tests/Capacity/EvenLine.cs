using System.Text;
using static System.FormattableString;

namespace RailwaySim.Tests.Capacity;

/// <summary>
/// A level line for 120 km/h with like blocks, through the stations O, A, B and Z. Trains run from O to Z, so they are at full
/// speed all the way from A to B.
/// </summary>
internal static class EvenLine
{
    public const double Speed = 120 / 3.6;

    /// <summary>Of a <see cref="Day.Unit"/>.</summary>
    public const double BrakingDistance = Speed * Speed / (2 * 0.7);

    private const int BlocksBetweenStations = 8;

    public static Day Network(double block, string signalling) =>
        Day.LineOf(
                Invariant($"{BlocksBetweenStations * block / 1000} 120 tracks=2 blocks={BlocksBetweenStations}"),
                "O",
                "A",
                "B",
                "Z"
            )
            .And($"Signalling {signalling}");

    /// <param name="detectorAfter">If given, a detector stands so far beyond each signal.</param>
    public static Day Plan(double block, string signalling, double? detectorAfter = null)
    {
        const double Start = 300;
        var text = new StringBuilder(Invariant($"Track main {Start + (3 * BlocksBetweenStations * block) + 10} 120 oneway\n"));
        for (int signal = 0; signal < 3 * BlocksBetweenStations; signal++)
        {
            text.Append(Invariant($"Signal S{signal} main {Start + (signal * block)} up\n"));
            text.Append(detectorAfter is { } metres ? Invariant($"Detector main {Start + (signal * block) + metres}\n") : "");
        }

        foreach ((int index, char station) in "OABZ".Index())
        {
            double end = Start + (index * BlocksBetweenStations * block);
            text.Append(Invariant($"Platform {station} 1 main {end - 250} {end}\n"));
        }

        return new Day($"{text}Signalling {signalling}\n", "");
    }

    /// <summary>A train of 200 m that runs through.</summary>
    public static Day Through(this Day day, string name, string departure, string options = "") =>
        day.Train(name, $"O Z {departure} 00h00 length=200 {options}");
}
