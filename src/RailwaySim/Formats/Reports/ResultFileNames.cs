using System.Text;
using System.Text.RegularExpressions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>Gives each train a file name that is safe, and its own, on any file system.</summary>
internal sealed partial class ResultFileNames
{
    // Most file systems take 255 bytes; the rest is for the time, an id and the ending.
    private const int LongestNameBytes = 200;

    private readonly HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);

    public string For(Train train)
    {
        SimTime minute = SimTime.FromMinutes(train.Itinerary.Service.Departure.Microseconds / 60_000_000);
        string name = $"{Safe(train.Name)}_{TimeText.TimeOfDay(minute)}";
        while (!taken.Add(name))
        {
            name += $"_{train.Id}";
        }

        return name + ".result";
    }

    /// <summary>Windows takes a name such as <c>Aux.1</c> for a device, whatever follows the dot.</summary>
    public static string WithoutDeviceName(string name) => DeviceName().Replace(name, "$1_");

    private static string Safe(string name)
    {
        var safe = new StringBuilder();
        int bytes = 0;
        foreach (Rune letter in name.EnumerateRunes())
        {
            bytes += letter.Utf8SequenceLength;
            if (bytes > LongestNameBytes)
            {
                break;
            }

            // A leading dot would hide the file, and a leading hyphen would read as a flag. An override of direction would
            // disguise it.
            bool isUnsafe =
                letter.Value is '/' or '\\' or ':' or '*' or '?' or '"' or '<' or '>' or '|' or (>= '\u202A' and <= '\u202E')
                || (safe.Length == 0 && letter.Value is '.' or '-');
            safe.Append(isUnsafe ? "_" : letter.ToString());
        }

        return OperatingSystem.IsWindows() ? WithoutDeviceName(safe.ToString()) : safe.ToString();
    }

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|(COM|LPT)[0-9¹²³]) *\.", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex DeviceName();
}
