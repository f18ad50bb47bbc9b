using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Logs;
using RailwaySim.Motion.Forces;
using RailwaySim.PlanTraffic;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Interlocking.Working;

/// <summary>The length and top speed that the user has given a train, if any.</summary>
internal readonly record struct JourneyTrain(Length? Length, Speed? Speed);

/// <summary>One train over each journey, all ready at time 0, on the engine that runs all traffic.</summary>
internal sealed class JourneyRun
{
    private const double LineKmh = 80;
    private const double BranchKmh = 40;
    private const double UsualTrainMetres = 100;
    private const double ShortestBerthMetres = 2;

    // A train stands a little short of its signal, so it cannot use the whole of its berth.
    private const double UsableShareOfABerth = 0.95;

    // The train has this rate to spare on the steepest gradient, both to start and to brake.
    private const double SpareMetresPerSecondSquared = 0.1;

    private static readonly Mass TrainMass = Mass.FromTonnes(200);
    private static readonly Force UsualForce = Force.FromKilonewtons(140);

    // A section may be only metres long, so the run is finer than that of traffic.
    private static readonly SimTime Timestep = SimTime.FromSeconds(0.25);

    private readonly List<RouteSequence> journeys;
    private readonly Logbook logbook;
    private readonly List<(Length Length, double Kmh)> trains;
    private readonly Force force;
    private readonly bool hasOwnLimits;

    /// <param name="journeys">Their routes are rows of the table.</param>
    /// <param name="given">One for each journey.</param>
    public JourneyRun(ControlTable table, List<RouteSequence> journeys, List<JourneyTrain>? given = null)
    {
        this.journeys = journeys;
        Length fitting = LengthThatFits(journeys);
        trains = (given ?? [.. new JourneyTrain[journeys.Count]]).ConvertAll(train =>
            (train.Length ?? fitting, train.Speed?.KilometresPerHour ?? LineKmh)
        );
        force = ForceFor(table.Plan);
        hasOwnLimits = table.Plan.Tracks.Exists(track => track.LimitsUp.Exists(limit => limit.Value != Speed.Unlimited));
        var plan = new SignalledPlan(table, hasOwnLimits ? Speed.Unlimited : Speed.FromKilometresPerHour(BranchKmh));
        TrafficModel scenario = SignalJourneys.ScenarioOf(plan, journeys.ConvertAll(journey => journey.Routes), ServiceOf);
        Simulation = new TrafficRun(scenario, new RunSettings(0, Timestep));
        logbook = Simulation.Attach(new Logbook(Simulation));
        Simulation.Run();
    }

    public TrafficRun Simulation { get; }

    public bool HaveAllArrived => Simulation.Trains.All(train => train.Status == TrainStatus.Arrived);

    public string Assumptions
    {
        get
        {
            List<string> each = trains.ConvertAll(train =>
                $"{NumberText.Show(train.Length.Metres, "0.#")} m long, at up to {NumberText.Show(train.Kmh, "0.#")} km/h"
            );
            string all = each.Distinct().Count() == 1
                ? $"Trains are {each[0]}"
                : string.Join("; ", each.Select((train, index) => $"T{index + 1} is {train}"));
            return hasOwnLimits ? $"{all}. They keep to the plan's limits." : $"{all}. A point at minus allows {BranchKmh} km/h.";
        }
    }

    /// <summary>A train that waits where it does not fit keeps the route behind it, and can block others or itself.</summary>
    public IEnumerable<string> Warnings =>
        from index in Enumerable.Range(0, journeys.Count)
        let tight = journeys[index].Routes.SkipLast(1).FirstOrDefault(route =>
            LengthOf(route.Course.Stages[^1].Passages) < trains[index].Length
        )
        where tight is not null
        select $"T{index + 1} is longer than {tight.Destination.Berth}, "
            + $"so it keeps {tight.Id} locked while it waits at {tight.Destination}";

    public void WriteTrace(TextWriter writer) => TraceCsv.Write(writer, logbook);

    /// <inheritdoc cref="JourneyStory"/>
    public List<StoryStep> Story(bool isBrief) => new JourneyStory(journeys, logbook, isBrief).Tell();

    /// <summary>A train that did not fit a berth on its way would never release the route behind it.</summary>
    private static Length LengthThatFits(List<RouteSequence> journeys)
    {
        IEnumerable<Length> berths = journeys
            .SelectMany(journey => journey.Routes.SkipLast(1))
            .Select(route => LengthOf(route.Course.Stages[^1].Passages));
        IEnumerable<double> fitting = berths.Select(berth => Math.Floor(UsableShareOfABerth * berth.Metres));
        return Length.FromMetres(fitting.Append(UsualTrainMetres).Min());
    }

    /// <summary>The user cannot choose the traction and the brakes, so they must do for any track of the plan.</summary>
    private static Force ForceFor(TrackPlan plan)
    {
        IEnumerable<Gradient> gradients = plan.Tracks.SelectMany(track => track.Gradients).Select(stretch => stretch.Value);
        double steepest = gradients.DefaultIfEmpty().Max(gradient => Math.Abs(gradient.Slope));
        double needed = TrainMass.Kilograms * ((StockDynamics.Gravity * steepest) + SpareMetresPerSecondSquared);
        return new Force(Math.Max(UsualForce.Newtons, needed));
    }

    private static Length LengthOf(IEnumerable<Passage> passages) =>
        Length.FromMetres(Math.Max(ShortestBerthMetres, passages.Sum(passage => passage.Piece.Length.Metres)));

    private Service ServiceOf(int index, Node from, Node to)
    {
        var consist = new PlainConsist(TrainMass, 0.002, force, force)
        {
            Length = trains[index].Length,
            TopSpeed = Speed.FromKilometresPerHour(trains[index].Kmh),
        };
        return new Service($"T{index + 1}", consist, from, to, SimTime.Zero, SimTime.Zero);
    }
}
