using RailwaySim.Formats.Text;
using RailwaySim.Logs;

namespace RailwaySim.Gtfs;

/// <summary>A first, low estimate of capacity, from where the trains would be if each ran alone.</summary>
internal sealed class CapacityEstimate(InferredRailway railway, Logbook alone)
{
    private const double LateSeconds = 150;

    // Trains that overlap by less than this can sort it out at a station, and still be on time.
    private const double SlackSeconds = 120;

    // Some feeds list one train dozens of times over. Such a convoy can only be on time at its destination,
    // so on the way it may be as late as it can make up, within reason.
    private const int ConvoySize = 4;
    private const double ConvoyLateSeconds = 900;

    private readonly HashSet<int> inConvoy = [];

    public static int MostBlocks(Link link) =>
        (int)Math.Clamp(link.Kilometres / link.Mode.ShortestBlockKm, 1, Limits.TracksBlocksOrPlatforms);

    public void Apply()
    {
        IEnumerable<Passage> passages =
            from log in alone.Trains
            from leg in Enumerable.Range(0, log.Route.Legs)
            select new Passage(log, leg, Leaves(log, leg), Reaches(log, leg + 1));
        IEnumerable<IGrouping<int, Passage>> byRail = passages
            .OrderBy(passage => passage.Enter)
            .GroupBy(passage => passage.Log.Route.Rails[passage.Leg].Index);
        foreach (IGrouping<int, Passage> onRail in byRail)
        {
            FitRail(railway.Rails[onRail.Key], onRail);
        }

        IEnumerable<Visit> visits =
            from log in alone.Trains
            from node in Enumerable.Range(0, log.Route.Legs + 1)
            select new Visit(log.Route.Nodes[node].Index, Reaches(log, node), Leaves(log, node));
        foreach (IGrouping<int, Visit> atStation in visits.OrderBy(visit => visit.Enter).GroupBy(visit => visit.Station))
        {
            FitStation(atStation);
        }
    }

    /// <summary>The last moment at which a train may reach a timed stop and not count as late.</summary>
    public double Deadline(int train, int node)
    {
        TrainLog log = alone[train];
        (double due, double earliest) = (log.Train.Itinerary.StopAt(node)!.Arrival!.Value.Seconds, Reaches(log, node));
        return Math.Max(
            earliest + 1,
            inConvoy.Contains(train) && node < log.Route.Legs ? Leaves(log, node) + Leeway(log, node) : due + LateSeconds
        );
    }

    private static double Reaches(TrainLog log, int node) => log.TimeReaching(log.Route.Offsets[node])!.Value.Seconds;

    private static double Leaves(TrainLog log, int node) =>
        log.TimeReaching(Math.Min(log.Route.Offsets[node] + 1, log.Route.Length.Nanometres))!.Value.Seconds;

    /// <summary>How late a train may set off from a node, and still make it up by standing less at later ones.</summary>
    private static double Leeway(TrainLog log, int node)
    {
        int last = log.Route.Legs;
        double leeway = LateSeconds + Math.Max(0, (log.Train.Itinerary.StopAt(last)?.Arrival?.Seconds ?? 0) - Reaches(log, last));
        for (int later = node + 1; later < last && leeway < ConvoyLateSeconds; later++)
        {
            leeway += Leaves(log, later) - Reaches(log, later);
        }

        return Math.Min(leeway, ConvoyLateSeconds);
    }

    private void FitStation(IEnumerable<Visit> visits)
    {
        List<double> leaving = [];
        foreach ((int station, double enter, double leave) in visits)
        {
            leaving.RemoveAll(time => time <= enter);
            leaving.Add(leave);
            railway.Platforms[station] = Math.Clamp(leaving.Count, railway.Platforms[station], Limits.TracksBlocksOrPlatforms);
        }
    }

    private void FitRail(Link link, IEnumerable<Passage> passages)
    {
        double[] clearFrom = [double.MinValue, double.MinValue];
        Queue<Passage>[] recent =
        [
            [],
            [],
        ];
        foreach (Passage passage in passages)
        {
            int way = passage.Log.Route.RunsFromA(passage.Leg) ? 0 : 1;
            link.Tracks = Math.Max(
                link.Tracks,
                Math.Min(passage.Leave, clearFrom[1 - way]) - passage.Enter > SlackSeconds ? 2 : 1
            );
            clearFrom[way] = Math.Max(clearFrom[way], passage.Leave);

            double headway = Math.Max(passage.Enter - (recent[way].LastOrDefault()?.Enter ?? double.MinValue), SlackSeconds);
            link.Blocks = (int)Math.Clamp(Math.Ceiling((passage.Leave - passage.Enter) / headway), link.Blocks, MostBlocks(link));

            recent[way].Enqueue(passage);
            while (recent[way].Peek().Enter < passage.Enter - SlackSeconds)
            {
                recent[way].Dequeue();
            }

            if (recent[way].Count >= ConvoySize)
            {
                FitConvoy(link, recent[way], passage);
            }
        }
    }

    private void FitConvoy(Link link, Queue<Passage> convoy, Passage last)
    {
        inConvoy.UnionWith(convoy.Select(passage => passage.Log.Train.Index));
        link.Blocks = MostBlocks(link);
        double speed = link.LimitKmh / 3.6;
        double rate = link.Mode.Rate;
        double metres = (1000 * link.Kilometres / link.Blocks) + link.Mode.Metres;
        double headway = (metres / speed) + (speed / rate / 2) + 5;
        int abreast = (int)Math.Ceiling((convoy.Count - 1) * headway / Leeway(last.Log, last.Leg));

        // One track belongs to the other direction.
        link.Tracks = Math.Clamp(abreast > 1 ? abreast + 1 : 1, link.Tracks, Limits.TracksBlocksOrPlatforms);
    }

    private sealed record Passage(TrainLog Log, int Leg, double Enter, double Leave);

    private sealed record Visit(int Station, double Enter, double Leave);
}
