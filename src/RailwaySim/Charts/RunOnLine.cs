using RailwaySim.Disruptions;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Charts;

/// <summary>Projects the logbook of a run onto one line.</summary>
internal sealed class RunOnLine(Logbook logbook, DiagramLine line)
{
    private const int PointsPerRamp = 4;

    private readonly Clock clock = logbook.Clock;

    /// <param name="sinceSeconds">Leaves out the trains that had finished by then.</param>
    public TimeDistance Project(double sinceSeconds = 0)
    {
        var diagram = new TimeDistance(line, $"seed {logbook.Run.Settings.Seed}", [], [], []);
        IEnumerable<TrainLog> shown = logbook.Trains.Where(log =>
            log.Movements.Count > 0 && clock.TimeAt(log.End).Seconds >= sinceSeconds && log.Route.Rails.Any(line.Has)
        );
        foreach (TrainLog log in shown)
        {
            AddTrain(diagram, log);
        }

        AddLayovers(diagram);
        AddEvents(diagram);
        return diagram;
    }

    /// <summary>Joins the trips of each vehicle at the stations of the line, where at least one of the two is drawn.</summary>
    private void AddLayovers(TimeDistance diagram)
    {
        HashSet<int> drawn = [.. diagram.Paths.Select(path => path.TrainIndex)];
        IEnumerable<VehicleLink> links = new LinkResolver(logbook.Run.Scenario.Itineraries).Links
            .SelectMany(train => train?.Next ?? [])
            .Where(link => drawn.Contains(link.Vehicle) || drawn.Contains(link.Train));
        foreach (VehicleLink link in links)
        {
            Train arriving = logbook[link.Vehicle].Train;
            TrainLog leaving = logbook[link.Train];
            Node station = leaving.Route.Nodes[0];
            if (arriving.Status != TrainStatus.Arrived || line.KilometreOf(station) is not { } kilometre)
            {
                continue;
            }

            SimTime from = clock.TimeAt(arriving.FinishedAt);
            SimTime? left = leaving.TimeLeaving(0);
            SimTime to = SimTime.Max(from, left ?? clock.TimeAt(leaving.End));
            bool isStabled = link.Line.IsStabled || logbook.Run.EndsStabled(arriving) || logbook.Run.StartsStabled(leaving.Train);
            string description =
                $"The vehicle of {arriving.Name} {(isStabled ? "is stabled" : "stays")} at {station}"
                + (left is null ? "" : $" for {TimeText.Brief(to - from)}")
                + $" to work {leaving.Train.Name}";
            diagram.Layovers.Add(new Layover(link.Vehicle, description, from.Seconds, to.Seconds, kilometre, isStabled));
        }
    }

    /// <summary>A random event that struck no train is left out.</summary>
    private void AddEvents(TimeDistance diagram)
    {
        var footprint = new Footprint(logbook.Run.Scenario.Network);
        HashSet<Cause> struck = [.. logbook.Run.Trains.SelectMany(train => train.Tally.Causes)];
        foreach (Disruption disruption in logbook.Disruptions.Where(each => !each.IsRandom || struck.Contains(each)))
        {
            string detail = $"{Wording.Period(disruption)}: {Wording.Effect(disruption)}";
            foreach ((double from, double to) in StretchesOf(disruption, footprint))
            {
                var start = new Point(disruption.Start.Seconds, from);
                var end = new Point(disruption.End.Seconds, to);
                diagram.Events.Add(new EventArea(Wording.Title(disruption), detail, start, end));
            }
        }
    }

    private List<(double From, double To)> StretchesOf(Disruption disruption, Footprint footprint)
    {
        if (disruption is NodeDisruption local)
        {
            return line.KilometreOf(local.Node) is { } at ? [(at, at)] : [];
        }

        HashSet<Rail> rails = [.. footprint.Of((RailDisruption)disruption)];
        List<(double From, double To)> stretches = [];
        for (int leg = 0; leg < line.Route.Legs; leg++)
        {
            if (rails.Contains(line.Route.Rails[leg]))
            {
                double from = line.Route.KilometreOf(leg);
                if (stretches is [.., var last] && last.To == from)
                {
                    from = last.From;
                    stretches.RemoveAt(stretches.Count - 1);
                }

                stretches.Add((from, line.Route.KilometreOf(leg + 1)));
            }
        }

        return stretches;
    }

