using RailwaySim.Collections;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Trains;

internal enum LinkProblem
{
    UnknownName,
    AmbiguousName,
    StartsElsewhere,
    DoesNotLeaveNode,
    FeederDoesNotArrive,
    Repeated,
    Circle,
}

/// <summary>What is wrong with one Next or Connection line of a train.</summary>
/// <param name="Number">Which of the train's lines of that kind it is.</param>
/// <param name="Other">The train that the line names, if there is one.</param>
internal sealed record LinkFault(LinkProblem Problem, int Train, bool IsNext, int Number, int? Other = null);

/// <summary>
/// Finds the trains that Next and Connection lines name. A line with a fault links nothing, except that an ambiguous name takes
/// the likeliest train. That can happen only in a live run, which may gain a namesake after its files were checked.
/// </summary>
internal sealed class LinkResolver
{
    private readonly IReadOnlyList<Itinerary> trains;
    private readonly ILookup<string, int> byName;

    public LinkResolver(IReadOnlyList<Itinerary> trains)
    {
        this.trains = trains;
        Links = new LinksOfTrain?[trains.Count];
        List<int> linking = [.. Enumerable.Range(0, trains.Count).Where(train => trains[train].Service.HasLinks)];
        byName = Enumerable.Range(0, linking.Count == 0 ? 0 : trains.Count).ToLookup(train => trains[train].Service.Name);
        foreach (int train in linking)
        {
            Service service = trains[train].Service;
            for (int number = 0; number < service.Next.Count; number++)
            {
                Resolve(train, number, service.Next[number]);
            }

            for (int number = 0; number < service.Connections.Count; number++)
            {
                Resolve(train, number, service.Connections[number]);
            }
        }

        FormTurnarounds(linking);
        MarkThoseThatBindOthers();
    }

    /// <summary>For each train. Null if it has none.</summary>
    public LinksOfTrain?[] Links { get; }

    public List<LinkFault> Faults { get; } = [];

    /// <summary>Of several visits, the last that is timetabled no later than a time, or else the first.</summary>
    private static int? VisitOf(Itinerary train, Node node, Range among, SimTime? notAfter)
    {
        (int first, int count) = among.GetOffsetAndLength(train.Route.Nodes.Length);
        List<int> visits =
        [
            .. Enumerable.Range(first, count).Where(index => train.Route.Nodes[index] == node && train.StandsAt(index)),
        ];
        return visits.Count == 0 ? null : visits.LastOrDefault(index => train.StopAt(index)?.Arrival <= notAfter, visits[0]);
    }

    private LinksOfTrain LinksOf(int train) => Links[train] ??= new LinksOfTrain();

    private int? Find(string name, int train, bool isNext, int number)
    {
        int[] named = [.. byName[name]];
        if (named.Length != 1)
        {
            Faults.Add(
                new LinkFault(named.Length == 0 ? LinkProblem.UnknownName : LinkProblem.AmbiguousName, train, isNext, number)
            );
        }

        SimTime departure = trains[train].Service.Departure;
        return named.Length == 0
            ? null
            : named.FirstOrDefault(other => isNext && trains[other].Service.Departure >= departure, named[0]);
    }

    private void Resolve(int train, int number, NextWorking line)
    {
        if (Find(line.Train, train, isNext: true, number) is not { } next)
        {
            return;
        }

        LinkProblem? problem =
            trains[next].Service.From != trains[train].Service.To ? LinkProblem.StartsElsewhere
            : next == train ? LinkProblem.Circle
            : LinksOf(train).Next.Exists(link => link.Train == next) ? LinkProblem.Repeated
            : null;
        if (problem is { } found)
        {
            Faults.Add(new LinkFault(found, train, IsNext: true, number, next));
            return;
        }

        var link = new VehicleLink(train, number, next, line);
        LinksOf(train).Next.Add(link);
        LinksOf(next).Vehicles.Add(link);
    }

    private void Resolve(int train, int number, Connection line)
    {
        if (Find(line.Feeder, train, isNext: false, number) is not { } feeder)
        {
            return;
        }

        if (VisitOf(trains[train], line.Node, ..^1, notAfter: null) is not { } node)
        {
            Faults.Add(new LinkFault(LinkProblem.DoesNotLeaveNode, train, IsNext: false, number, feeder));
            return;
        }

        SimTime leaves = trains[train].LeavesAt(node, trains[train].Service.Departure);
        if (VisitOf(trains[feeder], line.Node, 1.., leaves) is not { } feederNode)
        {
            Faults.Add(new LinkFault(LinkProblem.FeederDoesNotArrive, train, IsNext: false, number, feeder));
            return;
        }

        var link = new ConnectionLink(train, number, node, feeder, feederNode, line);
        LinksOf(train).Awaited.Add(link);
        LinksOf(feeder).Fed.Add(link);
    }

    /// <summary>A turnaround is all the trains that unstabled links join at one stand.</summary>
    private void FormTurnarounds(List<int> linking)
    {
        int count = 0;
        foreach (int first in linking)
        {
            if (Links[first] is not { AtDestination: null } links || links.Next.TrueForAll(link => link.Line.IsStabled))
            {
                continue;
            }

            var turnaround = new Turnaround(++count, [first], []);
            links.AtDestination = turnaround;
            for (int index = 0; index < turnaround.Arriving.Count; index++)
            {
                foreach (VehicleLink link in LinksOf(turnaround.Arriving[index]).Next.Where(link => !link.Line.IsStabled))
                {
                    AddLeaving(turnaround, link.Train);
                }
            }

            Sort(turnaround.Arriving, train =>
                trains[train].StopAt(trains[train].Route.Legs)?.Arrival
                ?? trains[train].Service.Departure + trains[train].Estimate
            );

            // Portions that have been given their places on a track plan can only come in that order.
            Sort(turnaround.Arriving, train => trains[train].Service.EndsAs?.Ahead.Nanometres ?? 0);
            Sort(turnaround.Leaving, train => trains[train].LeavesAt(0, trains[train].Service.Departure));
        }
    }

    private void MarkThoseThatBindOthers()
    {
        HashSet<int> met = [];
        for (int train = 0; train < Links.Length; train++)
        {
            if (Links[train] is null or { AtOrigin: null, AtDestination: null, Awaited: [], Fed: [] })
            {
                continue;
            }

            foreach (int earlier in Reach.From(train, later => LinksOf(later).Vehicles.Select(link => link.Vehicle), met))
            {
                LinksOf(earlier).BindsOthers = true;
            }
        }
    }

    private static void Sort<TKey>(List<int> trains, Func<int, TKey> key)
    {
        List<int> sorted = trains.Count > 1 ? [.. trains.OrderBy(key)] : [.. trains];
        trains.Clear();
        trains.AddRange(sorted);
    }

    private void AddLeaving(Turnaround turnaround, int train)
    {
        if (LinksOf(train).AtOrigin is not null)
        {
            return;
        }

        LinksOf(train).AtOrigin = turnaround;
        turnaround.Leaving.Add(train);
        foreach (VehicleLink link in LinksOf(train).Vehicles.Where(link => !link.Line.IsStabled))
        {
            if (LinksOf(link.Vehicle).AtDestination is null)
            {
                LinksOf(link.Vehicle).AtDestination = turnaround;
                turnaround.Arriving.Add(link.Vehicle);
            }
        }
    }
}
