using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic.Events;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Calibration;

/// <summary>A simulated day, in seconds for each timing point.</summary>
/// <param name="Delays">Not a number where the train never came.</param>
/// <param name="KnockOn">What the train lost on the way from the point before, beyond what it would have lost alone.</param>
/// <param name="Primary">The delay that the train would have had alone, with the same draws.</param>
internal sealed record SimulatedDay(float[] Delays, float[] KnockOn, float[] Primary);

/// <summary>Runs days of one timetable under different events files.</summary>
internal sealed class DaySimulator
{
    // Of so many seeds for each day that is wanted, the one in the middle is taken.
    private const int SeedsADay = 63;

    private readonly TrafficModel scenario;
    private readonly RunSettings settings = new(0, SimTime.FromSeconds(1));
    private readonly DayPlan plan;
    private int daysDone;

    public DaySimulator(TrafficModel scenario)
    {
        this.scenario = scenario;
        plan = DayPlan.First(scenario, settings);
        Points = new TimingPoints(scenario, plan.Model, new Clock(settings.Timestep));
    }

    public TimingPoints Points { get; }

    public int DaysDone => Volatile.Read(ref daysDone);

    /// <summary>
    /// Seeds of days that are spread evenly from the best to the worst. So few days drawn blindly would be too good or too bad
    /// on the whole, and a fit would make up for their luck.
    /// </summary>
    public ulong[] SpreadSeeds(Chance chance, int days) =>
        [
            .. Enumerable
                .Range(0, days * SeedsADay)
                .Select(number => chance.For(number).Next())
                .OrderBy(seed => DrawsOf(seed).Badness)
                .Where((_, rank) => rank % SeedsADay == SeedsADay / 2),
        ];

    public TrainDraws DrawsOf(ulong seed) => TrainDraws.OfRun(EventPlan.None, scenario.Network, scenario.Itineraries, seed);

    /// <param name="events">
    /// The text of an events file. It is read as a study reads it, so the very file is what is judged.
    /// </param>
    public SimulatedDay[] Simulate(string events, IReadOnlyList<ulong> seeds)
    {
        TrafficModel disturbed = Under(events);
        return [.. seeds.AsParallel().AsOrdered().Select(seed => Simulate(disturbed, seed))];
    }

    /// <summary>The delays that the trains would have alone, which take no simulation.</summary>
    public float[][] PrimaryDelays(string events, IReadOnlyList<ulong> seeds)
    {
        TrafficModel disturbed = Under(events);
        return [.. seeds.AsParallel().AsOrdered().Select(seed => PrimaryDelays(SecondsDrawn(disturbed, seed)))];
    }

    private TrafficModel Under(string events)
    {
        var faults = new FaultList();
        var reader = new EventReader(scenario.Network, scenario.Events);
        reader.Read(new SourceText("the fitted events", events), faults, isNetworkFile: false);
        faults.ThrowIfAny();
        return scenario with { Events = scenario.Events with { Rates = reader.Plan.Rates, Variations = reader.Plan.Variations } };
    }

    /// <summary>What the run with this seed draws on the way to each point.</summary>
    private double[] SecondsDrawn(TrafficModel disturbed, ulong seed)
    {
        var draws = TrainDraws.OfRun(disturbed.Events, disturbed.Network, disturbed.Itineraries, seed);
        double DrawnFor(TimingPoint point) =>
            point.IsArrival
                ? point.Fastest * draws.SlowRunningTo(point.Train, point.Node)
                : draws.ExtraStand(point.Train, point.Node).Seconds;

        return [.. Enumerable.Range(0, Points.Count).Select(index => DrawnFor(Points[index]))];
    }

    private float[] PrimaryDelays(double[] drawn)
    {
        float[] delays = new float[Points.Count];
        for (int index = 0; index < delays.Length; index++)
        {
            delays[index] = (float)Unhindered(index, delays, drawn);
        }

        return delays;
    }

    /// <summary>The delay at a point if no other train is in the way since the point before.</summary>
    private double Unhindered(int index, float[] delays, double[] drawn) =>
        Points[index].DelayAfter(Points[index].Drawn == Varied.Departure ? 0 : delays[index - 1], drawn[index]);

    private SimulatedDay Simulate(TrafficModel disturbed, ulong seed)
    {
        var run = new TrafficRun(disturbed, settings with { Seed = seed }, plan.Copy());
        Logbook logbook = run.Attach(new Logbook(run));
        run.Run();
        double[] drawn = SecondsDrawn(disturbed, seed);
        float[] delays = new float[Points.Count];
        float[] knockOn = new float[Points.Count];
        for (int index = 0; index < delays.Length; index++)
        {
            TimingPoint point = Points[index];
            TrainLog log = logbook[point.Train];
            SimTime? time = point.IsArrival ? log.ArrivalAt(point.Node) : log.TimeLeaving(point.Node);
            delays[index] = (float)(time?.Seconds - point.Due ?? double.NaN);
            double lost = delays[index] - Unhindered(index, delays, drawn);
            knockOn[index] = double.IsNaN(lost) ? 0 : (float)lost;
        }

        Interlocked.Increment(ref daysDone);
        return new SimulatedDay(delays, knockOn, PrimaryDelays(drawn));
    }
}
