using RailwaySim.Studies;
using RailwaySim.Studies.Reports;
using Day = RailwaySim.Tests.Support.Day;

namespace RailwaySim.Tests.Studies;

/// <summary>What a study says of vehicles and connections. A train takes 352 s from rest to rest over one rail.</summary>
public sealed class LinkStudyTests : IDisposable
{
    // Out is due at B at 10h05:52, and a signal failure at A makes it ten minutes late.
    private static readonly Day LateOut = Day.LineOf("10 120 tracks=2", "A", "B", "C")
        .And("SignalFailure A 10m 09h59 10h01")
        .Train("Out", "A B 10h00 00h00");

    private static readonly string[] Timetable =
    [
        Repository.PathOf("examples/valley.network.txt"),
        Repository.PathOf("examples/valley.timetable.txt"),
    ];

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void ALateVehicle_IsBlamedForTheDelayOfItsNextTrain_AndNoPlaceIs()
    {
        Findings findings = Conduct(Under(LateOut, "Next Back turn=4m").Train("Back", "B A 10h12 00h00"));

        Totals back = findings.Trains[1].Totals;
        Assert.Equal(600 + 352 + 240 - 720, back.KnockOnFromVehicles, 2.0);
        Assert.Equal(back.Lateness, back.KnockOnFromVehicles, 0.001);
        Assert.Equal(0, back.KnockOnFromTrack + back.KnockOnFromConnections + back.Direct, 0.001);
        Assert.Empty(findings.Bottlenecks());
        Assert.Matches(@"^Out Back B 6m0\ds 4m 100.0 % (7m5\ds) \1$", OnlyRow(new LinkDigest(findings).ShortTurnarounds(5)));
    }

    [Fact]
    public void ATurnaroundWithTimeToSpare_IsNotNamed()
    {
        Findings findings = Conduct(Under(LateOut, "Next Back turn=4m").Train("Back", "B A 10h21 00h00"));

        Assert.Empty(new LinkDigest(findings).ShortTurnarounds(5).Rows);
        Assert.Equal(0, findings.Totals.KnockOn);
    }

    [Fact]
    public void OfJoiningPortions_TheOneThatIsReadyLastIsNamed()
    {
        Day day = Under((LateOut with { Trains = "" }).Train("Early", "C B 10h07 00h00"), "Next Both");
        day = Under(day.Train("Out", "A B 10h00 00h00"), "Next Both").Train("Both", "B C 10h10 00h00");

        Assert.StartsWith("Out Both B ", OnlyRow(new LinkDigest(Conduct(day)).ShortTurnarounds(5)));
    }

