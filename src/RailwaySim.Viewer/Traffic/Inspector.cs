using System.Diagnostics;
using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Live;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Track;
using RailwaySim.TrackPlans;
using RailwaySim.Units;
using RailwaySim.Viewer.Traffic.Answers;
using RailwaySim.Viewer.Traffic.Plans;

namespace RailwaySim.Viewer.Traffic;

/// <summary>All about one train or place at some tick.</summary>
internal sealed class Inspector(LiveRun live, PlanView plan)
{
    private const int ChartPoints = 240;
    private const int LatestVisits = 12;

    /// <summary>The page stands still during a forecast, and on a city's plan this many trains take about a second.</summary>
    private const int MostTrainsToForecastOnAPlan = 400;

    // A forecast is kept for a second, and for this many times as long as it took, so that it leaves the run most of the time.
    private const int KeepingToMakingTime = 20;

    private TrafficRun? forecast;
    private int forecastEdition;
    private long forecastStaleAt;

    private Logbook Logbook => live.Session.Logbook;

    private Clock Clock => live.Run.Clock;

    private bool IsTooLargeToForecast =>
        plan.Map is not null && live.Run.Trains.Count(train => !train.IsFinished) > MostTrainsToForecastOnAPlan;

    private PlanMap Map => plan.Map ?? throw new InputException("This railway is not a track plan");

    public TrainDetails Of(Train train, Tick tick)
    {
        TrainLog log = Logbook[train.Index];
        Route route = log.Route;
        bool isEarliest = !train.IsFinished && IsTooLargeToForecast;
        TrafficRun outlook = train.IsFinished || isEarliest ? live.Run : Forecast();
        TrainStatusLine status = new StatusReport(live.Session, outlook).Of(train, tick);
        SimTime? arrival = isEarliest ? EarliestArrival.Of(log, Clock, tick) : status.Arrival;
        List<Claim> held =
        [
            .. log.Tenures.Where(tenure => tenure.From <= tick && tick < tenure.To).Select(tenure => tenure.Claim),
        ];
        return new TrainDetails
        {
            Index = train.Index,
            Name = train.Name,
            Place = status.Place,
            State = status.State,
            WaitsFor = log.WaitAt(tick) is { } wait ? Wording.Of(wait) : status.WaitsFor,
            HoldsForConnection = log.WaitAt(tick)?.Reason == WaitReason.Connection,
            WhyStalled = Frames.WhyStalled(live.Run, log, tick),
            Blocker = log.WaitAt(tick)?.Other?.TrainIndex,
            Kmh = Math.Round(status.Speed.KilometresPerHour),
            Departure = train.Itinerary.Service.Departure.Seconds,
            Arrival = arrival?.Seconds,
            IsEarliest = isEarliest,
            Delay = (arrival - live.Session.DueArrivals[train.Index])?.Seconds,
            IsFinished = train.IsFinished,
            Origin = route.Nodes[0].Index,
            Rails = [.. route.Rails.Select(rail => rail.Index)],
            Pieces = train.Authority.Path is PlanPath path && plan.Map is { } map
                ? map.NumbersOf(path.Stretches.Where(stretch => stretch.IsReached).Select(stretch => stretch.Piece))
                : [],
            Passed =
            [
                .. route.Offsets.Select(offset =>
                    log.TimeReaching(offset) is { } time && time <= Clock.TimeAt(tick) ? Math.Round(time.Seconds) : (double?)null
                ),
            ],
            Reserved = held.Count == 0 ? null : Reserved(held, log),
            Holds = [.. held.Select(claim => Describe(claim, log)).Distinct()],
            Struck = [.. log.Strikes.Where(strike => strike.Tick <= tick).Select(strike => Wording.Title(strike.Cause))],
            Chart = SpeedChart(log, tick),
        };
    }

    public PlaceDetails Of(Node node, Tick tick) =>
        Visits(
            SummaryOf(node),
            route => route.Nodes.Contains(node),
            (log, claim) => NodesOf(claim, log).Where(index => log.Route.Nodes[index] == node),
            tick
        );

