using RailwaySim.Formats.Text;
using RailwaySim.ModelRailway.Running;

namespace RailwaySim.ModelRailway.Play;

/// <summary>Takes every command, from the console or the page: those of the clock and of files here, and the rest for the session.</summary>
/// <param name="filesInUse">Never overwritten by a saved state.</param>
internal sealed class PlayDesk(Session session, string?[] filesInUse)
{
    private const string Help = "pause   resume   step [N]   until SECONDS   speed N|max   status   save_state FILE   load_state FILE   help   quit";

    public Session Session { get; private set; } = session;

    public bool IsPaused { get; set; }

    /// <summary>Simulated seconds a real one.</summary>
    public double Speed { get; set; } = 1;

    /// <summary>The tick to run to at full speed, and pause at.</summary>
    public long Goal { get; private set; }

    public bool HasQuit { get; private set; }

    public static double? ParseSpeed(string text) => text.Equals("max", StringComparison.OrdinalIgnoreCase) ? double.PositiveInfinity : NumberText.Parse(text) is > 0 and double speed ? speed : null;

    public static long? ParseTicks(string text) => (NumberText.Parse(text) ?? TimeText.ParseDuration(text)?.Seconds) is >= 0 and <= Limits.Days * 86_400.0 and double seconds ? (long)Math.Round(seconds * Table.TicksASecond) : null;

    public string Obey(string line)
    {
        string[] words = line.Trim().Split((char[]?)null, 2, StringSplitOptions.TrimEntries);
        string rest = words.Length > 1 ? Tokenizer.Unquote(words[1]) : "";
        switch (words[0].ToLowerInvariant())
        {
            case "" or ['#', ..]:
                return "";
            case "help":
                return $"{Commands.Help}\n{Help}";
            case "status":
                return Reports.Status(Session);
            case "pause" or "resume":
                (IsPaused, Goal) = (words[0].Length == "pause".Length, 0);
                return IsPaused ? "Paused." : "Running.";
            case "speed":
                Speed = ParseSpeed(rest) ?? throw new InputException("speed takes a positive number or max", hint: "for a train, type: train N speed V");
                return "";
            case "step":
                return RunTo(rest.Length == 0 ? Session.Tick + 1 : uint.TryParse(rest, out uint ticks) ? Session.Tick + ticks : throw new InputException("step takes a whole number of ticks"));
            case "until":
                return RunTo(ParseTicks(rest) ?? throw new InputException("until takes a time such as 90, 90s or 5m"));
            case "save_state" when rest.Length > 0:
                OutputFile.CheckAll([rest], filesInUse);
                OutputFile.WriteBytes(rest, Session.Write);
                return $"Saved in {rest}.";
            case "load_state" when rest.Length > 0:
                (Session, Goal) = (Session.Load(SourceText.Load(rest)), 0);
                return $"Loaded {rest}.";
            case "save_state" or "load_state":
                throw new InputException($"{words[0]} needs a file's name");
            case "quit":
                HasQuit = true;
                return "";
            default:
                return Session.Apply(line);
        }
    }

    private string RunTo(long tick)
    {
        (IsPaused, Goal) = tick >= Session.Tick ? (true, tick) : throw new InputException("That time has passed");
        return "";
    }
}
