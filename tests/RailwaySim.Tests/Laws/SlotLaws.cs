using RailwaySim.Formats.Text;
using RailwaySim.Tests.Capacity;
using RailwaySim.Units;
using static System.FormattableString;

namespace RailwaySim.Tests.Laws;

public class SlotLaws(ITestOutputHelper output)
{
    [Fact]
    public void ASlot_OnceAppended_DelaysNoOtherTrain_AndIsKept()
    {
        int tried = 0;
        void Check(Day whole, int seed)
        {
            List<Day> each = [.. RandomTimetables.EachAlone(whole.WithSignalling(seed) with { Timestep = 1, Order = default })];
            Day day = each[0];
            string[] styles = ["", "", " driving=timed", " margin=7"];

            // Each slot joins the timetable, so it stays free of conflicts as it fills.
            foreach (string train in each.Skip(1).Take(4).Select(alone => alone.Trains))
            {
                string wanted = train.Insert(train.IndexOf('\n'), styles[tried++ % styles.Length]);
                string slot = new Analysed(day).SlotsFor(wanted);
                Assert.True(slot is not null, $"No slot for the last train\n{day}{wanted}");
                Day fuller = day with { Trains = day.Trains + slot };
                Run before = day.Run();
                Run after = fuller.Run().ShouldAllArrive();
                string last = slot.Split('\n')[^2].Trim().Split(' ')[2];

                Assert.True(after.Simulation.Trains.All(one => one.Tally.Blockages == 0), $"{after.Table}\n{fuller}");
                Assert.All(before.Simulation.Trains, other =>
                    Assert.True(after.Arrival(other.Name) <= before.Arrival(other.Name), $"{fuller}")
                );
                Assert.True(Math.Abs(Run.At(last) - after.Arrival(after.Simulation.Trains[^1].Name)) <= 15, $"{after.Table}\n{fuller}");
                day = fuller;
            }
        }

        RandomDays.ForSeeds(30, seed => Check(new RandomDays(seed) { IsTight = seed % 2 == 0 }.Next(), seed));
        RandomDays.ForSeeds(5, seed => Check(new RandomPlanDays(seed).Next(), seed));
        output.WriteLine($"{tried} slots");
    }

    //  W -- L -- E      short single track, so that all departures and all waits in the loop can be tried
    [Fact]
    public void OnTinyRailways_NoEarlierSlotExists()
    {
        int waited = 0;
        RandomDays.ForSeeds(10, seed =>
        {
            Day day = Tiny(seed);
            string slot = new Analysed(day).SlotsFor($"New {Day.Unit} W E 10h00 0s length=50\n");
            waited += slot.Contains("Stop L") ? 1 : 0;

            Assert.Equal(EarliestByTrial(day), (day with { Trains = day.Trains + slot }).Run().Arrival("New"));
        });

        Assert.NotEqual(0, waited);
    }

    private static string Time(double seconds) => TimeText.TimeOfDay(SimTime.FromSeconds(Run.At("10h00") + seconds));

    private static Day Tiny(int seed)
    {
        var random = new Random(seed);
        while (true)
        {
            Day day = Day.LineOf(
                    Invariant($"{random.Next(2, 5) / 10.0} 80 blocks={random.Next(1, 3)}"),
                    "W",
                    $"L platforms={Math.Min(2, random.Next(1, 5))}",
                    "E"
                )
                .And($"Signalling {RandomSignalling.Systems[seed % 5]} setup=2s release=1s overlap=20 step=100")
                .Train("One", $"E W {Time(random.Next(40))} {random.Next(2) * 10}s length=50")
                .Train("Two", $"{(random.Next(2) == 0 ? "W E" : "E W")} {Time(random.Next(60, 220))} 0s length=50");
            if (new Analysed(day).Conflicts.Count == 0)
            {
                return day;
            }
        }
    }

    /// <summary>Tries each arrival in turn, without a stop and with each wait in the loop. It asks only for conflicts.</summary>
    private static double EarliestByTrial(Day day)
    {
        Day With(double leaves, string stop) =>
            day with
            {
                Trains = day.Trains + $"New {Day.Unit} W E {Time(leaves)} 0s length=50\n{stop}",
            };
        bool Fits(Day fuller) => new Analysed(fuller).Conflicts.Count == 0;
        double Alone(string stop) =>
            (With(0, stop) with { Trains = With(0, stop).Trains[day.Trains.Length..] }).Run().Arrival("New") - Run.At("10h00");

        int through = (int)Alone("");
        int stopping = (int)Alone("Stop L - -\n");
        int half = (int)Alone($"Stop L - {Time(1000)}\n") - 1000;

        // A departure from which the train cannot even get into the loop needs no second try.
        HashSet<int> hopeless = [];
        for (int arrives = through; ; arrives++)
        {
            if (Fits(With(arrives - through, "")))
            {
                return Run.At("10h00") + arrives;
            }

            foreach (int leaves in Enumerable.Range(0, Math.Max(0, arrives - stopping + 1)).Except(hopeless).ToList())
            {
                List<CsvRow> conflicts = new Analysed(With(leaves, $"Stop L - {Time(arrives - half)}\n")).Conflicts;
                if (conflicts.Count == 0)
                {
                    return Run.At("10h00") + arrives;
                }

                if (conflicts.Exists(row => row.Number("from_s") < Run.At("10h00") + arrives - half - 3))
                {
                    hopeless.Add(leaves);
                }
            }
        }
    }
}