    public PlaceDetails Of(Rail rail, Tick tick) =>
        Visits(
            $"{rail.Length.Kilometres:0.###} km at {rail.Limit.KilometresPerHour:0.#} km/h; "
                + Wording.Count(rail.Tracks, "track")
                + (live.Run.Scenario.Network is PlanNetwork ? "" : $" of {Wording.Count(rail.Blocks, "block")}")
                + (rail.HasPassingTrack ? ", and a passing track" : "")
                + (rail.Gradient.Slope == 0 ? "" : $"; {rail.Gradient.Permille:0.#} ‰"),
            route => route.Rails.Contains(rail),
            (log, claim) => LegsOf(claim, log).Where(leg => log.Route.Rails[leg] == rail),
            tick
        );

    public PlaceDetails OfTrack(int index, Tick tick)
    {
        Piece piece = Map.Pieces[index];
        return Visits(PlanWording.OfTrack(piece), piece.Section, tick);
    }

    public PlaceDetails OfSwitch(int index, Tick tick)
    {
        Piece point = Map.Switches[index];
        return Visits(PlanWording.OfSwitch(point), point.Section, tick) with { State = plan.StateOfSwitch(point, tick) };
    }

    /// <summary>A signal's trains are those of the section that it protects.</summary>
    public PlaceDetails OfSignal(int index, Tick tick)
    {
        Signal signal = Map.Signals[index];
        Section section = signal.At.Beyond?.Piece.Section ?? signal.Berth;
        string summary = $"{PlanWording.Of(signal)}. The trains below are those of section {section}";
        return Visits(summary, section, tick) with { State = signal.IsTrackEnd ? null : plan.StateOf(signal, tick) };
    }

    public List<TrainDelay> Delays(Tick tick) =>
        [
            .. from log in Logbook.Trains
               where log.StatusAt(tick) == TrainStatus.UnderWay
               let delay = EarliestArrival.Of(log, Clock, tick) - live.Session.DueArrivals[log.Train.Index]
               select new TrainDelay(log.Train.Index, delay.Seconds),
        ];

    /// <summary>The train's speed from its start until the tick.</summary>
    private SpeedSeries SpeedChart(TrainLog log, Tick tick)
    {
        Tick first = log.Movements is [var start, ..] ? start.Start : tick;
        Tick last = Tick.Min(tick, log.End);
        IEnumerable<int> steps = Enumerable.Range(0, first < last ? ChartPoints + 1 : 0);
        Tick[] ticks = [.. steps.Select(step => first + ((last - first) * step / ChartPoints)).Distinct()];
        return new SpeedSeries(
            [.. ticks.Select(at => Clock.TimeAt(at).Seconds)],
            [.. ticks.Select(at => Math.Round(log.SpeedAt(at).KilometresPerHour, 1))]
        );
    }

    private static string SummaryOf(Node node)
    {
        if (node.IsJunction)
        {
            return "Junction";
        }

        string platforms = node.HasUnlimitedPlatforms
            ? "without a limit on platforms"
            : $"with {Wording.Count(node.Platforms, "platform")}";
        string length = node.PlatformLength == Length.Unlimited ? "" : $" of {node.PlatformLength.Metres:0} m";
        return $"Station {platforms}{length}";
    }

    private static PathSection SectionOf(Claim claim, TrainLog log) => ((PlanPath)log.Train.Authority.Path).Sections[claim.Index];

    private static ReservedStretch Reserved(List<Claim> held, TrainLog log)
    {
        Route route = log.Route;
        long from = route.IsOnPlan ? held.Min(claim => SectionOf(claim, log).Start.Nanometres) : held[0].StartOn(route);
        long to = route.IsOnPlan ? held.Max(claim => SectionOf(claim, log).End.Nanometres) : held[^1].EndOn(route);
        return new ReservedStretch(route.AlongRails(Math.Max(0, from)).Metres, route.AlongRails(to).Metres);
    }

    private static IEnumerable<int> LegsOf(Claim claim, TrainLog log) =>
        claim.Kind == ClaimKind.Section && SectionOf(claim, log) is var section ? Enumerable.Range(section.FirstLeg, section.Legs)
        : claim.Kind == ClaimKind.Block ? [claim.Index]
        : [];

