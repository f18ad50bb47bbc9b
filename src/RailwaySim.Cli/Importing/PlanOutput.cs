using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Text;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Cli.Importing;

/// <summary>What the imports of track have in common: completing a plan, writing it and reporting on it.</summary>
internal sealed class PlanOutput(Command command)
{
    private readonly Option<string> folder = command.Value(
        "--output-dir",
        "DIR",
        "Where network.txt goes (made if missing; default: here)"
    );

    public int Write(ParseResult parsed, string input, Func<TrackSource> read)
    {
        string? target = parsed.Text(folder);
        string network = Path.Join(target, "network.txt");
        if (target is null)
        {
            ImportedFile.RefuseToReplace(network);
        }

        OutputPath.CheckFolder(target ?? ".");
        TrackSource source = read();
        source.Complete(needed: []);

        // A plan that is over a limit is refused here, and not by the user's next command.
        source.Load();
        OutputPath.CreateFolder(target ?? ".");
        OutputPath.CheckAll([network], [input]);
        ImportedFile.Write(network, source.Write);
        Terminal.Out.WriteLine(Diagnostic.Printable($"Imported from {Path.GetFileName(input)}: {source.Contents()}."));
        foreach (string line in source.Remarks)
        {
            Terminal.Out.WriteLine(Diagnostic.Printable(line));
        }

        string lists = source.Plan.Notes.IsEmpty ? "" : ", whose last lines have these lists in full";
        Terminal.Out.WriteLine($"Wrote {network}{lists}.");
        return ExitCode.Done;
    }
}
