using RailwaySim.Engine;
using RailwaySim.Signalling;
using RailwaySim.Track;

namespace RailwaySim.Tests.Laws;

public class BestOrderLaws(ITestOutputHelper output)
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

    [Fact]
    public void OnTinyRailways_TheRuleEndsNearTheBestOrder()
    {
        List<double> later = [];
        RandomDays.ForSeeds(200, seed =>
        {
            Day day = Tiny(new Random(seed));
            Scenario scenario = day.Source.Read();
            later.Add((Makespan(new Simulation(scenario, day.Settings)) / BestMakespan(scenario, day.Settings)) - 1);
        });
        later.Sort();
        output.WriteLine(
            $"Later than the best order: median {later[later.Count / 2]:P1}, mean {later.Average():P1}, 90th percentile {later[later.Count * 9 / 10]:P1}, worst {later[^1]:P1}"
        );

        Assert.InRange(later[later.Count / 2], 0, 0.10);
        Assert.True(later[0] > -0.01, "The search missed an order that the rule found");
        Assert.True(later[^1] > 0.05, "The search never beat the rule, so it cannot be searching");
    }

    /// <summary>From the first departure to the last arrival.</summary>
    private static double Makespan(Simulation run) =>
        run.Run()
            .Trains.Max(train =>
                train.Status == TrainStatus.Arrived ? run.Clock.TimeAt(train.FinishedAt).Seconds : double.PositiveInfinity
            ) - run.Scenario.Itineraries.Min(itinerary => itinerary.Service.Departure.Seconds);

    private static Day Tiny(Random random)
    {
        string[][] rails = [.. Shapes[random.Next(Shapes.Length)].Split(',').Select(rail => rail.Split(' '))];
        string[] nodes = [.. rails.SelectMany(rail => rail).Distinct()];
        string[] kinds = ["junction", "platforms=1", "platforms=2", "platforms=2", "platforms=2 platform_length=400"];
        var day = new Day(
            string.Concat(
                nodes
                    .Select(node => $"Node N{node} {kinds[random.Next(kinds.Length)]}\n")
                    .Concat(
                        rails.Select(rail => $"Rail N{rail[0]} N{rail[1]} {random.Next(4, 16)} 120 blocks={random.Next(1, 3)}\n")
                    )
            ),
            ""
        );
        for (int train = rails.Length > 3 ? 3 : random.Next(3, 5); train > 0; train--)
        {
            // Mostly from end to end, so that the trains do get in each other's way.
            string[] ends = random.Next(3) > 0 ? [nodes[0], nodes[^1]] : [.. nodes];
            random.Shuffle(ends);
            day = day.Train(
                $"T{train}",
                $"N{ends[0]} N{ends[1]} 10h{random.Next(12):D2} 00h01 length={(random.Next(4) == 0 ? 600 : 200)}"
            );
        }

        return day;
    }

    /// <summary>
    /// Tries every sequence of answers to "this train now, or another first?", dropping runs once they are later than the
    /// best.
    /// </summary>
    private static double BestMakespan(Scenario scenario, RunSettings settings)
    {
        (double best, long bestTick) = (double.PositiveInfinity, long.MaxValue);
        List<bool> answers = [];
        do
        {
            var rule = new GivenAnswers(scenario, answers);
            var run = new Simulation(
                scenario,
                settings,
                Strategies.Traffic with
                {
                    Signalling = (network, clock, observer) => new BlockSignalling(network, clock, observer, rule),
                }
            );
            run.RunTo(bestTick);
            if (run.IsOver && Makespan(run) < best)
            {
                (best, bestTick) = (Makespan(run), run.Clock.Now);
            }

            // The next sequence turns the last yes into a no.
            int last = answers.LastIndexOf(true);
            answers = last < 0 ? null : [.. answers[..last], false];
        } while (answers is not null);
        return best;
    }

    /// <summary>Grants or holds back as it is told, says yes where it is not, and cares nothing for deadlock.</summary>
    private sealed class GivenAnswers(Scenario scenario, List<bool> answers) : NoDeadlockRule
    {
        private readonly List<(int Train, Place Place)> entered = [];
        private readonly Dictionary<int, int> heldAtEntries = [];
        private Place[] wanted;
        private int asked;

        public override ReadOnlySpan<Place> Met => wanted;

        public override ReadOnlySpan<Node> Adopt() => wanted.Select(place => place.Node).OfType<Node>().ToArray();

        public override Obstruction? Plan(Authority train, out int refuge)
        {
            (refuge, Route route) = (train.NodeAhead, train.Route);
            wanted =
                train.HasPlatform ? [Place.Of(route.Nodes[refuge])]
                : train.Leg == 0 || route.Nodes[train.Leg].IsJunction
                    ? [Place.Of(route.Rails[train.Leg]), Place.Of(route.Nodes[train.Leg])]
                : [Place.Of(route.Rails[train.Leg])];
            int entries = entered.Count(entry => wanted.Contains(entry.Place));
            if (heldAtEntries.GetValueOrDefault(train.TrainIndex, -1) == entries || (IsWantedByAnother(train) && !NextAnswer()))
            {
                heldAtEntries[train.TrainIndex] = entries;
                return new Obstruction(WaitReason.GivingWay, wanted[0], null);
            }

            heldAtEntries.Remove(train.TrainIndex);
            entered.AddRange(wanted.Select(place => (train.TrainIndex, place)));
            return null;
        }

        private bool NextAnswer()
        {
            if (asked == answers.Count)
            {
                answers.Add(true);
            }

            return answers[asked++];
        }

        private bool IsWantedByAnother(Authority train) =>
            scenario.Itineraries
                .Index()
                .Any(other =>
                    other.Index != train.TrainIndex
                    && wanted.Any(place =>
                        (other.Item.Route.Rails.Contains(place.Rail) || other.Item.Route.Nodes.Contains(place.Node))
                        && !entered.Contains((other.Index, place))
                    )
                );
    }
}
