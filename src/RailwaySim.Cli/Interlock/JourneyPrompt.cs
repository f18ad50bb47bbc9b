using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;

namespace RailwaySim.Cli.Interlock;

/// <summary>Asks for journeys on a terminal. Each is on disk before the next is asked for.</summary>
internal sealed class JourneyPrompt(ControlTable table, bool fillsIn)
{
    private readonly JourneyJournal journal = new(StateFolder, table.Plan.Name);
    private readonly List<Trip> trips = [];

    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    private static string StateFolder =>
        Path.Join(
            Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } state
                ? state
                : Path.Join(Home, ".local", "state"),
            "railway_sim"
        );

    /// <returns>None, for all routes.</returns>
    public List<Trip> Ask()
    {
        new TextSchematic(table.Plan, new SignalBox().Picture).WriteTo(Terminal.Out, InterlockReport.Room);
        Explaining(OfferBack);
        Terminal.Out.WriteLine($"\nType each journey as its signals in order, {Trip.Example(table)}.");
        Terminal.Out.WriteLine("An empty line ends the list, 'undo' takes the last back, and 'all' gives every route.");
        while (Read($"Journey {trips.Count + 1}: ") is var typed && (typed.Length > 0 || trips.Count == 0))
        {
            if (typed.Equals("all", StringComparison.OrdinalIgnoreCase))
            {
                return [];
            }

            Explaining(() => Take(typed));
        }

        return trips;
    }

    public void Finish() => journal.Discard();

    private static void Explaining(Action act)
    {
        try
        {
            act();
        }
        catch (InputException fault)
        {
            Terminal.Out.Write(fault.Message);
        }
    }

    private void Take(string typed)
    {
        if (!typed.Equals("undo", StringComparison.OrdinalIgnoreCase))
        {
            trips.Add(Trip.Parse(typed, table, fillsIn));
        }
        else if (trips.Count > 0)
        {
            trips.RemoveAt(trips.Count - 1);
        }

        journal.Write(trips.Select(trip => $"{trip}"));
    }

    private string Read(string question)
    {
        Terminal.Out.Write(question);
        Terminal.Flush();
        return Console.ReadLine()?.Trim()
            ?? (
                trips.Count > 0
                    ? ""
                    : throw new InputException("The input ended before any journey was given", hint: "give --journey or --all")
            );
    }

    private void OfferBack()
    {
        if (journal.Read() is not [_, ..] kept)
        {
            return;
        }

        Terminal.Out.WriteLine(
            $"\nAn earlier run was cut short after these journeys:\n  {Diagnostic.Printable(string.Join("   ", kept))}"
        );
        if (Read("Restore them? [Y/n] ") is not ['n' or 'N', ..])
        {
            // The network may have changed since.
            kept.ForEach(text => Explaining(() => trips.Add(Trip.Parse(text, table, fillsIn: false))));
        }
    }
}
