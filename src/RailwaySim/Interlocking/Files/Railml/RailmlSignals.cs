using System.Xml.Linq;
using RailwaySim.TrackPlans;
using static RailwaySim.Interlocking.Files.Railml.RailmlDocument;

namespace RailwaySim.Interlocking.Files.Railml;

/// <summary>
/// Decides which signals can stop a train. railML also calls boards and mileposts signals, and a table that relied on one of
/// those would be unsafe. So where the file leaves a doubt, the signal is not trusted to stop a train.
/// </summary>
internal static class RailmlSignals
{
    /// <returns>Why it cannot stop a train, as words that follow "as"; null if it can.</returns>
    public static string? DoubtAbout(XElement signal)
    {
        string? type = Word(signal, "type");
        if (type is not ("main" or "combined"))
        {
            return type is null ? "they have no type" : $"they are of type {type}";
        }

        if (IsOutOfUse(signal) || Flag(signal, "disabled") == true)
        {
            return "they are out of use";
        }

        if (StatesOf(signal).Select(state => Word(state, "status")).FirstOrDefault(IsUnknownStatus) is { } status)
        {
            return $"their status is {status}";
        }

        if (Word(signal, "dir") is null or "unknown" or "both" or "none")
        {
            return "they face neither up nor down";
        }

        // A marker board shows no aspect, but under ETCS the cab signal stops a train there.
        if (KindOf(signal) == SignalKind.FixedStop || All(signal, "etcs").Any(GivesAuthority))
        {
            return null;
        }

        if (IsOnlyABoard(signal))
        {
            return "they carry a milepost or a fixed speed board, and have no function";
        }

        bool showsNothing = Flag(signal, "virtual") == true || Flag(signal, "switchable") == false;
        return showsNothing ? "they are virtual or not switchable, and have no ETCS that can stop one" : null;
    }

    public static SignalKind KindOf(XElement signal) =>
        Word(signal, "function") == "other:end" ? SignalKind.FixedStop : SignalKind.Main;

    private static bool IsUnknownStatus(string? status) => status is not (null or "operational" or "planned" or "conceptual");

    /// <summary>Levels 2 and 3 tell a train by radio where to stop. Level 1 needs a balise that can be switched.</summary>
    private static bool GivesAuthority(XElement etcs) =>
        Flag(etcs, "level_2") == true || Flag(etcs, "level_3") == true || Flag(etcs, "switchable") == true;

    /// <summary>A main signal may share its post with a board, but then more than its type must say that it is one.</summary>
    private static bool IsOnlyABoard(XElement signal)
    {
        bool hasABoard = All(signal, "milepost").Any() || All(signal, "speed").Any(speed => Flag(speed, "switchable") == false);
        return hasABoard && Word(signal, "function") is null && Flag(signal, "switchable") != true;
    }
}