    [Theory]
    [InlineData("10m", 600 + 352 + 120 - 600, 0)]
    [InlineData("3m", 180, 1)]
    public void AConnection_CostsWhatTheTrainHolds_AndIsMissedIfItGivesUp(string wait, double held, int missed)
    {
        Findings findings = Conduct(Under(LateOut.Train("On", "B C 10h10 00h00"), $"Connection Out B 2m wait={wait}"));

        Totals on = findings.Trains[1].Totals;
        Assert.Equal(held, on.KnockOnFromConnections, 2.0);
        Assert.Equal(0, on.KnockOnFromTrack + on.KnockOnFromVehicles, 0.001);
        Assert.Equal(missed, on.MissedConnections);
        Assert.Contains(Headlines.Of(findings), line =>
            line.StartsWith($"Missed connections: {3 * missed} of 3 ", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(600, 600, 300, 100)]
    [InlineData(300, 600, 150, 50)]
    [InlineData(900, 600, 300, 100)]
    [InlineData(0, 600, 0, 0)]
    public void KnockOnDelay_IsSharedByTheWaits_UpToTheirLengths(long knockOn, long waited, long vehicle, long connection)
    {
        LinkDay shared = (default(LinkDay) with { VehicleWait = 300, ConnectionWait = 100 }).Sharing(knockOn, waited);

        Assert.Equal((vehicle, connection), (shared.VehicleDelay, shared.ConnectionDelay));
    }

    [Fact]
    public void AVehicleThatNeverComes_PassesOnNoDelay()
    {
        Day day = Under(LateOut.And("TrackMaintenance A B 0 00h00"), "Next On").Train("On", "B C 10h12 00h00");

        Findings findings = Conduct(day);

        Assert.Equal(6, findings.Stalls);
        Assert.Empty(new LinkDigest(findings).ShortTurnarounds(5).Rows);
    }

    [Fact]
    public void AStudy_WarnsOfStabledVehicles_AsASingleRunDoes()
    {
        // Each of two vehicles waits at a station of one platform, and is to go through the other's.
        Day day = Day.Line("A", "P platforms=1", "Q platforms=1", "B");
        day = Under(day.Train("In1", "A P 08h00 00h00"), "Next East").Train("East", "P B 08h30 00h00");
        day = Under(day.Train("In2", "B Q 08h00 00h00"), "Next West").Train("West", "Q A 08h30 00h00");
        here.With("n.txt", day.Network).With("t.txt", day.Trains);

        string single = here.Run("n.txt", "t.txt", "--no-random-events", "--no-results").ShouldExit(0).Error;
        string study = here.Run("n.txt", "t.txt", "--no-random-events", "--monte-carlo=2").ShouldExit(0).Error;

        Assert.Contains("will be stabled", single);
        Assert.Equal(single, study);
    }

    [Fact]
    public void ThreadsAndShards_GiveTheSameBytes_WithLinks()
    {
        string events = $"--events={Repository.PathOf("examples/everyday.events.txt")}";
        string[] study = [.. Timetable, events, "--seed=5", "--monte-carlo=40"];
        string said = here.Run([.. study, "--threads=1", "--train-summary=one.csv", "--report=one.html"]).ShouldExit(0).Out;
        here.Run([.. study, "--threads=5", "--shard=0/2"]).ShouldExit(0);
        here.Run([.. study, "--threads=3", "--shard=1/2"]).ShouldExit(0);

        Finished merged = here.Run("merge", "1-of-2.shard", "0-of-2.shard", "--train-summary=all.csv", "--report=all.html");

        Assert.EndsWith(merged.ShouldExit(0).Out, said);
        Assert.Matches("too short\n.*\nHill. +Hill. +Lakeside", said);
        Assert.Equal(here.Read("one.html"), here.Read("all.html"));
        Assert.Equal(here.Read("one.csv"), here.Read("all.csv"));
        Assert.All(Csv.Read(here.Read("all.csv")), row =>
            Assert.Equal(
                row.Number("knock_on_delay"),
                row.Number("knock_on_track") + row.Number("knock_on_vehicle") + row.Number("knock_on_connection"),
                0.001
            )
        );
    }

    [Fact]
    public void TheSampleShardOfVersionTwo_StillMerges()
    {
        here.Run("merge", Repository.PathOf("tests/samples/v2/0-of-1.shard"), "--train-summary=trains.csv").ShouldExit(0);

        Assert.Equal(File.ReadAllText(Repository.PathOf("tests/samples/v2/train-summary.csv")), here.Read("trains.csv"));
        Assert.All(["knock_on_vehicle", "knock_on_connection", "missed_connections"], column =>
            Assert.Contains(Csv.Read(here.Read("trains.csv")), row => row.Number(column) > 0)
        );
    }

    [Fact]
    public void TheValleyTimetable_RunsToTime_WhenNothingGoesWrong()
    {
        Run run = new Day(File.ReadAllText(Timetable[0]), File.ReadAllText(Timetable[1])).Run().ShouldAllArrive();

        Assert.All(Csv.Read(run.Stops).Where(row => row["arrival_delay"] != ""), row =>
            Assert.InRange(row.Number("arrival_delay"), -15, 15)
        );
        Assert.All(run.Outcomes, outcome => Assert.Equal(0, outcome.Waited.Seconds));
    }

    private static Day Under(Day day, string line) => day with { Trains = $"{day.Trains}{line}\n" };

    private static string OnlyRow(Listing listing) => string.Join(' ', Assert.Single(listing.Rows));

    private static Findings Conduct(Day day)
    {
        var study = new StudyRunner(day.Source, null, day.Settings, 3);
        var findings = new Findings(study.Outline);
        Enumerable.Range(0, 3).ToList().ForEach(run => findings.Add(study.Simulate(run)));
        return findings;
    }
}
