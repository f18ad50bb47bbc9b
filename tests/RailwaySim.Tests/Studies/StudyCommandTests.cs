using RailwaySim.Formats.Reports;

namespace RailwaySim.Tests.Studies;

public sealed class StudyCommandTests : IDisposable
{
    internal static readonly string[] Valley =
    [
        Repository.PathOf("examples/valley.network.txt"),
        Repository.PathOf("examples/valley.trains.txt"),
        $"--events={Repository.PathOf("examples/everyday.events.txt")}",
    ];
    private static readonly string[] Study = [.. Valley, "--seed=5", "--monte-carlo=50"];

    private readonly Workspace folder = new();

    // Slow asks first for the single line, and Express a minute later. Holding Slow raises the mean delay, but lowers the cost.
    [Fact]
    public void TwoOrders_AreJudgedByTheDelayWeightedByPriority()
    {
        folder.With("n.txt", "Node A\nNode B\nRail A B 10 60");
        folder.With("t.txt", $"Slow {Day.Unit} A B 10h00 0s\nExpress {Day.Unit} B A 10h01 0s priority=4");
        string[] study = ["n.txt", "t.txt", "--seed=1", "--monte-carlo=2", "--compare-order=first-come,look-ahead"];

        string said = folder.Run(study).ShouldExit(0).Out;

        Assert.Contains("The variant helps: it lowers the delay weighted by priority", said);
        Assert.Matches(@"\nMean delay +\S+ +\S+ +\+", said);
        Assert.Matches(@"\nWeighted delay +\S+ +\S+ +[-−]", said);
    }

    [Fact]
    public void TwoOrders_AreComparedOnTheSameDays()
    {
        string[] files = [Repository.PathOf("examples/valley.network.txt"), Repository.PathOf("examples/valley.timetable.txt")];
        folder.With("late.txt", "Variation departure 10m share=0.3");
        string[] study = [.. files, "--events=late.txt", "--seed=2", "--monte-carlo=12"];
        string MeanDelayUnder(string order) =>
            folder.Run([.. study, $"--order={order}"]).ShouldExit(0).Out.Split("Mean delay ")[1].Split(' ')[0];

        string said = folder.Run([.. study, "--compare-order=timetable,optimal"]).ShouldExit(0).Out;

        Assert.Contains("The base runs under the order timetable, and the variant under optimal.\nThe variant helps", said);
        Assert.Matches($"\nMean delay +{MeanDelayUnder("timetable")} +{MeanDelayUnder("optimal")} ", said);
        Assert.Contains("two of look-ahead", folder.Run([.. study, "--compare-order=optimal"]).ShouldExit(2).Error);
    }

    public void Dispose() => folder.Dispose();

    [Fact]
    public void ThreadsAndShards_GiveTheSameBytes()
    {
        string said = folder.Run([.. Study, "--threads=1", .. Outputs("one")]).ShouldExit(0).Out;
        folder.Run([.. Study, "--threads=7", .. Outputs("many")]).ShouldExit(0);
        WriteShards();
        string merged = folder
            .Run(["merge", "2-of-3.shard", "0-of-3.shard", "1-of-3.shard", .. Outputs("merged")])
            .ShouldExit(0)
            .Out;

        Assert.Contains("Bottlenecks", merged);
        Assert.EndsWith(merged, said);
        Assert.All((string[])["csv", "html", "trains.csv", "places.csv"], kind =>
            Assert.Single(((string[])["one", "many", "merged"]).Select(name => folder.Read($"{name}.{kind}")).Distinct())
        );
    }

    [Fact]
    public void ThePlainSummary_ShowsTravelTimesAndUtilisation_AndWhereTheFullTablesAre()
    {
        Day day = Day.Line("W", "E").Train("Up", "W E 10h00 00h00").And("Variation departure 2m");
        folder.With("net.txt", day.Network).With("trains.txt", day.Trains);

        string said = folder.Run("net.txt", "trains.txt", "--seed=1", "--monte-carlo=30", "--output=all.csv").ShouldExit(0).Out;

        double[] times = [.. Csv.Read(folder.Read("all.csv")).Select(row => row.Number("travel_time"))];
        double mean = times.Average();
        double deviation = Math.Sqrt(times.Sum(time => Math.Pow(time - mean, 2)) / (times.Length - 1));
        string figures = string.Join(" +", new[] { times.Min(), times.Max(), mean, deviation }.Select(Figures.Time));
        Assert.Matches($"Travel times\nTrain +Min +Max +Mean +Std. dev..*\nUp +{figures} ", said);
        Assert.Matches(@"Utilisation.*\n.*\nW–E +1 +[1-9][\d.]+ %", said);
        Assert.Matches("full tables: --train-summary=.*--place-summary=", said);
    }

