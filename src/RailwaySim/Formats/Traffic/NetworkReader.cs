using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic;

/// <summary>Reads the Node and Rail lines of a network file, in any order.</summary>
internal sealed class NetworkReader(SignallingSystem signalling)
{
    /// <summary>The most on one track of a rail, because a claim numbers its block in 16 bits.</summary>
    private const int MostMovingBlocks = 30_000;

    private readonly Dictionary<string, Node> nodesByName = new(StringComparer.Ordinal);
    private readonly List<Node> nodes = [];
    private readonly List<Rail> rails = [];
    private readonly HashSet<long> joined = [];
    private readonly List<(Node Junction, Field Stem)> stems = [];
    private bool? isGeographic;

    /// <summary>
    /// Where there are faults, the network has what could be read, so that events can still be checked against it.
    /// </summary>
    public static Network Read(SourceText source, FaultList faults, SignallingSystem signalling)
    {
        source.RefuseTooMany("nodes", line => line.Is(Forms.Node.Keyword));
        source.RefuseTooMany("rails", line => line.Is(Forms.Rail.Keyword));
        var reader = new NetworkReader(signalling);
        foreach (Line line in source.Lines(faults))
        {
            if (line.Is(Forms.Node.Keyword))
            {
                reader.ReadNode(line);
            }
        }

        // If the pass over the nodes ended early, rails would name nodes that were never read.
        if (faults.Count >= FaultList.MostPerFile)
        {
            faults.ThrowIfAny();
        }

        foreach (Line line in source.Lines(faults))
        {
            if (line.Is(Forms.Rail.Keyword) && line.HasForm(Forms.Rail))
            {
                reader.ReadRail(line);
            }
        }

        var network = new Network(reader.nodes, reader.rails) { Signalling = signalling };
        foreach ((Node junction, Field stem) in reader.stems)
        {
            CheckStem(network, junction, stem);
        }

        return network;
    }

    private static void CheckStem(Network network, Node junction, Field stem)
    {
        List<string> neighbours = [.. network.RailsAt(junction).ToArray().Select(rail => rail.OtherEnd(junction).Name)];
        if (junction.IsStation)
        {
            stem.Line.Fault($"Station '{junction}' cannot have a stem", "make it a junction");
        }
        else if (!neighbours.Contains(stem.Text))
        {
            stem.Line.Fault(
                $"The stem of '{junction}' is '{stem.Text}', but no rail joins the two",
                Suggestion.For(stem.Text, neighbours) ?? "stem= names the node at the other end of one of the junction's rails"
            );
        }
    }

    private static bool IsJunction(Line line, string name)
    {
        if (line.Count == 3 && !line[2].Is("junction") && !line[2].Is("station"))
        {
            line.Fault(
                $"A node is a station or a junction, not '{line[2].Text}'",
                Suggestion.For(line[2].Text, ["station", "junction"]) ?? "a name with blanks needs \"double quotes\""
            );
        }

        return line.Count == 3 ? line[2].Is("junction") : name.StartsWith("RailNode", StringComparison.Ordinal);
    }

    private void ReadNode(Line line)
    {
        if (!line.HasForm(Forms.Node) && line.Count < 2)
        {
            return;
        }

        string name = line[1].Name("Node name");
        var node = new Node(nodes.Count, name)
        {
            IsJunction = IsJunction(line, name),
            Stem = line.Option("stem")?.Text,
            Platforms = line.Option("platforms")?.Whole("The number of platforms", 1, Limits.TracksBlocksOrPlatforms)
                ?? Node.UnlimitedPlatforms,
            PlatformLength = line.Option("platform_length") is { } length
                ? Length.FromMetres(length.Positive("Platform length", 1000 * Limits.RailKilometres, "m"))
                : Length.Unlimited,
            Location = ReadLocation(line),
        };
        if (node.IsJunction && (!node.HasUnlimitedPlatforms || node.PlatformLength != Length.Unlimited))
        {
            line.Fault($"Junction '{name}' cannot have platforms", "make it a station");
        }

        if (line.Option("stem") is { } stem)
        {
            stems.Add((node, stem));
        }

        if (nodesByName.TryAdd(name, node))
        {
            nodes.Add(node);
        }
        else
        {
            line.Fault($"Node '{name}' already exists");
        }
    }

    private Location? ReadLocation(Line line)
    {
        Location? location = (line.Option("x"), line.Option("y"), line.Option("lat"), line.Option("lon")) switch
        {
            ({ } x, { } y, null, null) => Location.OnPlane(x.Between("x", -1e9, 1e9), y.Between("y", -1e9, 1e9)),
            (null, null, { } lat, { } lon) => Location.OnEarth(
                lat.Between("Latitude", -90, 90),
                lon.Between("Longitude", -180, 180)
            ),
            (null, null, null, null) => null,
            _ => Refuse("Coordinates come in pairs: x= with y=, or lat= with lon="),
        };
        isGeographic ??= location?.IsGeographic;
        return location is { } given && given.IsGeographic != isGeographic
            ? Refuse("All nodes must use one kind of coordinates: x= and y=, or lat= and lon=")
            : location;

        Location? Refuse(string message)
        {
            line.Fault(message);
            return null;
        }
    }

    private void ReadRail(Line line)
    {
        Node? a = Find(line[1]);
        Node? b = Find(line[2]);
        Length length = Length.FromKilometres(line[3].Positive("Rail length", Limits.RailKilometres, "km"));
        Speed limit = Speed.FromKilometresPerHour(line[4].Positive("Speed limit"));
        int tracks = line.Option("tracks")?.Whole("The number of tracks", 1, Limits.TracksBlocksOrPlatforms) ?? 1;
        int blocks = line.Option("blocks")?.Whole("The number of blocks", 1, Limits.TracksBlocksOrPlatforms) ?? 1;
        Gradient gradient = Gradient.FromPermille(line.Option("gradient")?.Between("Gradient", -1000, 1000) ?? 0);
        bool overtaking = line.Option("overtaking")?.YesOrNo("overtaking") ?? false;
        if (a is null || b is null)
        {
            return;
        }

        if (a == b)
        {
            line.Fault($"Rail cannot connect node '{a}' to itself");
        }
        else if (!joined.Add(((long)Math.Min(a.Index, b.Index) * Limits.Items) + Math.Max(a.Index, b.Index)))
        {
            line.Fault($"Duplicate rail: a rail between '{a}' and '{b}' already exists", "for a second track, write tracks=2");
        }
        else
        {
            rails.Add(
                new Rail(rails.Count, a, b, length, limit)
                {
                    Tracks = tracks,
                    Blocks = Math.Max(blocks, MovingBlocksIn(length, line)),
                    Gradient = gradient,
                    HasPassingTrack = overtaking,
                }
            );
        }
    }

    private int MovingBlocksIn(Length length, Line line)
    {
        long blocks = signalling.LongestBlock is { } step ? (length.Nanometres + step.Nanometres - 1) / step.Nanometres : 1;
        if (blocks > MostMovingBlocks)
        {
            line.Fault(
                "Moving block would cut this rail into more than the limit of 30,000 blocks",
                "give the Signalling line a longer step="
            );
        }

        return (int)Math.Min(blocks, MostMovingBlocks);
    }

    private Node? Find(Field name) =>
        nodesByName.GetValueOrDefault(name.Text)
        ?? NodeNames.Missing(name.Line, name.Text, nodes, NodeNames.NotFound(name.Text, "Rail"));
}
