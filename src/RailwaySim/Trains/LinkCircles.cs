namespace RailwaySim.Trains;

/// <summary>
/// Finds links by which a departure waits for itself. A departure waits for the arrival of its vehicles and of its feeders, and
/// an arrival comes after all the departures of its train before it.
/// </summary>
internal static class LinkCircles
{
    /// <summary>One link of each circle, or of each tangle of circles.</summary>
    public static List<LinkFault> Find(LinksOfTrain?[] links)
    {
        // Each train runs until it comes to a departure that must wait. Those that then cannot go on are in or behind a circle.
        int[] reached = new int[links.Length];
        var moving = new Stack<int>(Enumerable.Range(0, links.Length).Where(train => links[train] is not null));
        while (moving.TryPop(out int train))
        {
            int stopsAt = FirstWait(train, links, reached)?.Node ?? int.MaxValue;
            if (stopsAt > reached[train])
            {
                reached[train] = stopsAt;
                links[train]!.Next.ForEach(link => moving.Push(link.Train));
                links[train]!.Fed.ForEach(link => moving.Push(link.Train));
            }
        }

        List<LinkFault> faults = [];
        int[] metFrom = new int[links.Length];
        for (int start = 0; start < links.Length; start++)
        {
            int train = start;
            while (links[train] is not null && metFrom[train] == 0 && FirstWait(train, links, reached) is { } wait)
            {
                metFrom[train] = start + 1;
                train = wait.For;
                if (metFrom[train] == start + 1)
                {
                    faults.Add(wait.Fault);
                }
            }
        }

        return faults;
    }

    private static AwaitedTrain? FirstWait(int train, LinksOfTrain?[] links, int[] reached)
    {
        if (links[train]!.Vehicles.Find(link => reached[link.Vehicle] < int.MaxValue) is { } vehicle)
        {
            return new AwaitedTrain(
                0,
                vehicle.Vehicle,
                new LinkFault(LinkProblem.Circle, vehicle.Vehicle, IsNext: true, vehicle.Number, train)
            );
        }

        return links[train]!.Awaited.Where(link => reached[link.Feeder] < link.FeederNode).MinBy(link => link.Node) is { } held
            ? new AwaitedTrain(
                held.Node,
                held.Feeder,
                new LinkFault(LinkProblem.Circle, train, IsNext: false, held.Number, held.Feeder)
            )
            : null;
    }

    private sealed record AwaitedTrain(int Node, int For, LinkFault Fault);
}
