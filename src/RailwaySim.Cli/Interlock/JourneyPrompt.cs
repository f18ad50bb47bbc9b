using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;
using RailwaySim.TrackPlans;

namespace RailwaySim.Cli.Interlock;

/// <summary>
/// Asks for journeys, a line each or step by step. On a terminal, each is on disk before the next is asked for.
/// </summary>
internal sealed class JourneyPrompt(PlanFile file, ControlTable table, bool fillsIn, Answers answers)
{
    private static readonly string[] Commands = ["all", "undo", "sections"];

    // Piped answers can be given again, and a question about an earlier run would put them out of step.
    private readonly JourneyJournal? journal = answers.ArePiped ? null : new(StateFolder, table.Plan.Name);
    private readonly List<RouteSequence> journeys = [];

    private static string Home =>
        Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);

    private static string StateFolder =>
        Path.Join(
            Environment.GetEnvironmentVariable("XDG_STATE_HOME") is { Length: > 0 } state
                ? state
                : Path.Join(Home, ".local", "state"),
            "railway_sim"
        );

    /// <returns>Null if the input is no terminal, and holds no answers either.</returns>
    public static JourneyPrompt? Open(PlanFile file, ControlTable table, bool fillsIn)
    {
        if (!Console.IsInputRedirected)
        {
            return new JourneyPrompt(file, table, fillsIn, new Answers());
        }

        if (Answers.FirstPipedLine() is not { } first)
        {
            return null;
        }

        bool isAnswer = JourneyDialogue.IsNumber(first)
            || Commands.Contains(first, StringComparer.OrdinalIgnoreCase)
            || RouteSequence.Words(first).Any(table.Plan.SignalsByName.ContainsKey);
        if (!isAnswer)
        {
            Terminal.Warn("The input starts with neither a journey nor a number of journeys, so every route is given");
            return null;
        }

        return new JourneyPrompt(file, table, fillsIn, new Answers(first));
    }

    /// <returns>None, for all routes.</returns>
    public List<RouteSequence> Ask()
    {
        if (!answers.ArePiped)
        {
            new TextSchematic(table.Plan, new SignalBox().Picture).WriteTo(Terminal.Out, InterlockReport.Room);
            Explaining(OfferBack);
        }

        Terminal.Out.WriteLine("\nHow many journeys do you wish to add? Give a number to be asked step by step,");
        Terminal.Out.WriteLine($"or type each journey as its signals in order, {RouteSequence.Example(table)}.");
        Terminal.Out.WriteLine("An empty line ends the list, 'undo' takes the last back, and 'all' gives every route.");
        Terminal.Out.WriteLine("'sections' lists the sections, with their signals and points.");
        while (true)
        {
            string typed = Read($"Journey {journeys.Count + 1}: ");
            if (typed.Length == 0 && journeys.Count > 0)
            {
                break;
            }

            if (typed.Equals("all", StringComparison.OrdinalIgnoreCase))
            {
                return [];
            }

            if (!JourneyDialogue.IsNumber(typed))
            {
                Explaining(() => Take(typed));
            }
            else if (CountIn(typed) is > 0 and int count)
            {
                AskStepByStep(count);
                break;
            }
        }

        return journeys;
    }

    public void Finish() => journal?.Discard();

    /// <summary>A person can try again. A pipe cannot, and must not lose a journey without failing.</summary>
    private void Explaining(Action act)
    {
        try
        {
            act();
        }
        catch (InputException fault) when (!answers.ArePiped)
        {
            Terminal.Out.Write(fault.Message);
        }
    }

    /// <returns>0 if the number is refused.</returns>
    private int CountIn(string typed)
    {
        int count = 0;
        Explaining(() => count = JourneyDialogue.CountIn(typed));
        return count;
    }

    private void AskStepByStep(int count)
    {
        var dialogue = new JourneyDialogue(table, fillsIn, answers);
        for (int asked = 0; asked < count; asked++)
        {
            journeys.Add(dialogue.Ask(journeys.Count + 1));
            Save();
        }
    }

    private void Take(string typed)
    {
        switch (typed.ToLowerInvariant())
        {
            case "sections" when journeys.Count == 0:
                InterlockReport.ListSections(file);
                break;
            case "sections":
                InterlockReport.ListSections(file, journeys);
                break;
            case "undo":
                if (journeys.Count > 0)
                {
                    journeys.RemoveAt(journeys.Count - 1);
                }

                Save();
                break;
            default:
                journeys.Add(RouteSequence.Parse(typed, table, fillsIn));
                Save();
                break;
        }
    }

    private void Save() => journal?.Write(journeys.Select(journey => $"{journey}"));

    private string Read(string question) =>
        answers.Ask(question)
        ?? (
            journeys.Count > 0
                ? ""
                : throw new InputException("The input ended before any journey was given", hint: "give --journey or --all")
        );

    private void OfferBack()
    {
        if (journal?.Read() is not [_, ..] kept)
        {
            return;
        }

        Terminal.Out.WriteLine(
            $"\nAn earlier run was cut short after these journeys:\n  {Diagnostic.Printable(string.Join("   ", kept))}"
        );
        if (Read("Restore them? [Y/n] ") is not ['n' or 'N', ..])
        {
            // The network may have changed since.
            kept.ForEach(text => Explaining(() => journeys.Add(RouteSequence.Parse(text, table, fillsIn: false))));
        }
    }
}