    [Fact]
    public void TheSeedOfARow_RepeatsThatRunAlone()
    {
        folder.Run([.. Study, "--output=all.csv"]).ShouldExit(0);
        List<CsvRow> day = Csv.Read(folder.Read("all.csv")).FindAll(row => row["run_id"] == "37");

        folder.Run([.. Valley, $"--seed={day[0]["seed"]}", "--no-results", "--output=alone.csv"]).ShouldExit(0);

        Assert.Equal(day.Select(AfterRun), Csv.Read(folder.Read("alone.csv")).Select(AfterRun));
        static string AfterRun(CsvRow row) => row.ToString().Split(',', 2)[1];
    }

    [Fact]
    public void Merge_RefusesMissingDoubledCutAndForeignShards_ByName()
    {
        WriteShards();
        folder.Run([.. Valley, "--seed=6", "--monte-carlo=50", "--shard=1/3", "--output=other.shard"]).ShouldExit(0);
        File.WriteAllBytes(folder.PathOf("cut.shard"), File.ReadAllBytes(folder.PathOf("1-of-3.shard"))[..^40]);
        File.Copy(folder.PathOf("2-of-3.shard"), folder.PathOf("twin.shard"));

        string error = folder
            .Run("merge", "0-of-3.shard", "2-of-3.shard", "twin.shard", "cut.shard", "other.shard", "--output=all.csv")
            .ShouldExit(1)
            .Error;

        Assert.All(
            (string[])
                [
                    "Shard 1/3 is missing",
                    "twice: '2-of-3.shard' and 'twin.shard'",
                    "'cut.shard' is cut",
                    "'other.shard' is foreign",
                ],
            fault => Assert.Contains(fault, error)
        );
        Assert.DoesNotContain("all.csv", folder.Files);
    }

    [Fact]
    public void AVariantThatStallsOrDropsTrains_IsNeverSaidToHelp()
    {
        Day day = Day.Line("A", "B").Train("Up", "A B 10h00 00h01"),
            both = day.Train("Down", "B A 10h01 00h01");
        folder
            .With("n.txt", day.Network)
            .With("both.txt", both.Trains)
            .With("up.txt", day.Trains)
            .With("closed.txt", day.And("TrackMaintenance A B 0 00h00\nRate Weather 2").Network);
        string[] study = ["n.txt", "both.txt", "--monte-carlo=5", "--seed=1"];

        Finished closed = folder.Run([.. study, "--compare=closed.txt,both.txt"]).ShouldExit(3);
        string dropped = folder.Run([.. study, "--compare=n.txt,up.txt"]).ShouldExit(0).Out;

        Assert.Contains("100.0 % of journeys stall", closed.Out);
        Assert.Contains("own Rate and Variation lines are not used", closed.Error);
        Assert.Matches("no difference.*\n.*1 train in both; 1 only in the base", dropped);
    }

    [Fact]
    public void TheSampleShardOfVersionOne_StillMerges()
    {
        folder.Run("merge", Repository.PathOf("tests/samples/v1/0-of-1.shard"), "--output=all.csv").ShouldExit(0);

        Assert.Equal(File.ReadAllText(Repository.PathOf("tests/samples/v1/study.csv")), folder.Read("all.csv"));
    }

    [Fact]
    public void TheReport_NeedsNoOtherFile_AndKeepsNamesAsText()
    {
        Day day = Day.Line("<b>A", "B").Train("<script>x", "<b>A B 10h00 00h01").Train("Back", "B <b>A 10h01 00h01");
        folder
            .With("n.txt", day.Network)
            .With("t.txt", day.Trains)
            .Run("n.txt", "t.txt", "--monte-carlo=9", "--report=r.html")
            .ShouldExit(0);

        Assert.Contains("&lt;script&gt;x", folder.Read("r.html"));
        Assert.DoesNotMatch("<script|<b>A|<link|src=", folder.Read("r.html"));
    }

    private static string[] Outputs(string name) =>
        [
            $"--output={name}.csv",
            $"--report={name}.html",
            $"--train-summary={name}.trains.csv",
            $"--place-summary={name}.places.csv",
        ];

    private void WriteShards() =>
        Assert.All(Enumerable.Range(0, 3), shard => folder.Run([.. Study, $"--shard={shard}/3"]).ShouldExit(0));
}
