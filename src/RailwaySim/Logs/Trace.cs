using RailwaySim.Engine;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Logs;

/// <summary>A train in a block, at a platform or in a junction, from its head entering to its tail leaving.</summary>
internal sealed record Occupation(Train Train, Claim Claim, SimTime Enter, SimTime Leave)
{
    public Node From => Train.Itinerary.Route.Nodes[Claim.Index];

    /// <summary>From 1: the track of a block, or the number of a platform.</summary>
    public int Track { get; set; } = Claim.Track + 1;
}

/// <summary>Turns the track that trains were granted into the track that they stood on.</summary>
internal static class Trace
{
    /// <summary>In order of entering.</summary>
    public static List<Occupation> Of(Logbook logbook)
    {
        List<Occupation> trace =
        [
            .. logbook.Trains.SelectMany(log => OccupationsOf(log, logbook)).OrderBy(row => row.Enter.Microseconds),
        ];
        IEnumerable<IGrouping<Node, Occupation>> byStation = trace
            .Where(row => row.Claim.Kind == ClaimKind.Platform)
            .GroupBy(row => row.From);
        foreach (IGrouping<Node, Occupation> station in byStation)
        {
            NumberPlatforms(station);
        }

        return trace;
    }

    private static IEnumerable<Occupation> OccupationsOf(TrainLog log, Logbook logbook)
    {
        long length = log.Train.Itinerary.Service.Consist.Length.Nanometres;
        foreach ((Claim claim, long from, long to) in log.Tenures)
        {
            // A train that stands on the line between two pieces of track is in the first; at a station, it is at the platform.
            long start = claim.StartOn(log.Route) + (claim.Kind == ClaimKind.Platform ? 0 : 1);
            if (log.TimeReaching(start) is not { } reached)
            {
                continue;
            }

            bool turnsBack = claim is { Kind: ClaimKind.Block, Block: 0 } && log.Train.Authority.TurnsBackAt(claim.Index);
            SimTime granted = logbook.Clock.TimeAt(from);
            SimTime freed = logbook.Clock.TimeAt(Math.Min(to, log.End));
            SimTime enter = turnsBack ? granted : SimTime.Max(reached, granted);
            SimTime leave =
                log.TimeReaching(claim.EndOn(log.Route) + length + 1) is { } cleared && cleared < freed ? cleared : freed;
            yield return new Occupation(log.Train, claim, enter, SimTime.Max(enter, leave));
        }
    }

    /// <summary>Each train takes the lowest platform that is free when it comes in.</summary>
    private static void NumberPlatforms(IEnumerable<Occupation> rows)
    {
        List<SimTime> freeFrom = [];

        // Of trains that come in at the same moment, one that leaves at once must not take a number from one that stays.
        foreach (Occupation row in rows.OrderBy(row => row.Enter.Microseconds).ThenBy(row => row.Leave.Microseconds))
        {
            int platform = freeFrom.FindIndex(time => time <= row.Enter);
            if (platform < 0)
            {
                platform = freeFrom.Count;
                freeFrom.Add(default);
            }

            freeFrom[platform] = row.Leave;
            row.Track = platform + 1;
        }
    }
}
