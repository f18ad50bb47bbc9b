using RailwaySim.Api;
using RailwaySim.Formats.Text;
using RailwaySim.Units;
using static RailwaySim.Tests.Library.LibraryDays;

namespace RailwaySim.Tests.Library;

public class SimulationTests
{
    private static readonly StockSpec Unit = new(Mass.FromTonnes(400), Force.FromKilonewtons(240), Force.FromKilonewtons(280), 0);

    //  W ------ L ------ E      single track, two platforms at L
    private static readonly Day Crossing = Day.Line("W", "L platforms=2", "E")
        .Train("East", "W E 10h00 1m")
        .Train("West", "E W 10h03 1m");

    [Fact]
    public void HoweverADayIsCutIntoSteps_ItIsTheDayOfTheEngine() => RandomDays.ForSeeds(60, seed =>
        {
            Day day = new RandomDays(seed).Next();
            Simulation simulation = day.Simulate();
            var random = new Random(seed);
            simulation.RunUntil(ClockTime.At(9, 50), Token);
            while (simulation.Step())
            {
                simulation.RunUntil(simulation.Now + TimeSpan.FromSeconds(random.Next(300)), Token);
            }

            Assert.Equal(day.Run().Trace, Run.Written(simulation.Finish().WriteTrace));
        });

    [Fact]
    public void TheEventsOfARun_AreWhatItsResultSays_AndComeInTheirOwnTick() => RandomDays.ForSeeds(80, seed =>
        {
            Day day = seed % 10 == 0 ? new RandomPlanDays(seed).Next() : new RandomDays(seed) { IsTight = true }.Next();
            Simulation simulation = day.Simulate();
            List<string> heard = [];
            void Hear(string what, ClockTime? time)
            {
                heard.Add($"{what} {time?.SinceMidnight}");
                Assert.True(
                    simulation.Now - time == TimeSpan.FromSeconds(day.Timestep),
                    $"{what} {time}, heard at {simulation.Now}\n{day}"
                );
            }

            simulation.Departed += (_, stop) => Hear($"{stop.Train} leaves {stop.Node}", stop.Departure);
            simulation.Arrived += (_, stop) => Hear($"{stop.Train} reaches {stop.Node}", stop.Arrival);
            simulation.WaitBegan += (_, wait) => Hear($"{wait} from", wait.Start);
            simulation.WaitEnded += (_, wait) => Hear($"{wait} until", wait.End);
            simulation.Struck += (_, strike) => Hear($"{strike.Train} meets {strike.Incident}", strike.Time);
            simulation.Finished += (_, train) => Hear($"{train} ends", train.Arrival);

            Assert.Equal(simulation.Finish().Trains.SelectMany(StoryOf).Order(), heard.Order());
        });

