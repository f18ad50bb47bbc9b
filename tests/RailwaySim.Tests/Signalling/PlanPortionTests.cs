using RailwaySim.Engine;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Tests.Signalling;

/// <summary>Splitting and joining on a track plan. The one platform of Hub is from 100 m to 400 m of its track.</summary>
public class PlanPortionTests
{
    //  West ---\             /--- East
    //           +--- Hub ---+
    //  North --/             \--- South
    private const string Plan = """
        Track west 3000 100
        Track north 3000 100
        Track hub 500 60
        Track east 3000 100
        Track south 3000 100
        Switch w hub.start west.end north.end
        Switch e hub.end east.start south.start
        Platform West 1 west 100 400
        Platform North 1 north 100 400
        Platform Hub 1 hub 100 400
        Platform East 1 east 2600 2900
        Platform South 1 south 2600 2900
        Signal W west 2900 up
        Signal N north 2900 up
        Signal HU hub 450 up
        Signal HD hub 50 down
        Signal E east 100 down
        Signal S south 100 down

        """;

    private static readonly string[] Ends = ["West", "North", "East", "South"];

    [Theory]
    [InlineData("East", "South", "280-400", "200-280")]
    [InlineData("West", "North", "200-320", "320-400")]
    [InlineData("East", "North", "280-400", "200-280")]
    [InlineData("West", "South", "200-320", "320-400")]
    public void SplitPortions_StandWhereTheyStopped_TheFirstAhead(string frontTo, string rearTo, string front, string rear)
    {
        Day day = Split(frontTo, rearTo);

        Run run = day.Run().ShouldAllArrive();

        Assert.Empty(Stabled(day));
        Assert.Equal(["Both 200-400"], AtHub(run, "08h15"));
        Assert.Equal([$"Front {front}", $"Rear {rear}"], AtHub(run, "08h20"));
        Assert.Equal([$"Rear {rear}"], AtHub(run, "08h24"));
    }

    [Theory]
    [InlineData("East")]
    [InlineData("West")]
    public void AJoiningPortion_IsCalledOn_AndStopsShortOfTheOther(string to)
    {
        Day day = Join("North", to);

        Run run = day.Run().ShouldAllArrive();

        Assert.Empty(Stabled(day));
        Assert.Equal(["First 280-400", "Second 200-280"], AtHub(run, "08h15"));
        Assert.Equal(["Both 200-400"], AtHub(run, "08h20"));

        // The platform begins 2,700 m after the train's start.
        long onPlatform = (long)Math.Ceiling(run.Log("Second").TimeReaching(2_700_000_000_000).Value.Seconds);
        Assert.InRange(run.Log("Second").SpeedAt(new Tick(onPlatform)).MetresPerSecond * 3.6, 20, 25.01);
    }

    [Fact]
    public void APortionWithoutLength_JoinsToo()
    {
        Day day = Join("North", "East", second: 0);

        Assert.Equal(["First 280-400"], AtHub(day.Run().ShouldAllArrive(), "08h15"));
        Assert.Empty(Stabled(day));
    }

    [Fact]
    public void PortionsThatAreTooLongTogether_AreStabled() => ShouldStable("Second", Join("North", "East", second: 200));

    [Fact]
    public void APortionThatComesFromTheOtherEnd_IsStabled() => ShouldStable("Second", Join("South", "East"));

    [Fact]
    public void APortionThatStandsInTheWayOfAnEarlierOne_IsStabled() =>
        ShouldStable("Both", Split("East", "South", rearLeaves: "08h15"));

    [Fact]
    public void Control_PortionsThatOverlap_AreCaught()
    {
        string occupancy = Join("North", "East").Run().Occupancy;

        List<string> faults = OccupancyChecker.Check(Plan, occupancy.Replace("Second,hub,up,200,280,", "Second,hub,up,200,281,"));

        Assert.Contains(faults, fault => fault.StartsWith("Shared track", StringComparison.Ordinal));
    }

