using System.Globalization;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Dispatch;

/// <summary>Reads a freight file: its stock, and then its trains.</summary>
internal sealed class FreightReader
{
    private const int MostWagons = 10_000;

    private static readonly LineForm Locomotive = new("Locomotive ID POWER_KW MASS_T [length=M]");
    private static readonly LineForm Wagon = new("Wagon ID TARE_T [load=T] [length=M]");
    private static readonly LineForm Train = new("Freight NAME DEPARTURE [locomotives=ID,ID] [wagons=ID*20,ID] [route=A,B,C] [priority=N]");

    private readonly Network network;
    private readonly DispatchOptions options;
    private readonly Dictionary<(LineForm Kind, string Id), Vehicle> stock = [];
    private readonly HashSet<string> names = [];

    private FreightReader(Network network, DispatchOptions options) => (this.network, this.options) = (network, options);

    public static List<Freight> Read(SourceText networkFile, SourceText freightFile, DispatchOptions options)
    {
        var faults = new FaultList();
        if (networkFile.Lines(faults).FirstOrDefault() is { } first && Array.Exists([Locomotive, Wagon, Train], form => first.Is(form.Keyword)))
        {
            throw new InputException($"The files seem to be swapped: '{networkFile.Name}' is a freight file", networkFile.Name, "the network file comes first");
        }

        Network network = NetworkReader.Read(networkFile, faults);
        new EventReader(network).Read(networkFile, faults, isNetworkFile: true);
        faults.ThrowIfAny();
        var reader = new FreightReader(network.Nodes.Count > 0 ? network : throw new InputException("The network file is empty: it has no nodes", networkFile.Name), options);
        foreach (Line line in freightFile.Lines(faults).Where(line => !line.Is(Train.Keyword) && !Forms.IsVersionLine(line)))
        {
            reader.ReadVehicle(line);
        }

        List<Freight> trains = [.. freightFile.Lines(faults).Where(line => line.Is(Train.Keyword) && line.HasForm(Train)).Select(reader.ReadTrain).OfType<Freight>()];
        faults.ThrowIfAny();
        return trains.Count > 0 ? trains : throw new InputException("The freight file has no trains", freightFile.Name, "the form is: Freight NAME DEPARTURE locomotives=ID,ID wagons=ID*20,ID route=A,B,C");
    }

    private void ReadVehicle(Line line)
    {
        LineForm? form = line.Is(Locomotive.Keyword) ? Locomotive : line.Is(Wagon.Keyword) ? Wagon : null;
        if (form is null)
        {
            line.Fault($"Unknown keyword '{line[0].Text}'", Suggestion.For(line[0].Text, [Locomotive.Keyword, Wagon.Keyword, Train.Keyword]) ?? "a line begins with Locomotive, Wagon or Freight");
        }
        else if (line.HasForm(form))
        {
            double metres = line.Option("length")?.NotNegative("length", 10_000, "m") ?? 0;
            Vehicle vehicle = form == Locomotive ? new(line[2].Positive("Power"), line[3].Positive("Mass"), metres) : new(0, line[2].Positive("Tare") + (line.Option("load")?.NotNegative("load") ?? 0), metres);
            if (!stock.TryAdd((form, line[1].Name("The id")), vehicle))
            {
                line.Fault($"{form.Keyword} '{line[1].Text}' is defined twice");
            }
        }
    }

    private Freight? ReadTrain(Line line)
    {
        (string name, SimTime departure, int priority) = (line[1].Name("The name"), line[2].TimeOfDay(), line.Option("priority")?.Whole("priority", 0, 1_000_000) ?? 0);
        List<Vehicle> vehicles = [.. Consist(line, "locomotives", Locomotive), .. Consist(line, "wagons", Wagon)];
        (double kilowatts, double tonnes) = (vehicles.Sum(vehicle => vehicle.Kilowatts), vehicles.Sum(vehicle => vehicle.Tonnes));
        if (kilowatts == 0 && !line.IsFaulty)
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
            Kilowatts = kilowatts,
            Tonnes = tonnes,
            Length = Length.FromMetres(Math.Min(1e6, vehicles.Sum(vehicle => vehicle.Metres))),
            TopKmh = Math.Min(options.SpeedCap, options.TractionFactor * kilowatts / tonnes),
        };
        if (Enumerable.Range(0, route.Legs).Sum(train.SecondsOn) > SimTime.FromDays(Limits.Days).Seconds)
        {
            line.Fault($"Train '{name}' is so slow that its trip takes more than the limit of 3,650 days");
        }

        return train;
    }

    private IEnumerable<Vehicle> Consist(Line line, string key, LineForm kind)
    {
        foreach (string item in line.Option(key)?.Items.Where(item => item.Length > 0) ?? [])
        {
            int star = stock.ContainsKey((kind, item)) ? -1 : item.LastIndexOfAny(['*', '×']);
            (string id, int count) = star < 0 ? (item, 1) : (item[..star], int.TryParse(item.AsSpan(star + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int given) ? given : 0);
            if (!stock.TryGetValue((kind, id), out Vehicle vehicle))
            {
                line.Fault($"Unknown {kind.Keyword.ToLowerInvariant()} '{id}'", stock.ContainsKey((kind == Wagon ? Locomotive : Wagon, id)) ? $"'{id}' is a {(kind == Wagon ? "locomotive" : "wagon")}"
                    : Suggestion.For(id, stock.Keys.Where(known => known.Kind == kind).Select(known => known.Id)) ?? $"write many as ID*20, and define each; {kind.Hint}");
            }
            else if (count is < 1 or > MostWagons)
            {
                line.Fault($"The count in '{item}' must be a whole number from 1 to 10,000");
            }

            yield return new Vehicle(count * vehicle.Kilowatts, count * vehicle.Tonnes, count * vehicle.Metres);
        }
    }

    private Route? ReadRoute(Line line, string train)
    {
        List<Node?> nodes = [.. (line.Option("route")?.Items ?? []).Where(name => name.Length > 0).Select(name => network.Find(line, name, Train.Keyword))];
        if (nodes.Contains(null))
        {
            return null;
        }

        List<Rail?> rails = [.. nodes.Zip(nodes.Skip(1), (from, to) => network.FindRail(from!, to!))];
        int gap = rails.IndexOf(null);
        string? fault = nodes.Count < 2 ? $"Train '{train}' needs a route of at least two nodes"
            : gap >= 0 ? $"The route of '{train}' has a gap: no rail joins '{nodes[gap]}' and '{nodes[gap + 1]}'"
            : nodes.Skip(1).Zip(nodes, nodes.Skip(2)).FirstOrDefault(turn => turn.First!.IsJunction && turn.Second == turn.Third).First is { } junction ? $"The route of '{train}' reverses at the junction '{junction}', and a train reverses only at a station"
            : rails.Sum(rail => rail!.Length.Kilometres) > Route.MaxKilometres ? $"The route of '{train}' is longer than the limit of 1,000,000 km" : null;
        if (fault is not null)
        {
            line.Fault(fault, "route= names every node on the way, junctions too");
        }

        return fault is null ? new Route(nodes[0]!, [.. rails.OfType<Rail>()]) : null;
    }

    private readonly record struct Vehicle(double Kilowatts, double Tonnes, double Metres);
}