    /// <summary>A section is at each station where the train's head is in it.</summary>
    private static IEnumerable<int> NodesOf(Claim claim, TrainLog log)
    {
        if (claim.Kind != ClaimKind.Section)
        {
            return claim.Kind == ClaimKind.Block ? [] : [claim.Index];
        }

        PathSection section = SectionOf(claim, log);
        IEnumerable<int> reached = Enumerable
            .Range(section.FirstLeg + 1, section.Legs)
            .Where(node => log.Route.Offsets[node] <= section.End.Nanometres);
        return claim.Index == 0 ? reached.Prepend(0) : reached;
    }

    private static string Describe(Claim claim, TrainLog log) =>
        claim.Kind switch
        {
            ClaimKind.Block => $"{log.Route.Nodes[claim.Index]} → {log.Route.Nodes[claim.Index + 1]}, track {claim.Track + 1}",
            ClaimKind.Platform => $"a platform at {log.Route.Nodes[claim.Index]}",
            ClaimKind.Section => $"section {SectionOf(claim, log).Section}",
            _ => $"junction {log.Route.Nodes[claim.Index]}",
        };

    /// <summary>A forecast costs a whole run, so one serves for a while, or until something changes.</summary>
    private TrafficRun Forecast()
    {
        long now = Stopwatch.GetTimestamp();
        if (forecast is null || forecastEdition != live.Edition || now > forecastStaleAt)
        {
            forecast = live.Run.Forecast();
            forecastEdition = live.Edition;
            forecastStaleAt = now + Stopwatch.Frequency + (KeepingToMakingTime * (Stopwatch.GetTimestamp() - now));
        }

        return forecast;
    }

    private PlaceDetails Visits(string summary, Section section, Tick tick)
    {
        // Comparing resources first spares laying out the path of every train of the day.
        ResourceId resource = Map.Signalled.Resources.Of(section);
        bool IsHere(TrainLog log, Claim claim) =>
            log.Train.Authority.Path.Holds[claim.Index].Resource == resource
            && SectionOf(claim, log).Section.Name == section.Name;

        return Visits(summary, _ => true, (log, claim) => IsHere(log, claim) ? [SectionOf(claim, log).FirstLeg] : [], tick);
    }

    /// <param name="indicesHere">The nodes or legs of a train's route that are this place, and that a claim is for.</param>
    private PlaceDetails Visits(
        string summary,
        Func<Route, bool> passes,
        Func<TrainLog, Claim, IEnumerable<int>> indicesHere,
        Tick tick
    )
    {
        var visits = Logbook.Trains
            .Where(log => passes(log.Route))
            .SelectMany(log =>
                log.Tenures.Where(tenure => tenure.From <= tick)
                    .SelectMany(tenure => indicesHere(log, tenure.Claim), (tenure, index) => (Tenure: tenure, Index: index))
                    .GroupBy(here => here.Index, here => here.Tenure)
                    .Select(pieces => new PlaceVisit(
                        log.Train.Index,
                        log.Route.Nodes[Math.Min(pieces.Key + 1, log.Route.Legs)].Name,
                        Clock.TimeAt(pieces.First().From).Seconds,
                        pieces.Last().To <= tick ? Clock.TimeAt(pieces.Last().To).Seconds : null
                    ))
            )
            .OrderBy(visit => visit.From)
            .ToList();
        double now = Clock.TimeAt(tick).Seconds;
        double start = live.Run.Trains.Min(train => train.Itinerary.Service.Departure.Seconds);
        double busy = 0;
        double coveredUntil = start;
        foreach (PlaceVisit visit in visits)
        {
            busy += Math.Max(0, (visit.To ?? now) - Math.Max(visit.From, coveredUntil));
            coveredUntil = Math.Max(coveredUntil, visit.To ?? now);
        }

        return new PlaceDetails(
            summary,
            visits.Count,
            now > start ? busy / (now - start) : 0,
            visits.FindAll(visit => visit.To is null),
            [.. visits.Where(visit => visit.To is not null).TakeLast(LatestVisits).Reverse()],
            [.. visits.CountBy(visit => (int)(visit.From / 3600)).Select(hour => new HourCount(hour.Key, hour.Value))]
        );
    }
}
