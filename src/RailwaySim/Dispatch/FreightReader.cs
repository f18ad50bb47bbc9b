using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Dispatch;

/// <summary>Reads a freight file: its stock, and then its trains.</summary>
internal sealed class FreightReader(Network network, DispatchOptions options)
{
    private const double LongestMetres = 1e6;
    private const string TrainHint = "the form is: Freight NAME DEPARTURE locomotives=ID,ID wagons=ID*20,ID route=A,B,C";

    private static readonly LineForm Train = new(
        "Freight NAME DEPARTURE [locomotives=ID,ID] [wagons=ID*20,ID] [route=A,B,C] [priority=N]"
    );
    private static readonly string[] Keywords = [Fleet.Locomotive.Keyword, Fleet.Wagon.Keyword, Train.Keyword];

    private readonly Fleet fleet = new();
    private readonly HashSet<string> names = [];

    public static List<Freight> Read(SourceText networkFile, SourceText freightFile, DispatchOptions options) =>
        new FreightReader(ReadNetwork(networkFile), options).Read(freightFile);

    private static Network ReadNetwork(SourceText file)
    {
        var faults = new FaultList();
        if (file.Lines(faults).FirstOrDefault(line => !Forms.IsVersionLine(line)) is { } first && Keywords.Any(first.Is))
        {
            throw new InputException(
                $"The files seem to be swapped: '{file.Name}' is a freight file",
                file.Name,
                "the network file comes first"
            );
        }

        Network network = NetworkReader.Read(file, faults, SignallingSystem.Default);
        new EventReader(network).Read(file, faults, isNetworkFile: true);
        faults.ThrowIfAny();
        return network.Nodes.Count > 0
            ? network
            : throw new InputException("The network file is empty: it has no nodes", file.Name);
    }

    private List<Freight> Read(SourceText file)
    {
        file.RefuseTooMany("trains", line => line.Is(Train.Keyword));
        var faults = new FaultList();
        foreach (Line line in file.Lines(faults))
        {
            bool isKnown = line.Is(Train.Keyword) || Forms.IsVersionLine(line) || fleet.TryRead(line);
            if (!isKnown && line.Count > 0)
            {
                line.Fault(
                    $"Unknown keyword '{line[0].Text}'",
                    Suggestion.For(line[0].Text, Keywords) ?? "a line begins with Locomotive, Wagon or Freight"
                );
            }
        }

        List<Freight> trains =
        [
            .. file.Lines(faults)
                .Where(line => line.Is(Train.Keyword) && line.HasForm(Train))
                .Select(ReadTrain)
                .OfType<Freight>(),
        ];
        faults.ThrowIfAny();
        return trains.Count > 0 ? trains : throw new InputException("The freight file has no trains", file.Name, TrainHint);
    }

    private Freight? ReadTrain(Line line)
    {
        string name = line[1].Name("The name");
        SimTime departure = line[2].TimeOfDay();
        int priority = line.Option("priority")?.Whole("priority", 0, 1_000_000) ?? 0;
        Vehicles consist = fleet.Gather(line, "locomotives", Fleet.Locomotive) + fleet.Gather(line, "wagons", Fleet.Wagon);
        if (consist.Kilowatts == 0 && !line.IsFaulty)
        {
            line.Fault($"Train '{name}' has no locomotive", "add locomotives=ID");
        }

        if (!names.Add(name))
        {
            line.Fault($"Train '{name}' is defined twice");
        }

        if (ReadRoute(line, name) is not { } route || line.IsFaulty)
        {
            return null;
        }

        var train = new Freight(name, departure.Seconds, route, priority)
        {
            Kilowatts = consist.Kilowatts,
            Tonnes = consist.Tonnes,
            Length = Length.FromMetres(Math.Min(LongestMetres, consist.Metres)),
            TopKmh = Math.Min(options.SpeedCap, options.TractionFactor * consist.Kilowatts / consist.Tonnes),
        };
        if (Enumerable.Range(0, route.Legs).Sum(train.SecondsOn) > SimTime.FromDays(Limits.Days).Seconds)
        {
            line.Fault($"Train '{name}' is so slow that its trip takes more than the limit of 3,650 days");
        }

        return train;
    }

    private Route? ReadRoute(Line line, string train)
    {
        string[] named = [.. line.Option("route")?.Items.Where(name => name.Length > 0) ?? []];
        List<Node> nodes = [.. named.Select(name => network.Find(line, name, Train.Keyword)).OfType<Node>()];
        if (nodes.Count < named.Length)
        {
            return null;
        }

        if (FaultOf(nodes, train) is { } fault)
        {
            line.Fault(fault, "route= names every node on the way, junctions too");
            return null;
        }

        return new Route(nodes[0], [.. nodes.Zip(nodes.Skip(1), network.FindRail).OfType<Rail>()]);
    }

    private string? FaultOf(List<Node> nodes, string train)
    {
        double kilometres = 0;
        for (int next = 1; next < nodes.Count; next++)
        {
            Node from = nodes[next - 1];
            Node to = nodes[next];
            if (network.FindRail(from, to) is not { } rail)
            {
                return $"The route of '{train}' has a gap: no rail joins '{from}' and '{to}'";
            }

            if (next > 1 && from.IsJunction && nodes[next - 2] == to)
            {
                return $"The route of '{train}' reverses at the junction '{from}', and a train reverses only at a station";
            }

            if (next > 1 && !from.AllowsTurn(network.FindRail(nodes[next - 2], from)!, rail))
            {
                return $"The route of '{train}' turns from '{nodes[next - 2]}' to '{to}' at '{from}', "
                    + $"whose stem is '{from.Stem}'";
            }

            kilometres += rail.Length.Kilometres;
            if (kilometres > Route.MaxKilometres)
            {
                return $"The route of '{train}' is longer than the limit of 1,000,000 km";
            }
        }

        return nodes.Count < 2 ? $"Train '{train}' needs a route of at least two nodes" : null;
    }
}
