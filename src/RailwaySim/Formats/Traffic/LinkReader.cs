using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic;

/// <summary>Reads the Next and Connection lines under one train. What they name is checked once all trains are known.</summary>
internal sealed class LinkReader(Network network)
{
    private readonly List<NextWorking> next = [];
    private readonly List<Connection> connections = [];
    private readonly List<Line> nextLines = [];
    private readonly List<Line> connectionLines = [];

    /// <summary>A train may have either name, but its line has more fields.</summary>
    public static bool IsLinkLine(Line line) =>
        (line.Is(Forms.Next.Keyword) || line.Is(Forms.Connection.Keyword)) && line.Count < Forms.Train.Least - 1;

    /// <param name="readers">For each train, its reader if it has any links.</param>
    public static void Check(IReadOnlyList<Itinerary> trains, IReadOnlyList<LinkReader?> readers)
    {
        var resolver = new LinkResolver(trains);
        IEnumerable<LinkFault> faults = resolver.Faults.Count > 0 ? resolver.Faults : LinkCircles.Find(resolver.Links);
        foreach (LinkFault fault in faults.Take(FaultList.MostPerFile))
        {
            readers[fault.Train]!.Report(fault, trains);
        }
    }

    public void Read(Line line)
    {
        if (line.Is(Forms.Next.Keyword) && line.HasForm(Forms.Next))
        {
            ReadNext(line);
        }
        else if (line.Is(Forms.Connection.Keyword) && line.HasForm(Forms.Connection))
        {
            ReadConnection(line);
        }
    }

    public Service AddTo(Service service) => service with { Next = next, Connections = connections };

    private void ReadNext(Line line)
    {
        if (line.Count == 3 && !line[2].Is("stabled"))
        {
            line.Fault(
                $"After the train's name comes turn= or stabled, not '{line[2].Text}'",
                Suggestion.For(line[2].Text, ["stabled"]) ?? "a name with blanks needs \"double quotes\""
            );
        }

        next.Add(
            new NextWorking(line[1].Name("Train name"), line.Option("turn")?.Duration("Turn") ?? SimTime.Zero, line.Count == 3)
        );
        nextLines.Add(line.WithoutFields());
    }

    private void ReadConnection(Line line)
    {
        string feeder = line[1].Name("Train name");
        SimTime change = line[3].Duration("Change time");
        SimTime wait = line.Option("wait")?.Duration("Wait") ?? Connection.UsualWait;
        if (network.Find(line[2], Forms.Connection.Keyword) is { } node)
        {
            connections.Add(new Connection(feeder, node, change, wait));
            connectionLines.Add(line.WithoutFields());
        }
    }

    private void Report(LinkFault fault, IReadOnlyList<Itinerary> trains)
    {
        Service own = trains[fault.Train].Service;
        string name = fault.IsNext ? next[fault.Number].Train : connections[fault.Number].Feeder;
        Node? node = fault.IsNext ? null : connections[fault.Number].Node;
        (string message, string? hint) = fault.Problem switch
        {
            LinkProblem.UnknownName => (
                $"Train '{name}' not found",
                Suggestion.For(name, trains.Select(train => train.Service.Name))
            ),
            LinkProblem.AmbiguousName => (
                $"Several trains are called '{name}', so the link is ambiguous",
                "give each a name of its own"
            ),
            LinkProblem.StartsElsewhere => (
                $"Train '{name}' starts at '{trains[fault.Other!.Value].Service.From}', but '{own.Name}' ends at '{own.To}'",
                "add a train that takes the vehicles there"
            ),
            LinkProblem.DoesNotLeaveNode => (
                $"Train '{own.Name}' neither starts nor calls at '{node}', so it cannot wait there",
                null
            ),
            LinkProblem.FeederDoesNotArrive => ($"Train '{name}' neither calls nor ends at '{node}'", null),
            LinkProblem.Repeated => ($"Train '{own.Name}' has two Next lines for '{name}'", null),
            _ => ($"The links form a circle: through '{name}', a departure waits for itself", "take one of its links out"),
        };
        Line line = fault.IsNext ? nextLines[fault.Number] : connectionLines[fault.Number];
        line.Fault(message, hint);
    }
}
