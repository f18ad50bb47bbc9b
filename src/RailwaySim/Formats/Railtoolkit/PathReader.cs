using RailwaySim.Formats.Text;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Formats.Railtoolkit;

/// <summary>A line as a chain of rails, one for each limit and gradient, and where on the real line it lies.</summary>
internal sealed record RunningPath(string Name, Network Network, Route Route, double StartMetres, List<PointOfInterest> Points)
{
    /// <summary>1 if the line's positions rise as the train runs, and -1 if they fall.</summary>
    public required int Direction { get; init; }

    /// <summary>The line's own position, in metres, at a distance from the start.</summary>
    public double PositionAfter(Length distance) => StartMetres + (Direction * distance.Metres);

    /// <summary>The metres from the start to one of the line's own positions.</summary>
    public double DistanceTo(double position) => Direction * (position - StartMetres);
}

/// <param name="ShareOfTrain">
/// How far behind the front the part of the train is that counts: 0 for the front, 1 for the rear.
/// </param>
internal sealed record PointOfInterest(double Metres, string Label, double ShareOfTrain);

/// <summary>
/// Reads the first path of a railtoolkit running-path file, in the layout of 2022.05 (lists) or of 2024.07 (maps).
/// </summary>
internal static class PathReader
{
    private const double FarthestMetres = 1000 * Limits.RailKilometres;

    private static readonly string[] Measures = ["front", "middle", "rear"];

    public static RunningPath Read(SourceText source)
    {
        var faults = new FaultList();
        YamlNode? path = YamlNode.Parse(source, faults).RequireItems("paths").FirstOrDefault();
        path?.RefuseMisspelt("points_of_interest");
        List<CharacteristicSection> rows =
            [.. (path?.RequireItems("characteristic_sections", least: 2) ?? []).Select(ReadSection)];

        // Rows that descend throughout are a run against the line's kilometres. Rows in no order are sorted.
        int direction = rows.Zip(rows.Skip(1)).All(pair => pair.First.Metres >= pair.Second.Metres) ? -1 : 1;
        List<CharacteristicSection> sections = [.. rows.OrderBy(section => direction * section.Metres)];
        List<PointOfInterest> points =
        [
            .. (path?["points_of_interest"]?.Items ?? []).Select(ReadPoint).OrderBy(point => direction * point.Metres),
        ];
        faults.ThrowIfAny();

        (List<Node> nodes, List<Rail> rails) = Chain(sections, faults);
        if (rails.Count == 0)
        {
            throw new InputException("The path has no length: all its sections are at one position", source.Name);
        }

        if (rails.Count > Limits.Items)
        {
            throw new InputException("The path is over the limit of 1,000,000 sections", source.Name);
        }

        string name = (path!["name"] ?? path["description"] ?? path["id"])?.Field.Text ?? "Path";
        return new RunningPath(name, new Network(nodes, rails), new Route(nodes[0], [.. rails]), sections[0].Metres, points)
        {
            Direction = direction,
        };
    }

    private static (List<Node>, List<Rail>) Chain(List<CharacteristicSection> sections, FaultList faults)
    {
        List<Node> nodes = [new Node(0, NameOf(sections[0]))];
        List<Rail> rails = [];
        double? kmh = null;
        double permille = 0;
        foreach ((CharacteristicSection section, CharacteristicSection next) in sections.Zip(sections.Skip(1)))
        {
            // A value left out stays as it was.
            kmh = section.Limit ?? kmh;
            permille = section.Permille ?? permille;
            if (NameOf(next) == nodes[^1].Name)
            {
                continue;
            }

            if (kmh is not > 0)
            {
                section.Row.Fault("The section needs a speed limit above zero");
                faults.ThrowIfAny();
            }

            nodes.Add(new Node(nodes.Count, NameOf(next)) { IsJunction = true });
            var length = Length.FromMetres(Math.Abs(next.Metres - section.Metres));
            var limit = Speed.FromKilometresPerHour(kmh!.Value);
            rails.Add(new Rail(rails.Count, nodes[^2], nodes[^1], length, limit) { Gradient = Gradient.FromPermille(permille) });
        }

        return (nodes, rails);
    }

    private static string NameOf(CharacteristicSection section) => $"{NumberText.Show(section.Metres, "0.###")} m";

    private static CharacteristicSection ReadSection(YamlNode row)
    {
        (YamlNode? position, YamlNode? speed, YamlNode? resistance) = Columns(row, "position", "speed", "resistance");
        return new CharacteristicSection(
            row,
            Math.Round(position?.Field.Between("position", -FarthestMetres, FarthestMetres) ?? 0, 3) + 0.0,
            speed?.Field.NotNegative("speed"),
            resistance?.Field.Between("resistance", -1000, 1000)
        );
    }

    private static PointOfInterest ReadPoint(YamlNode row)
    {
        (YamlNode? position, YamlNode? label, YamlNode? measure) = Columns(row, "position", "label", "measure");
        int half = measure is null ? 0 : Array.FindIndex(Measures, measure.Field.Is);
        if (half < 0)
        {
            measure!.Fault($"A point is measured at the front, middle or rear, not '{measure.Field.Text}'");
        }

        return new PointOfInterest(
            position?.Field.Between("position", -FarthestMetres, FarthestMetres) ?? 0,
            label?.Field.Text ?? "",
            half / 2.0
        );
    }

    private static (YamlNode?, YamlNode?, YamlNode?) Columns(YamlNode row, string first, string second, string third)
    {
        if (row.Entries is not null)
        {
            row.RefuseMisspelt(second, third);
            return (row.Require(first), row[second], row[third]);
        }

        if (row.Items is [var one, var two, var three])
        {
            return (one, two, three);
        }

        row.Fault($"A row is [{first}, {second}, {third}]", "inside [ ], a decimal comma would split a number");
        return default;
    }

    private sealed record CharacteristicSection(YamlNode Row, double Metres, double? Limit, double? Permille);
}