    private void AddTrain(TimeDistance diagram, TrainLog log)
    {
        List<(SimTime Time, long Position)> fixes = FixesOf(log);
        TrainCurve? path = null;
        DrawnStand? stand = null;
        foreach (((SimTime Time, long Position) from, (SimTime Time, long Position) to) in fixes.Zip(fixes.Skip(1)))
        {
            int leg = log.Route.LegAt((from.Position + to.Position) / 2);

            // A train that stands at a node is on the line if either of its rails there is.
            if (leg > 0 && to.Position == log.Route.Offsets[leg] && !line.Has(log.Route.Rails[leg]))
            {
                leg--;
            }

            if (line.KilometreOf(log.Route, leg, from.Position) is not { } start)
            {
                path = null;
                stand = null;
                continue;
            }

            Point[] step =
            [
                new(from.Time.Seconds, start),
                new(to.Time.Seconds, line.KilometreOf(log.Route, leg, to.Position) ?? start),
            ];
            if (path is null)
            {
                path = new TrainCurve(log.Train.Index, log.Train.Name, [step[0]]);
                diagram.Paths.Add(path);
            }

            path.Points.Add(step[1]);
            DrawnStand? now = StandAt(
                log,
                new Tick(from.Time.Microseconds / clock.Timestep.Microseconds),
                from.Position == to.Position,
                step[0]
            );
            if (now is null)
            {
                stand = null;
            }
            else if (now.Reason != stand?.Reason)
            {
                stand = now;
                diagram.Stands.Add(now);
            }

            stand?.Points.Add(step[1]);
        }
    }

    private static DrawnStand? StandAt(TrainLog log, Tick tick, bool isStanding, Point start)
    {
        if (log.WaitAt(tick) is { } obstruction)
        {
            return new DrawnStand(IsWait: true, $"{log.Train.Name} {Wording.Waiting(obstruction)}", [start])
            {
                IsForLink = obstruction.IsForLink,
            };
        }

        return
            isStanding
            && log.Strikes.FirstOrDefault(strike => strike.Tick == tick && strike.Cause is not RailDisruption).Cause is { } cause
            ? new DrawnStand(
                IsWait: false,
                $"{log.Train.Name}: {Wording.Title(cause)}, {Wording.Effect(cause)}",
                [start],
                (cause as Hazard)?.Name
            )
            : null;
    }

    /// <summary>
    /// Enough points to draw the journey with straight lines, none of which passes a node or the end of a wait.
    /// </summary>
    private List<(SimTime Time, long Position)> FixesOf(TrainLog log)
    {
        SortedSet<Tick> ticks =
        [
            log.End,
            .. log.Waits.SelectMany(wait => (Tick[])[wait.From, wait.To]),
            .. log.Strikes.Select(strike => strike.Tick),
        ];
        for (int index = 0; index < log.Movements.Count; index++)
        {
            Movement movement = log.Movements[index];
            Tick end = Tick.Min(movement.EndOfRamp, index + 1 < log.Movements.Count ? log.Movements[index + 1].Start : log.End);
            for (int step = 0; step <= (movement.IsStanding ? 0 : PointsPerRamp); step++)
            {
                ticks.Add(movement.Start + ((end - movement.Start) * step / PointsPerRamp));
            }
        }

        List<(SimTime Time, long Position)> fixes =
        [
            .. ticks.Where(tick => tick <= log.End).Select(tick => (clock.TimeAt(tick), log.PositionAt(tick))),
        ];
        foreach (long node in log.Route.Offsets)
        {
            if (log.TimeReaching(node) is { } time)
            {
                fixes.Add((time, node));
            }
        }

        return [.. fixes.Distinct().Order()];
    }
}
