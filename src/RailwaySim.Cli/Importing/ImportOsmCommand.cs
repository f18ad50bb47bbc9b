using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Osm.Converting;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Cli.Importing;

/// <summary><c>railway_sim import osm FILE</c>.</summary>
internal sealed class ImportOsmCommand
{
    private readonly Argument<string> file;
    private readonly PlanOutput output;
    private readonly Option<string> mode;

    public ImportOsmCommand()
    {
        file = Command.File("FILE", "The map: .osm.pbf, .osm (also gzipped) or JSON from Overpass");
        output = new PlanOutput(Command);
        mode = Command.Value("--mode", "rail|metro|tram", "Only this kind of track; several with commas between");
        Command.SetAction(Run);
    }

    public Command Command { get; } = new("osm", "Read the railways of an OpenStreetMap extract as a track plan");

    private static TrackMode ModeOf(string word) =>
        Array.Find(TrackMode.All, known => known.Name.Equals(word, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException($"--mode must be rail, metro or tram, or several with commas between, got '{word}'");

    private int Run(ParseResult parsed)
    {
        TrackMode[] modes = [.. parsed.Text(mode)?.Split(',', StringSplitOptions.TrimEntries).Select(ModeOf) ?? TrackMode.All];
        string path = parsed.GetRequiredValue(file);
        return output.Write(parsed, path, () =>
        {
            using var map = new MapFile(path);
            return MapConverter.Convert(map.Read(), modes);
        });
    }
}
