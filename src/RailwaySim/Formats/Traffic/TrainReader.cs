using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Motion.Forces;
using RailwaySim.PlanTraffic;
using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Traffic;

/// <summary>The factory of trains: reads a train file, and routes and checks each train.</summary>
internal sealed class TrainReader(Network network, StockFileCache stockFiles)
{
    private const double MostMarginPercent = 1000;

    private readonly List<Service> services = [];
    private readonly List<Line> lines = [];
    private readonly List<LinkReader?> links = [];
    private bool hasFaultyTrain;

    /// <summary>The line of each train that has been read.</summary>
    public IReadOnlyList<Line> TrainLines => lines;

    public void Read(SourceText source, FaultList faults)
    {
        source.RefuseTooMany("trains", line =>
            !line.Is(Forms.Format.Keyword) && !StopReader.Reads(line) && !LinkReader.IsLinkLine(line)
        );
        StopReader? stops = null;
        foreach (Line line in source.Lines(faults))
        {
            if (StopReader.Reads(line))
            {
                StopReader.Read(stops, line);
            }
            else if (LinkReader.IsLinkLine(line))
            {
                StopReader.ReadLink(stops, line);
            }
            else if (!Forms.IsVersionLine(line))
            {
                Keep(stops);
                stops = new StopReader(network, line.HasForm(Forms.Train) ? ReadService(line) : null, line.WithoutFields());
            }
        }

        Keep(stops);
    }

    public List<Itinerary> Route(IRouter router)
    {
        router.Prepare(services);
        List<Itinerary> itineraries = new(services.Count);
        for (int index = 0; index < services.Count && index - itineraries.Count < FaultList.MostPerFile; index++)
        {
            if (Route(services[index], lines[index], router) is { } itinerary)
            {
                itineraries.Add(itinerary);
            }
        }

        // A link to a train that has been left out would only echo that train's fault.
        if (!hasFaultyTrain && itineraries.Count == services.Count && links.Exists(reader => reader is not null))
        {
            LinkReader.Check(itineraries, links);
            PlacePortions(itineraries, router);
        }

        return itineraries;
    }

    /// <summary>Reads and routes a train of one line; null if that has faults.</summary>
    public Itinerary? ReadOne(Line line, IRouter router) =>
        line.HasForm(Forms.Train) && ReadService(line) is { } service ? Route(service, line, router) : null;

    /// <summary>On a track plan, the portions of a split or join each have their own place along the platform.</summary>
    private void PlacePortions(List<Itinerary> itineraries, IRouter router)
    {
        if (network is not PlanNetwork)
        {
            return;
        }

        foreach ((int train, Service portion) in Formations.Place(itineraries))
        {
            itineraries[train] = Route(portion, lines[train], router) ?? itineraries[train];
        }
    }

    private void Keep(StopReader? train)
    {
        if (train?.Service is { } service)
        {
            services.Add(service);
            lines.Add(train.TrainLine);
            links.Add(train.Links);
        }

        hasFaultyTrain |= train is { Service: null };
    }

    private static Itinerary? Route(Service service, Line line, IRouter router)
    {
        try
        {
            Itinerary itinerary = router.Plan(service);
            if ((StopReader.FaultOfPasses(itinerary) ?? Fitness.Fault(itinerary)) is not { } fault)
            {
                return itinerary;
            }

            line.Fault(fault);
        }
        catch (NoRouteException fault)
        {
            line.Fault(fault.Message, fault.Hint);
        }

        return null;
    }

    private static PlainConsist ReadFourNumbers(Line line) =>
        new(
            Mass.FromTonnes(line[1].Positive("Train mass")),
            line[2].NotNegative("Friction coefficient"),
            Force.FromKilonewtons(line[3].Positive("Max acceleration force")),
            Force.FromKilonewtons(line[4].Positive("Max brake force"))
        );

    private static Driving ReadDriving(Field style)
    {
        if (!style.Is("timed") && !style.Is("fastest"))
        {
            style.Line.Fault($"driving= must be fastest or timed, not '{style.Text}'");
        }

        return style.Is("timed") ? Driving.Timed : Driving.Fastest;
    }

    private Consist? ReadConsist(Line line)
    {
        Consist? consist = line.Option("stock") is { } file ? stockFiles.Find(file) : ReadFourNumbers(line);
        return consist is null
            ? null
            : consist with
            {
                Length = line.Option("length") is { } length
                    ? Length.FromMetres(length.NotNegative("Train length", 1000 * Limits.RailKilometres, "m"))
                    : consist.Length,
                TopSpeed = line.Option("vmax") is { } vmax
                    ? Speed.Min(consist.TopSpeed, Speed.FromKilometresPerHour(vmax.Positive("Top speed")))
                    : consist.TopSpeed,
                Power = line.Option("power") is { } power ? Power.FromKilowatts(power.Positive("Power")) : Power.Unlimited,
            };
    }

    private Service? ReadService(Line line)
    {
        string name = line[0].Name("Train name");
        Consist? consist = ReadConsist(line);
        Node? from = FindEnd(line[5], "Departure");
        Node? to = FindEnd(line[6], "Arrival");
        SimTime departure = line[7].TimeOfDay();
        SimTime dwell = line[8].Duration("Stop duration");
        int priority = line.Option("priority")?.Whole("Priority", -Limits.Items, Limits.Items) ?? 0;
        string? kind = line.Option("kind")?.Name("kind");
        Driving driving = line.Option("driving") is { } style ? ReadDriving(style) : Driving.Fastest;
        double margin = (line.Option("margin")?.NotNegative("Margin", MostMarginPercent, "%") ?? 0) / 100;
        string[] names = line.Option("via")?.Items ?? [];
        List<Node> via = new(names.Length);
        foreach (string item in names)
        {
            // A line can name very many nodes, and each one that is missing costs a search for a like name.
            if (item.Length > 0 && !line.IsFaulty && network.Find(line, item, "via") is { } node)
            {
                via.Add(node);
            }
        }

        return line.IsFaulty || consist is null
            ? null
            : new Service(name, consist, from!, to!, departure, dwell)
            {
                Via = via,
                Priority = priority,
                Kind = kind,
                Driving = driving,
                Margin = margin,
            };
    }

    private Node? FindEnd(Field name, string end) =>
        network.FindNode(name.Text)
        ?? NodeNames.Missing(name.Line, name.Text, network.Nodes, $"{end} station '{name.Text}' not in network");
}
