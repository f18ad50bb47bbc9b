using System.CommandLine;

namespace RailwaySim.Cli.Importing;

/// <summary><c>railway_sim import</c>, with a command for each outside format.</summary>
internal sealed class ImportCommand
{
    public ImportCommand()
    {
        Command.Add(new ImportGtfsCommand().Command);
        Command.Add(new ImportOsmCommand().Command);
        Command.Add(new ImportRailmlCommand().Command);
    }

    public Command Command { get; } = new("import", "Turn a published timetable, a map or railML into RailwaySim's own files");
}
