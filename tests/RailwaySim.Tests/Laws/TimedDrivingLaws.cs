using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Planning;
using RailwaySim.Signalling.Rules;
using RailwaySim.Units;

namespace RailwaySim.Tests.Laws;

public class TimedDrivingLaws
{
    [Fact]
    public void ATimedTrainAlone_IsWithin15Seconds_AtEveryTimedPoint() => RandomDays.ForSeeds(72, seed =>
        {
            foreach (Day day in TimedTrainsAlone(seed))
            {
                Run run = day.Run();
                Assert.True(WorstMiss(run) <= 15, $"{run.Stops}\n{day}");
            }
        });

    [Fact]
    public void WithoutTimedDriving_TheSameTimetablesAreMissed() =>
        Assert.Contains(
            Enumerable.Range(0, 6).SelectMany(TimedTrainsAlone),
            day => WorstMiss((day with { Trains = day.Trains.Replace("=timed", "=fastest") }).Run()) > 15
        );

    [Fact]
    public void ATrainAlone_GetsEachStepWhenTheSignallerForecastsIt() => RandomDays.ForSeeds(36, seed =>
        {
            foreach (Day day in RandomTimetables.EachAlone(new RandomTimetables(seed).AddTo(RandomDay(seed))))
            {
                Plan plan = DayPlan.First(day.Source.Read(), day.Settings with { Order = Order.Timetable }).Plan;
                Run run = day.Start();
                Train train = run.Simulation.Trains[0];
                for (int step = 0; step < plan[0].Path.Steps.Length; step++)
                {
                    var tick = new Tick((long)Math.Round(plan.TimeOf(0, step).Microseconds / (1e6 * day.Timestep)));
                    if (tick > run.Simulation.Clock.Now)
                    {
                        run.Simulation.RunTo(tick);
                        Assert.True(train.Authority.Granted <= step, $"Step {step} is granted early\n{day}");
                    }

                    run.Simulation.RunTo(tick + 1);
                    Assert.True(train.Authority.Granted > step, $"Step {step} is granted late\n{day}");
                }

                Assert.Equal(
                    plan[0].Schedule.ArrivalAlone.Microseconds / 1e6, run.ToTheEnd().Arrival(train.Name), tolerance: 0.01
                );
            }
        });

    [Fact]
    public void TimedTrainsInTraffic_AllArrive_AndSavingChangesNothing() => RandomDays.ForSeeds(27, seed =>
        {
            Day day = new RandomTimetables(seed).AddTo(RandomDay(seed));
            var paused = new LiveDay(day);
            for (int turn = 0; turn < 4; turn++)
            {
                paused.Type($"step {(int)(new Random(seed + turn).Next(900) / day.Timestep)}");
                paused.Load(paused.State);
            }

            Run straight = day.Run().ShouldAllArrive();
            Assert.Equal(straight.Statistics + straight.Trace, paused.ToTheEnd().Statistics + paused.Trace);
        });

    /// <summary>Every third day is on a track plan.</summary>
    private static Day RandomDay(int seed) =>
        seed / 3 % 3 == 2
            ? new RandomPlanDays(seed).Next()
            : new RandomDays(seed) { Timesteps = [0.1, 0.5, 1, 1, 2.5, 7] }.Next();

    private static IEnumerable<Day> TimedTrainsAlone(int seed) =>
        RandomTimetables.EachAlone(new RandomTimetables(seed) { AreAllTimed = true }.AddTo(RandomDay(seed)));

    private static double WorstMiss(Run run) =>
        Csv.Read(run.Stops)
            .Where(row => row["arrival_delay"] != "")
            .Select(row => Math.Abs(row.Number("arrival_delay")))
            .Append(0)
            .Max();
}