    [Fact]
    public void WithRandomPortions_AllArriveSafely_AndASavedStateEndsTheSame()
    {
        List<bool> keepsPlatform = [];
        RandomDays.ForSeeds(45, seed =>
        {
            Day day = RandomPortions(seed);
            var loaded = new LiveDay(day);
            for (int turn = 0; turn < 4; turn++)
            {
                loaded.Type("step 400");
                loaded.Load(loaded.State);
            }

            Run run = day.Run().ShouldAllArrive();

            Assert.Empty(LinkChecker.Check(day.Trains, run.Stops));
            Assert.Equal(run.Occupancy, loaded.ToTheEnd().Occupancy);
            keepsPlatform.Add(Stabled(day).Count == 0);
        });

        Assert.InRange(keepsPlatform.Average(keeps => keeps ? 1 : 0), 0.3, 0.9);
    }

    /// <summary>Up to three portions come and go among other trains. The platform may have a detector or a signal.</summary>
    private static Day RandomPortions(int seed)
    {
        var random = new Random(seed);
        string[] extras = ["", "", "Detector hub 250\n", "Detector hub 330\n", "Signal M hub 300 up\n"];
        var day = new Day(Plan + extras[random.Next(extras.Length)] + "Rate SignalFailure 2\n", "")
        {
            Seed = (ulong)seed,
            Order = (Order)(seed % 3),
            RandomEvents = seed % 2 == 0,
        };
        int leaving = random.Next(1, 4);
        int arriving = random.Next(leaving == 1 ? 2 : 1, 4);
        for (int train = 0; train < arriving; train++)
        {
            string from = Ends[random.Next(random.Next(5) == 0 ? 4 : 2)];
            day = day.Train($"In{train}", $"{from} Hub 08h0{random.Next(9)} 0s length={240 / arriving}");
            day = Next(day, [.. Enumerable.Range(0, leaving).Select(next => $"Out{next}")]);
        }

        for (int train = 0; train < leaving; train++)
        {
            string to = Ends[random.Next(4)];
            day = day.Train($"Out{train}", $"Hub {to} 08h{12 + (train * random.Next(4))} 0s length={240 / leaving}");
        }

        return day.Train("Up", $"North South 08h{random.Next(10, 30)} 20s length=100")
            .Train("Down", $"East West 08h0{random.Next(9)} 20s length=100");
    }

    private static Day Split(string frontTo, string rearTo, string rearLeaves = "08h25") =>
        Next(new Day(Plan, "").Train("Both", "West Hub 08h00 0s length=200"), "Front", "Rear")
            .Train("Front", $"Hub {frontTo} 08h20 0s length=120")
            .Train("Rear", $"Hub {rearTo} {rearLeaves} 0s length=80");

    private static Day Join(string secondFrom, string to, int second = 80)
    {
        Day day = Next(new Day(Plan, "").Train("First", "West Hub 08h00 0s length=120"), "Both");
        return Next(day.Train("Second", $"{secondFrom} Hub 08h05 0s length={second}"), "Both")
            .Train("Both", $"Hub {to} 08h20 0s length={120 + second}");
    }

    private static Day Next(Day day, params string[] trains) =>
        day with { Trains = day.Trains + string.Concat(trains.Select(train => $"Next {train}\n")) };

    /// <summary>The trains whose vehicles cannot keep the platform, once for each such link.</summary>
    private static List<string> Stabled(Day day)
    {
        TrafficModel scenario = day.Source.Read();
        DayPlan plan = DayPlan.First(scenario, day.Settings);
        return [.. plan.StabledLinks.Select(link => scenario.Itineraries[link.Vehicle].Service.Name)];
    }

    private static void ShouldStable(string vehicle, Day day)
    {
        day.Run().ShouldAllArrive();
        Assert.Equal([vehicle], Stabled(day));
    }

    private static List<string> AtHub(Run run, string time) =>
        [
            .. Csv.Read(run.Occupancy)
                .Where(row => row.Number("enter_s") <= Run.At(time) && Run.At(time) < row.Number("leave_s"))
                .Where(row => row["track"] == "hub" && row.Number("to_m") > 200 && row.Number("from_m") < 400)
                .Select(row => $"{row["train"]} {row.Number("from_m")}-{row.Number("to_m")}"),
        ];
}
