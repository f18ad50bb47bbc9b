using RailwaySim.Calibration;
using RailwaySim.Calibration.Fitting;
using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Calibration.Records;
using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Calibration;

public class FitTests(ITestOutputHelper output)
{
    private static readonly Day Branch = SimulatedRecord.Branch(trainsEachWay: 24);

    [Fact]
    public void OnASimulatedRecord_TheParametersAreFoundAgain()
    {
        // The track is doubled, because the wait for a crossing would hide much of a long dwell.
        Day fitted = FitTo(
            Branch with
            {
                Network = Branch.Network.Replace("12 120", "12 120 tracks=2 blocks=3"),
            },
            """
            Variation departure 100s
            Variation dwell 50s tail=0.5
            Variation running 6% tail=0.5
            Variation dwell 150s tail=0.5 at=C
            Variation days 20%
            """
        );

        Assert.InRange(MeanDrawn(fitted, draws => draws.ExtraStand(0, 0).Seconds), 80, 120);
        Assert.InRange(MeanDrawn(fitted, draws => draws.ExtraStand(0, 1).Seconds), 40, 60);
        Assert.InRange(MeanDrawn(fitted, draws => draws.ExtraStand(0, 2).Seconds), 125, 175);
        Assert.InRange(MeanDrawn(fitted, draws => draws.SlowRunningTo(0, 4)), 0.045, 0.075);
        Assert.InRange(fitted.Source.Read().Events.Variations.Single(line => line.Varied == Varied.Days).Size, 0.12, 0.3);
    }

    [Fact]
    public void KnockOnDelay_IsNotTakenForPrimary()
    {
        // Only the trains from A are ever disturbed, and only at their start. All that the others lose is knock-on delay.
        const string Truth = "Variation departure 5m kind=FromA\n";
        const int FromE = 11;
        double recorded = MeanDelayOfTrainsFromE(Truth + SimulatedRecord.NoRates, firstSeed: 100);

        Day fitted = FitTo(Branch, Truth);

        double ownDraws = MeanDrawn(fitted, draws =>
            Enumerable
                .Range(0, 4)
                .Sum(node => draws.ExtraStand(FromE, node).Seconds + (400 * draws.SlowRunningTo(FromE, node + 1)))
        );
        double forecast = MeanDelayOfTrainsFromE(fitted.Network[Branch.Network.Length..], firstSeed: 200);
        output.WriteLine(
            $"Trains from E lose {recorded:F0} s in the record and {forecast:F0} s in the forecast, {ownDraws:F0} s drawn"
        );
        Assert.InRange(recorded, 60, 600);
        Assert.InRange(ownDraws, 0, 0.15 * recorded);
        Assert.InRange(forecast, 0.75 * recorded, 1.25 * recorded);
        Assert.InRange(MeanDrawn(fitted, draws => draws.ExtraStand(10, 0).Seconds), 240, 360);
    }

    [Fact]
    public void WithTheSimulatedKnockOn_TheSumOfATrialGivesTheSimulatedDelays()
    {
        (DaySimulator simulator, RecordedDelays recorded) = Read(
            Branch,
            "Variation departure 3m\nVariation running 20%\nVariation dwell 80s",
            days: 2
        );
        var model = new DelayModel(simulator.Points, recorded);
        var days = new TrialDays(simulator, [5]);
        SimulatedDay simulated = simulator.Simulate(EventsText.Lines(model), days.Seeds)[0];
        days.TakeKnockOn(0, simulated);
        double[] factor = [TrainDraws.FactorOfADay(model.SpreadOfDays.Value, days.Badness[0])];

        Assert.Contains(simulated.KnockOn, seconds => seconds > 60);
        Assert.All(simulator.Points.Destinations.Index(), each =>
        {
            float tried = new TrainTrial(simulator.Points, model, days, each.Index, factor).DelaysAt(each.Item)[0];

            // The file has its figures to two digits.
            Assert.Equal(simulated.Delays[each.Item], tried, 15 + (0.06 * Math.Abs(simulated.Primary[each.Item])));
        });
    }

    [Fact]
    public void ATrainAlone_HasNoKnockOnDelay_WhateverIsDrawn()
    {
        Day alone = Branch with
        {
            Trains = string.Join('\n', Branch.Trains.Split('\n').Take(5)).Replace("kind=", "driving=timed kind="),
        };
        var simulator = new DaySimulator(alone.Source.Read());

        SimulatedDay[] days = simulator.Simulate(
            "Variation departure 1m\nVariation running 30% share=0.5\nVariation incident 3m share=0.2\n"
                + SimulatedRecord.NoRates,
            [1, 2, 3, 4, 5, 6, 7, 8]
        );

        Assert.Contains(days, day => day.Delays[^1] > 120);
        Assert.All(days.SelectMany(day => day.KnockOn), seconds => Assert.InRange(seconds, -2, 2));
    }

    private static (DaySimulator Simulator, RecordedDelays Recorded) Read(Day railway, string truth, int days)
    {
        string record = SimulatedRecord.Of(
            SimulatedRecord.Days(railway, $"{truth}\n{SimulatedRecord.NoRates}", days, firstSeed: 100)
        );
        var simulator = new DaySimulator(railway.Source.Read());
        return (simulator, new RecordedDelays(RecordReader.Read(new SourceText("record.csv", record), simulator.Points).Days));
    }

    private static double MeanDrawn(Day day, Func<TrainDraws, double> draw)
    {
        TrafficModel scenario = day.Source.Read();
        return Enumerable
            .Range(0, 2000)
            .Average(seed => draw(TrainDraws.OfRun(scenario.Events, scenario.Network, scenario.Itineraries, (ulong)seed)));
    }

    private static double MeanDelayOfTrainsFromE(string events, int firstSeed) =>
        SimulatedRecord
            .Days(Branch, events, 20, firstSeed)
            .SelectMany(run => run.Outcomes)
            .Where(outcome => outcome.Train.Name[0] == 'E')
            .Average(outcome => Math.Max(0, outcome.Delay.Value.Seconds));

    private Day FitTo(Day railway, string truth)
    {
        (DaySimulator simulator, RecordedDelays recorded) = Read(railway, truth, days: 20);
        string events = EventsText.Lines(Fit.Run(simulator, recorded, new Chance(1)));
        output.WriteLine(string.Join('\n', events.Split('\n').Where(line => line.StartsWith('V'))));
        return railway.And(events);
    }
}
