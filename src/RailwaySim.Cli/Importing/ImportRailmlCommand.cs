using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Files.Railml;

namespace RailwaySim.Cli.Importing;

/// <summary><c>railway_sim import railml FILE</c>.</summary>
internal sealed class ImportRailmlCommand
{
    private readonly Argument<string> file;
    private readonly PlanOutput output;

    public ImportRailmlCommand()
    {
        file = Command.File("FILE", "Infrastructure in railML 2, 3.1 or 3.2");
        output = new PlanOutput(Command);
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("railml", "Read railML infrastructure as a track plan");

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file);
        TrackFile.RefuseMap(path);
        return output.Write(parsed, path, () => RailmlFile.Import(new XmlSource(SourceText.Load(path))));
    }
}
