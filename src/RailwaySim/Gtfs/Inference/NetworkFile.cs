using RailwaySim.Formats.Traffic;
using RailwaySim.Track;
using static RailwaySim.Formats.Text.Lines.Tokenizer;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Gtfs.Inference;

/// <summary>Writes an inferred railway as a network file, with the reason for each rail's tracks beside it.</summary>
/// <param name="origin">The feed and the date, in words.</param>
internal sealed class NetworkFile(InferredRailway railway, string origin)
{
    private const double ShortestKm = 0.001;

    public void WriteTo(TextWriter writer)
    {
        ImportHeading.Write(writer, origin, Assumptions.Of(railway), Forms.Node);
        foreach (Station station in railway.Stations)
        {
            writer.WriteLine(NodeLine(station.Name, railway.Platforms[station], station.Location));
        }

        var taken = railway.Stations.ToDictionary(station => station.Name, _ => 1);
        List<string> railLines = [];
        foreach (Link rail in railway.Rails)
        {
            string from = rail.A.Name;
            double start = 0;
            foreach (double share in rail.Loops)
            {
                string loop = UniqueNames.Claim($"Loop {rail.A.Name}–{rail.B.Name}", taken);
                writer.WriteLine($"{NodeLine(loop, 2, PlaceAt(rail, share))}  # not in the feed, but trains meet about here");
                railLines.Add(RailLine(rail, from, loop, share - start));
                from = loop;
                start = share;
            }

            railLines.Add(RailLine(rail, from, rail.B.Name, 1 - start));
        }

        writer.WriteLine($"\n# {Forms.Rail}");
        railLines.ForEach(writer.WriteLine);
    }

    // Each node is said outright to be a station, in case its name starts like a junction's.
    private static string NodeLine(string name, int platforms, Location? location) =>
        $"Node {Quote(name)} station platforms={platforms}"
        + (location is { } at ? $" lat={Show(at.North)} lon={Show(at.East)}" : "");

    private static Location? PlaceAt(Link rail, double share) =>
        (rail.A.Location, rail.B.Location) is ({ } a, { } b)
            ? Location.OnEarth(double.Lerp(a.North, b.North, share), double.Lerp(a.East, b.East, share))
            : null;

    /// <param name="share">How much of the rail lies between these two nodes.</param>
    private static string RailLine(Link rail, string from, string to, double share)
    {
        double kilometres = Math.Max(ShortestKm, Math.Round(share * rail.Kilometres, 3));
        double blocks = Math.Max(1, Math.Ceiling(share * rail.Blocks));
        string length = rail.Source == LengthSource.RunningTime ? "; length guessed from running time" : "";
        return $"Rail {Quote(from)} {Quote(to)} {Show(kilometres)} {Show(rail.LimitKmh)} "
            + $"tracks={rail.Tracks} blocks={Show(blocks)}  # {Assumptions.Explain(rail.Reason)}{length}";
    }
}
