using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Paths;
using RailwaySim.Signalling;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>Railways of three to five nodes with three or four trains, on which every order can be tried.</summary>
internal static class TinyRailways
{
    private static readonly string[] Shapes =
    [
        "0 1,1 2",
        "0 1,1 2,2 3",
        "0 1,1 2,2 3",
        "0 1,1 2,1 3",
        "0 1,1 2,2 0",
        "0 1,1 2,2 3,3 4",
    ];

    public static Day Next(Random random)
    {
        string[][] rails = [.. Shapes[random.Next(Shapes.Length)].Split(',').Select(rail => rail.Split(' '))];
        string[] nodes = [.. rails.SelectMany(rail => rail).Distinct()];
        string[] kinds = ["junction", "platforms=1", "platforms=2", "platforms=2", "platforms=2 platform_length=400"];
        IEnumerable<string> lines = nodes
            .Select(node => $"Node N{node} {kinds[random.Next(kinds.Length)]}\n")
            .Concat(rails.Select(rail => $"Rail N{rail[0]} N{rail[1]} {random.Next(4, 16)} 120 blocks={random.Next(1, 3)}\n"));
        var day = new Day(string.Concat(lines), "");
        for (int train = rails.Length > 3 ? 3 : random.Next(3, 5); train > 0; train--)
        {
            // Mostly from end to end, so that the trains do get in each other's way.
            string[] ends = random.Next(3) > 0 ? [nodes[0], nodes[^1]] : [.. nodes];
            random.Shuffle(ends);
            string options = $"length={(random.Next(4) == 0 ? 600 : 200)} priority={(random.Next(4) == 0 ? 2 : 0)}";
            day = day.Train($"T{train}", $"N{ends[0]} N{ends[1]} 10h{random.Next(12):D2} 00h01 {options}");
        }

        return day;
    }

    /// <summary>The weighted lateness so far. A train that has not arrived counts as arriving now, so this only grows.</summary>
    public static double CostOf(TrafficRun run, SimTime[] due) =>
        run.Trains.Sum(train =>
        {
            int priority = train.Itinerary.Service.Priority;
            double late = (run.Clock.TimeAt(Tick.Min(train.FinishedAt, run.Clock.Now)) - due[train.Index]).Seconds;
            return train.Status == TrainStatus.Stalled
                ? double.PositiveInfinity
                : Math.Max(0, late) * (priority >= 0 ? 1 + priority : 1.0 / (1 - priority));
        });

    /// <summary>
    /// Tries every sequence of answers to "this train now, or another first?", and drops a run once it costs more than the best.
    /// </summary>
    public static double LeastCost(Day day)
    {
        TrafficModel scenario = day.Source.Read();
        SimTime[] due = Outcome.DueArrivals(scenario, day.Settings.Timestep);
        DayPlan unplanned = DayPlan.None(scenario);
        double least = double.PositiveInfinity;
        List<bool> answers = [];
        while (answers is not null)
        {
            List<bool> given = answers;
            var run = new TrafficRun(
                scenario,
                day.Settings,
                unplanned,
                FreeTrackSignaller.With(context => new GivenAnswers(context, given))
            );
            while (!run.IsOver && CostOf(run, due) < least)
            {
                run.RunTo(Tick.Never, mostTicks: 8);
            }

            least = Math.Min(least, CostOf(run, due));

            // The next sequence turns the last yes into a no.
            int last = answers.LastIndexOf(true);
            answers = last < 0 ? null : [.. answers[..last], false];
        }

        return least;
    }

    /// <summary>Grants or holds back as it is told, says yes where it is not, and cares nothing for deadlock.</summary>
    private sealed class GivenAnswers(SignallerContext context, List<bool> answers) : FreeTrackSignaller(context)
    {
        // For a train that was told to wait, how often others still needed its next step's resources then.
        private readonly Dictionary<int, int> heldWhileNeeded = [];
        private int asked;

        protected override bool MayGo(Authority train)
        {
            ResourceId[] wanted =
            [
                .. train.Path.HoldsOf(train.Granted).ToArray().Select(hold => hold.Resource).Where(id => id.Exists),
            ];
            int needed = Context
                .Trains.Where(other => other != train)
                .Sum(other => other.Path.Holds.Count(hold => hold.Step >= other.Granted && wanted.Contains(hold.Resource)));
            bool isHeld = heldWhileNeeded.GetValueOrDefault(train.TrainIndex, -1) == needed || (needed > 0 && !NextAnswer());
            heldWhileNeeded[train.TrainIndex] = isHeld ? needed : -1;
            return !isHeld;
        }

        private bool NextAnswer()
        {
            if (asked == answers.Count)
            {
                answers.Add(true);
            }

            return answers[asked++];
        }
    }
}
