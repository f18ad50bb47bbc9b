using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Logs;

/// <summary>A train in a block, at a platform or in a junction, from its head entering to its tail leaving.</summary>
internal sealed record Occupation(Train Train, Tenure Tenure, SimTime Enter, SimTime Leave)
{
    public Claim Claim => Tenure.Claim;

    public Node From => Train.Itinerary.Route.Nodes[Claim.Index];

    /// <summary>From 1: the track of a block, or the number of a platform.</summary>
    public int Track { get; set; } = Tenure.Claim.Track + 1;
}

/// <summary>
/// Turns the track that trains were granted into the track that they stood on. The times come from their movements, not from
/// the signaller, so that track which was freed under a train still shows as occupied.
/// </summary>
internal static class Trace
{
    /// <summary>In order of entering.</summary>
    public static List<Occupation> Of(Logbook logbook)
    {
        List<Occupation> rows = [.. logbook.Trains.SelectMany(log => OccupationsOf(log, logbook.Clock))];
        Dictionary<Occupation, Occupation> takenOverFrom = KeptPlatforms.Join(rows, logbook);
        List<Occupation> trace = [.. rows.OrderBy(row => row.Enter.Microseconds)];
        IEnumerable<IGrouping<Node, Occupation>> byStation = trace
            .Where(row => row.Claim.Kind == ClaimKind.Platform)
            .GroupBy(row => row.From);
        foreach (IGrouping<Node, Occupation> station in byStation)
        {
            NumberPlatforms(station, takenOverFrom);
        }

        return trace;
    }

    /// <summary>In the order of travel, and with platforms not yet numbered.</summary>
    public static IEnumerable<Occupation> OccupationsOf(TrainLog log, Clock clock)
    {
        foreach (Tenure tenure in log.Tenures)
        {
            Claim claim = tenure.Claim;

            // A train that stands on the line between two pieces of track is in the first; at a station, it is at the platform.
            long start = claim.StartOn(log.Route) + (claim.Kind == ClaimKind.Platform ? 0 : 1);
            if (log.TimeReaching(start) is not { } reached)
            {
                continue;
            }

            bool turnsBack = claim is { Kind: ClaimKind.Block, Block: 0 } && log.Train.Itinerary.TurnsBackAt(claim.Index);

            // Taking a platform and turning back move the head no further, so only the grant tells when they happen.
            SimTime granted = clock.TimeAt(tenure.From);
            SimTime enter =
                turnsBack ? granted
                : claim.Kind == ClaimKind.Platform ? SimTime.Max(reached, granted)
                : reached;
            SimTime leave = TimeClearing(claim, tenure.To, log) ?? clock.TimeAt(log.End);
            yield return new Occupation(log.Train, tenure, enter, SimTime.Max(enter, leave));
        }
    }

    /// <summary>When the tail left a piece of track; null if it has not.</summary>
    private static SimTime? TimeClearing(Claim claim, Tick freedAt, TrainLog log)
    {
        Route route = log.Route;
        Length length = log.Train.Itinerary.Service.Consist.Length;
        long clearingHead = claim.EndOn(route) + length.Nanometres + 1;

        // A station adds no length to a route, so a train that stops at one draws a platform's length off the track behind.
        for (int node = claim.Index + 1; node <= route.Legs && route.Offsets[node] < clearingHead; node++)
        {
            if (!route.Nodes[node].IsJunction && log.HasStoppedAt(node) && log.TimeAtRest(node) is { } berthed)
            {
                // A very short train may be clear while it still creeps to a stand just beyond the station.
                if (log.TimeClearing(clearingHead, freedAt) is { } cleared && cleared < berthed)
                {
                    return cleared;
                }

                clearingHead -= Math.Min(length.Nanometres, route.Nodes[node].PlatformLength.Nanometres);
                if (route.Nodes[node].Fits(length) || clearingHead <= route.Offsets[node])
                {
                    return berthed;
                }

                // Once it sets off the other way, its old tail is its head, and it counts as standing wholly on the new leg.
                if (route.ReversesAt(node))
                {
                    return log.TimeLeaving(node);
                }
            }
        }

        return log.TimeClearing(clearingHead, freedAt);
    }

    /// <summary>Each train takes the lowest platform that is free when it comes in.</summary>
    private static void NumberPlatforms(IEnumerable<Occupation> rows, Dictionary<Occupation, Occupation> takenOverFrom)
    {
        List<SimTime> freeFrom = [];
        Dictionary<Occupation, Occupation> handedTo = new(ReferenceEqualityComparer.Instance);
        foreach (Occupation row in rows.Where(takenOverFrom.ContainsKey))
        {
            handedTo[takenOverFrom[row]] = row;
        }

        // Of trains that come in at the same moment, one that leaves at once must not take a number from one that stays.
        IEnumerable<Occupation> arrivals = rows.Where(row => !takenOverFrom.ContainsKey(row));
        foreach (
            Occupation first in arrivals
                .OrderBy(row => row.Enter.Microseconds)
                .ThenBy(row => handedTo.ContainsKey(row))
                .ThenBy(row => row.Leave.Microseconds)
        )
        {
            int platform = freeFrom.FindIndex(time => time <= first.Enter);
            if (platform < 0)
            {
                platform = freeFrom.Count;
                freeFrom.Add(default);
            }

            for (Occupation? row = first; row is not null; row = handedTo.GetValueOrDefault(row))
            {
                freeFrom[platform] = row.Leave;
                row.Track = platform + 1;
            }
        }
    }
}
