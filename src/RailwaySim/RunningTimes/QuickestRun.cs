using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.RunningTimes;

internal readonly record struct CoursePoint(double Seconds, double Metres, Speed Speed, Activity Activity, int Leg);

/// <summary>The quickest run of one train over one path, from rest to rest, on the engine that runs all traffic.</summary>
internal sealed class QuickestRun
{
    // Short enough for the error of the Euler step to stay near a tenth of a second.
    private static readonly SimTime Timestep = SimTime.FromSeconds(0.05);
    private static readonly SimTime Longest = SimTime.FromDays(10);

    private readonly Logbook logbook;

    /// <exception cref="InputException">The train cannot get there.</exception>
    public QuickestRun(RollingStock stock, RunningPath path)
    {
        Stock = stock;
        Path = path;
        Route route = path.Route;
        var itinerary = new Itinerary(
            new Service(stock.Name, stock, route.Nodes[0], route.Nodes[^1], SimTime.Zero, SimTime.Zero),
            route
        );
        var run = new TrafficRun(
            new TrafficModel(path.Network, [itinerary], EventPlan.None),
            new RunSettings(0, Timestep),
            Strategies.Alone
        );
        logbook = run.Attach(new Logbook(run));
        run.RunTo(run.Clock.TickAt(Longest));
        if (run.Trains[0] is { Status: not TrainStatus.Arrived } train)
        {
            string where = $"{NumberText.Show(path.PositionAfter(new Length(train.Head.Nanometres)), "0")} m";
            string gradient = NumberText.Show(route.GradientOf(route.LegAt(train.Head.Nanometres)).Permille);
            throw new InputException(
                run.IsOver
                    ? $"Train '{stock.Name}' comes to a stand at {where}: "
                        + $"it has too little traction for the gradient of {gradient} ‰"
                    : $"Train '{stock.Name}' is only at {where} after the limit of 10 days"
            );
        }
    }

    public RollingStock Stock { get; }

    public RunningPath Path { get; }

    public SimTime RunningTime => logbook.Clock.TimeAt(Log.End);

    private TrainLog Log => logbook[0];

    /// <summary>The train at every second, and at its arrival.</summary>
    public IEnumerable<CoursePoint> Points()
    {
        for (Tick tick = Tick.Zero; tick < Log.End; tick += logbook.Clock.TicksIn(SimTime.FromSeconds(1)))
        {
            yield return At(tick);
        }

        yield return At(Log.End);
    }

    /// <summary>Null for a point that this part of the train never passes.</summary>
    public CoursePoint? Passing(PointOfInterest point)
    {
        long head = Length.FromMetres(Path.DistanceTo(point.Metres) + (point.ShareOfTrain * Stock.Length.Metres)).Nanometres;
        return head >= 0 && Log.TimeReaching(head) is { } time
            ? At(logbook.Clock.TickAt(time)) with
            {
                Seconds = time.Seconds,
            }
            : null;
    }

    public void WriteCsv(TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Header("time_s,position_m,speed_kmh,limit_kmh,gradient_permille,state");
        foreach (CoursePoint point in Points())
        {
            Rail rail = Path.Route.Rails[point.Leg];
            csv.Number(point.Seconds, 2)
                .Number(point.Metres, 2)
                .Number(point.Speed.KilometresPerHour, 2)
                .Number(rail.Limit.KilometresPerHour, 2)
                .Number(rail.Gradient.Permille, 3)
                .Text(Wording.Of(point.Activity))
                .EndRow();
        }
    }

    private CoursePoint At(Tick tick)
    {
        long position = Log.PositionAt(tick);
        return new CoursePoint(
            logbook.Clock.TimeAt(tick).Seconds,
            Path.PositionAfter(new Length(position)),
            Log.SpeedAt(tick),
            Log.ActivityAt(tick),
            Path.Route.LegAt(position)
        );
    }
}