    [Fact]
    public void ATrain_HasItsTimes_ItsWaits_AndTheirCauses()
    {
        RunResult result = Crossing.And("SignalFailure E 5m 10h00 10h04").Simulate(TrainOrder.Timetable).Finish();

        TrainRun east = result.Trains["East"];
        CsvRow row = Csv.Read(Run.Written(result.WriteStatistics))[0];
        Assert.Equal(row.Number("arrival"), east.Arrival.Value.SinceMidnight.TotalSeconds);
        Assert.Equal(row.Number("delay"), east.Delay.Value.TotalSeconds);
        Assert.Equal(["W", "L", "E"], east.Stops.Select(stop => stop.Node));
        Assert.Equal(Length.FromKilometres(20), east.Distance);
        Assert.Equal(east.Waited.Ticks, east.Waits.Sum(wait => wait.Duration.Value.Ticks));
        Assert.Equal(
            (WaitCause.OncomingTrain, "L–E", "West"),
            (east.Waits[^1].Cause, east.Waits[^1].Place, east.Waits[^1].Other.Name)
        );
        Incident failure = Assert.Single(result.Trains["West"].Incidents).Incident;
        Assert.Equal((IncidentKind.SignalFailure, ClockTime.At(10, 4), false), (failure.Kind, failure.End, failure.IsRandom));
        Assert.Throws<KeyNotFoundException>(() => result.Trains["North"]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Changes_TakeEffect_AndNeverReachTheScenario(bool keepsHistory)
    {
        Scenario scenario = Crossing.ToScenario();
        var simulation = new Simulation(scenario, new RunOptions { KeepsHistory = keepsHistory });
        simulation.RunUntil(ClockTime.At(10, 2), Token);
        Assert.Equal(120, simulation.Trains["East"].Speed.KilometresPerHour, tolerance: 0.01);

        simulation.RemoveTrain(simulation.Trains["West"]);
        simulation.SetSpeedLimit("L", "E", Speed.FromKilometresPerHour(60));
        simulation.AddEvent(EventSpec.Closure("W", "L", ClockTime.At(10, 30), ClockTime.At(12, 0)));
        TrainRun extra = simulation.AddTrain(new TrainSpec("Extra", Unit, "E", "W", ClockTime.At(11, 0)).CallingAt("L"));
        RunResult result = simulation.Finish();

        Assert.Equal(JourneyStatus.Removed, result.Trains["West"].Status);
        Assert.InRange(result.Trains["East"].Delay.Value.TotalMinutes, 4, 5);
        Assert.InRange(extra.Arrival.Value, ClockTime.At(12, 5), ClockTime.At(12, 7));
        Assert.Equal(Crossing.Simulate().Finish().InFull(), new Simulation(scenario).Finish().InFull());
    }

    [Fact]
    public void ARefusedChange_ChangesNothing_AndAResultEndsAllChanges()
    {
        Simulation simulation = Crossing.Simulate();
        simulation.RunUntil(ClockTime.At(10, 2), Token);

        Assert.Throws<InputException>(() => simulation.AddTrain(new TrainSpec("Past", Unit, "W", "E", ClockTime.At(9, 0))));
        Assert.Throws<InputException>(() => simulation.AddTrain(new TrainSpec("Lost", Unit, "W", "X", simulation.Now)));
        Assert.Throws<InputException>(() => simulation.SetSpeedLimit("W", "L", Speed.FromKilometresPerHour(-1)));
        Assert.Throws<InputException>(() => simulation.AddEvent(EventSpec.Hazard("Door", "L", 1, TimeSpan.FromMinutes(1))));
        Assert.Throws<ArgumentException>(() => simulation.RemoveTrain(Crossing.Simulate().Trains[0]));
        Assert.False(simulation.CancelConnections(simulation.Trains["West"]));

        Assert.Equal(Crossing.Simulate().Finish().InFull(), simulation.Finish().InFull());
        Assert.Throws<InvalidOperationException>(() => simulation.SetSpeedLimit("W", "L", Speed.FromKilometresPerHour(50)));
    }

    [Fact]
    public void ARefusedChange_QuotesNoCommandOrFlag()
    {
        Simulation simulation = Crossing.Simulate();
        Speed slow = Speed.FromKilometresPerHour(40);
        static string Refusal(Action change) => Assert.Throws<InputException>(change).Message;

        Assert.StartsWith("Error: Node 'X' not found\n", Refusal(() => simulation.SetSpeedLimit("W", "X", slow)));
        Assert.Equal("Error: No rail joins 'W' and 'E'\n", Refusal(() => simulation.SetSpeedLimit("W", "E", slow)));
        Assert.Equal(
            "Error: The limit must be positive and finite, got 0 km/h\n",
            Refusal(() => simulation.SetSpeedLimit("W", "L", default))
        );
        Assert.DoesNotContain("Content", Refusal(() => simulation.AddEvent(EventSpec.Closure("W", "X", simulation.Now))));
        Assert.Equal(
            "Error: A random event needs a run with a seed, of a scenario whose random events are on\n",
            Refusal(() => simulation.AddEvent(EventSpec.Hazard("Door", "L", 1, TimeSpan.FromMinutes(1))))
        );
    }

    [Fact]
    public void AHandler_MayChangeTheRunButNotRunIt_AndHearsNothingOfThePast()
    {
        EventSpec failure = EventSpec.SignalFailure(
            "Millbrook",
            TimeSpan.FromMinutes(7),
            ClockTime.At(16, 0),
            ClockTime.At(16, 10)
        );
        var simulation = new Simulation(Example("valley.network", "valley.timetable").WithEvents(failure));
        simulation.RunUntil(ClockTime.At(16, 15), Token);
        simulation.Departed += (_, stop) => Assert.True(stop.Departure >= ClockTime.At(16, 15));
        simulation.WaitBegan += (_, wait) =>
        {
            Assert.Throws<InvalidOperationException>(() => simulation.Step());
            if (wait.Cause == WaitCause.Connection)
            {
                Assert.True(simulation.CancelConnections(wait.Train, wait.Other));
            }
        };

        Assert.Equal(1, simulation.Finish().Trains["Hill1"].MissedConnections);
    }

    [Fact]
    public void WhenAHandlerThrows_NoOtherEventIsLost()
    {
        Simulation simulation = Crossing.And("SignalFailure E 5m 08h00 08h01").Simulate();
        List<string> heard = [];
        simulation.IncidentBegan += (_, incident) => heard.Add(incident.Title);
        simulation.Arrived += (_, stop) => throw new TimeoutException();
        simulation.Finished += (_, train) => heard.Add(train.Name);

        int failures = Enumerable.Range(0, 9).Count(_ => Record.Exception(simulation.Finish) is TimeoutException);

        Assert.Equal(4, failures);
        Assert.Equal(["East", "Signal failure at E", "West"], heard.Order());
    }

    [Fact]
    public void ACancelledRun_CanGoOnOrBeStopped()
    {
        using var source = new CancellationTokenSource();
        Simulation simulation = Crossing.Simulate();
        Simulation stopped = Crossing.Simulate();
        var progress = new Reports();
        simulation.Departed += (_, _) => source.Cancel();
        stopped.RunUntil(ClockTime.At(10, 5), Token);

        Assert.Throws<OperationCanceledException>(() => simulation.RunToEnd(progress, source.Token));

        simulation.RunToEnd(progress, Token).ShouldAllArrive(Crossing);
        progress.ShouldRiseToOne();
        Assert.True(stopped.Stop().WasStopped);
        Assert.All(stopped.Trains, train => Assert.Equal(JourneyStatus.Removed, train.Status));
    }

    [Fact]
    public void ATrainStallsOnlyWhenTheDayIsRunToItsEnd()
    {
        Simulation simulation = Crossing.And("TrackMaintenance L E 0 06h00").Simulate();

        simulation.RunUntil(ClockTime.At(30, 0), Token);

        Assert.False(simulation.IsOver);
        Assert.Contains("2 trains stalled", Assert.Single(simulation.Finish().Warnings));
        Assert.Equal("waits for ever for L–E, which is closed", simulation.Trains[0].WhyStalled);
    }

    [Fact]
    public void WithoutAHistory_WhatNeedsOneIsRefused()
    {
        var simulation = new Simulation(Crossing.ToScenario(), new RunOptions { KeepsHistory = false });
        var watched = new Simulation(Crossing.ToScenario(), new RunOptions { KeepsHistory = false });
        watched.Finished += (_, _) => { };

        Assert.Throws<InvalidOperationException>(() => simulation.Finish().Trains[0].Stops);
        Assert.Throws<InvalidOperationException>(watched.Finish);
    }

    [Fact]
    public void OneScenario_ServesManyThreads()
    {
        Scenario scenario = Example("junction.network", "junction.trains");
        string RunOnce(int _) => new Simulation(scenario, new RunOptions { Seed = 5 }).RunToEnd().InFull();

        Assert.Single(Enumerable.Range(0, 4).AsParallel().WithDegreeOfParallelism(4).Select(RunOnce).Distinct());
    }

    private static IEnumerable<string> StoryOf(TrainRun train)
    {
        List<TrainStop> stands = [.. train.Stops.Where(stop => !stop.IsPass)];
        return
        [
            .. stands.SkipLast(1).Select(stop => $"{train} leaves {stop.Node} {stop.Departure?.SinceMidnight}"),
            .. stands.Skip(1).Select(stop => $"{train} reaches {stop.Node} {stop.Arrival?.SinceMidnight}"),
            .. train.Waits.Select(wait => $"{wait} from {wait.Start.SinceMidnight}"),
            .. train.Waits.Select(wait => $"{wait} until {wait.End?.SinceMidnight}"),
            .. train.Incidents.Select(strike => $"{train} meets {strike.Incident} {strike.Time.SinceMidnight}"),
            $"{train} ends {train.Arrival?.SinceMidnight}",
        ];
    }
}
