using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Tests.Laws;

public class MotionLaws
{
    private static readonly Strategies TickByTick = Strategies.Traffic with
    {
        Driver = (path, line, clock) => new PlainDriver(path.Consist, path.Profile, line, clock),
    };

    [Fact]
    public void SkippingTicks_EqualsSteppingEveryTick() =>
        RandomDays.ForSeeds(250, seed =>
            ShouldMatchTickByTick(new RandomDays(seed) { IsTight = seed % 2 == 0, Timesteps = [0.5, 1, 1, 2.5, 7, 60] }.Next())
        );

    [Fact]
    public void SkippingTicks_EqualsSteppingEveryTick_WithTimetablesAndMargins() =>
        RandomDays.ForSeeds(80, seed =>
            ShouldMatchTickByTick(
                new RandomTimetables(seed).AddTo(new RandomDays(seed) { Timesteps = [1, 1, 2.5, 7, 60] }.Next())
            )
        );

    [Fact]
    public void SkippingTicks_EqualsSteppingEveryTick_OnTrackPlans() =>
        RandomDays.ForSeeds(12, seed =>
            ShouldMatchTickByTick(new RandomTimetables(seed).AddTo(new RandomPlanDays(seed).Next() with { Timestep = 2.5 }))
        );

    [Fact]
    public void SkippingTicks_EqualsSteppingEveryTick_AtTheShortestTimestep() =>
        ShouldMatchTickByTick(
            new Day(
                "Node A\nNode J junction\nNode B\nRail A J 0.05 40\nRail J B 0.03 10 blocks=2",
                "T 80 0.005 356 500 A B 0h00 00h00 length=20"
            )
            {
                Timestep = 0.001,
            }
        );

    [Fact]
    public void NoLimitIsBroken_NoEnergyAppears_AndNoTrainPassesItsAuthority() => RandomDays.ForSeeds(300, seed =>
        {
            Run run = new RandomDays(seed) { Timesteps = [0.5, 1, 2.5, 7, 60] }
                .Next()
                .Start();
            var footprint = new Footprint(run.Simulation.Scenario.Network);
            Dictionary<Disruption, IReadOnlyList<Rail>> railsUnder = [];
            Clock clock = run.Simulation.Clock;
            for (run.Simulation.RunTo(clock.TickAt(Units.SimTime.FromMinutes(600))); !run.Simulation.IsOver;)
            {
                Tick tick = clock.Now;
                run.Simulation.RunTo(tick + 1);
                RailDisruption[] inForce =
                [
                    .. run
                        .Logbook.Disruptions.OfType<RailDisruption>()
                        .Where(found => !found.Closes && tick < clock.TickAt(found.End)),
                ];
                foreach (Train train in run.Simulation.Trains.Where(train => train.Status == TrainStatus.UnderWay))
                {
                    CheckTick(train, tick, clock, run.Day, rail =>
                        inForce
                            .Where(found =>
                                (
                                    railsUnder.TryGetValue(found, out IReadOnlyList<Rail> rails)
                                        ? rails
                                        : railsUnder[found] = footprint.Of(found)
                                ).Contains(rail)
                            )
                            .Select(found => found.SpeedFactor)
                            .Append(1)
                            .Min()
                    );
                }
            }
        });

    private static void CheckTick(Train train, Tick tick, Clock clock, Day day, Func<Rail, double> factorOn)
    {
        const double Rounding = 1e-6;
        (Route route, var consist) = (train.Itinerary.Route, (PlainConsist)train.Itinerary.Service.Consist);
        long head = train.Movement.PositionAt(tick + 1).Nanometres;
        long perTick = train.Movement.SpeedAt(tick + 1).Nanometres;
        double before = clock.SpeedOf(train.Movement.SpeedAt(tick)).MetresPerSecond;
        double speed = clock.SpeedOf(new TickSpeed(perTick)).MetresPerSecond;
        double change = (speed - before) / day.Timestep;
        double weakestBraking =
            (consist.Brake.Newtons / consist.Mass.Kilograms)
            + (9.8 * (consist.Friction + Enumerable.Range(0, route.Legs).Min(leg => route.GradientOf(leg).Slope)));
        Holds(head + perTick <= train.Authority.End.Nanometres, "passes its authority");
        Holds(speed <= consist.TopSpeed.MetresPerSecond, "is above its top speed");
        for (int leg = route.LegAt(head); speed > 0 && leg <= route.LegAt(head + perTick - 1); leg++)
        {
            double limit = route.Rails[leg].Limit.MetresPerSecond;
            Holds(speed <= limit + Rounding, "is above the line's limit");
            Holds(
                speed <= (limit * factorOn(route.Rails[leg])) + Rounding || change <= Rounding - weakestBraking,
                "is above a lowered limit, and not braking in full"
            );
        }

        double pull = Math.Min(consist.Traction.Newtons, consist.Power.Watts / before) / consist.Mass.Kilograms;
        Holds(
            speed == 0
                || change
                    <= pull - (9.8 * (consist.Friction + LeastFeltSlope(route, head, consist.Length.Nanometres))) + Rounding,
            "gains more energy than its forces give"
        );

        void Holds(bool law, string otherwise)
        {
            if (!law)
            {
                Assert.Fail($"At tick {tick}, {train.Name} {otherwise}\n{day}");
            }
        }
    }

    /// <summary>The mean under the train, less what the steps of an eighth of its length may be off.</summary>
    private static double LeastFeltSlope(Route route, long head, long length)
    {
        int first = route.LegAt(head);
        if (length == 0)
        {
            return route.GradientOf(first).Slope;
        }

        while (first > 0 && !route.ReversesAt(first))
        {
            first--;
        }

        double rise = 0;
        List<double> slopesNear = [];
        for (int leg = first; leg <= route.LegAt(head); leg++)
        {
            long from = leg == first ? head - length : Math.Max(head - length, route.Offsets[leg]);
            rise += route.GradientOf(leg).Slope * Math.Max(0, Math.Min(head, route.Offsets[leg + 1]) - from);
            if (route.Offsets[leg + 1] > head - length - (length / 8))
            {
                slopesNear.Add(route.GradientOf(leg).Slope);
            }
        }

        return (rise / length) - ((slopesNear.Max() - slopesNear.Min()) / 16);
    }

    private static void ShouldMatchTickByTick(Day day)
    {
        (Run skipping, Run stepping) = (day.Start(), day.Start(TickByTick));
        Clock clock = skipping.Simulation.Clock;
        for (
            Tick tick = day.Source.Read().Itineraries.Min(itinerary => clock.TickAt(itinerary.Service.Departure));
            !skipping.Simulation.IsOver;
            tick++
        )
        {
            skipping.Simulation.RunTo(tick + 1);
            stepping.Simulation.RunTo(tick + 1);
            foreach ((Train one, Train other) in skipping.Simulation.Trains.Zip(stepping.Simulation.Trains))
            {
                if (StateOf(one, tick) != StateOf(other, tick))
                {
                    Assert.Fail(
                        $"At tick {tick}, {one.Name} is {StateOf(one, tick)} and should be {StateOf(other, tick)}\n{day}"
                    );
                }
            }
        }

        Assert.Equal(stepping.Statistics, skipping.Statistics);
    }

    private static (TrainStatus, long, long, long, int) StateOf(Train train, Tick tick) =>
        (
            train.Status,
            train.Movement.PositionAt(tick + 1).Nanometres,
            train.Movement.SpeedAt(tick + 1).Nanometres,
            train.Authority.End.Nanometres,
            train.Authority.Held.Length
        );
}
