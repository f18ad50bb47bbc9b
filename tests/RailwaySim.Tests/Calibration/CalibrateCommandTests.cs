namespace RailwaySim.Tests.Calibration;

public sealed class CalibrateCommandTests : IDisposable
{
    private static readonly string[] Calibrate = ["calibrate", "n.txt", "t.txt", "r.csv", "--seed=3"];

    private readonly Workspace here = new();

    [Fact]
    public void OneSeed_GivesOneFile_UnderWhichAStudyReproducesTheRecord()
    {
        Day branch = SimulatedRecord.Branch(trainsEachWay: 10);
        List<Run> days =
        [
            .. SimulatedRecord.Days(branch, "Variation departure 3m\n" + SimulatedRecord.NoRates, 12, firstSeed: 1),
        ];
        string Marked(string text) => text.Replace(" C", " <C>").Replace(",C,", ",<C>,");
        here.With("n.txt", Marked(branch.Network))
            .With("t.txt", Marked(branch.Trains))
            .With("r.csv", Marked(SimulatedRecord.Of(days)));

        string said = here.Run([.. Calibrate, "--output=one.txt", "--report=r.html"]).ShouldExit(0).Out;
        here.Environment["DOTNET_PROCESSOR_COUNT"] = "1";
        here.Run([.. Calibrate, "--output=two.txt"]).ShouldExit(0);
        here.Run("n.txt", "t.txt", "--events=one.txt", "--monte-carlo=200", "--seed=9", "--output=study.csv").ShouldExit(0);

        double recorded = days.SelectMany(day => day.Outcomes).Average(outcome => outcome.Delay.Value.Seconds <= 180 ? 100 : 0);
        double forecast = Csv.Read(here.Read("study.csv")).Average(row => row.Number("delay") <= 180 ? 100 : 0);
        Assert.Equal(here.Read("one.txt"), here.Read("two.txt"));
        Assert.InRange(recorded, 30, 85);
        Assert.Equal(recorded, forecast, tolerance: 6);
        Assert.Contains("Cross-validated", said);
        Assert.Matches($@"\nAll +240 +{Math.Round(recorded, 1, MidpointRounding.AwayFromZero):F1} / ", said);
        Assert.Contains("&lt;C&gt;", here.Read("r.html"));
        Assert.DoesNotContain("<C>", here.Read("r.html"));
        Assert.DoesNotContain("NaN", here.Read("r.html"));
    }

    [Fact]
    public void ARecordOfOneDeparture_IsFitted_AndSaysThatItIsNotCrossValidated()
    {
        Day branch = SimulatedRecord.Branch(trainsEachWay: 1);
        here.With("n.txt", branch.Network)
            .With("t.txt", branch.Trains)
            .With("r.csv", "date;train;stop;departure\n1.3.2027;A0;A;6:02\n");

        string said = here.Run([.. Calibrate, "--output=e.txt", "--report=r.html"]).ShouldExit(0).Out;

        Assert.Contains("Not cross-validated", said);
        Assert.DoesNotContain("NaN", said + here.Read("e.txt") + here.Read("r.html"));
        Assert.Contains("--output=EVENTS is needed", here.Run(Calibrate).ShouldExit(2).Error);
    }

    public void Dispose() => here.Dispose();
}
