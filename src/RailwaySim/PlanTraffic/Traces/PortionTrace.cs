using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Traces;

/// <summary>
/// Tells which part of a platform each portion of a split or join has. Portions share sections, so their stretches are cut at
/// their heads and tails. The vehicles count as the trains that brought them until the first portion leaves, and from then on as
/// the trains that take them away.
/// </summary>
internal sealed class PortionTrace(Logbook logbook)
{
    private readonly LinksOfTrain?[] links = new LinkResolver(logbook.Run.Scenario.Itineraries).Links;
    private readonly Clock clock = logbook.Clock;

    /// <summary>As <see cref="PlanTrace.StretchesOf"/>, which it is for a train that keeps no platform.</summary>
    public IEnumerable<StretchOccupation> StretchesOf(TrainLog log)
    {
        IEnumerable<StretchOccupation> rows = PlanTrace.StretchesOf(log, clock);
        if (log.Train.Authority.Path is not PlanPath path || links[log.Train.Index] is not { } own)
        {
            return rows;
        }

        if (own.AtOrigin is { HasPortions: true } start && HasStarted(log))
        {
            SimTime since = clock.TimeAt(StandsSince(log, start));
            Position tail = Position.Start - path.TrainLength;
            rows = Cut(Cut(rows, log, tail, IsAtOrigin), log, Position.Start, IsAtOrigin)
                .Where(row => row.To > tail || !IsAtOrigin(row.Stretch))
                .Select(row => AsWaiting(row, since));
        }

        if (own.AtDestination is { } end && !logbook.Run.EndsStabled(log.Train))
        {
            Position head = path.Steps[^1].End;
            Position tail = head - path.TrainLength;
            SimTime until = clock.TimeAt(StandsUntil(log, end));
            rows = Cut(Cut(rows, log, tail, IsOnLastRun), log, head, IsOnLastRun)
                .Where(row => row.From < head || !IsOnLastRun(row.Stretch))
                .Select(row => AsParked(row, log, tail, until));
        }

        return rows.Where(row => !IsSliver(row));
    }

    /// <summary>Null unless a train on a plan starts with vehicles that have kept their platform.</summary>
    public Turnaround? TurnaroundBefore(TrainLog log) =>
        log.Route.IsOnPlan && HasStarted(log) ? links[log.Train.Index]?.AtOrigin : null;

    /// <summary>Null unless the vehicles of a train on a plan keep their platform when it has arrived.</summary>
    public Turnaround? TurnaroundAfter(TrainLog log) =>
        log.Route.IsOnPlan && !logbook.Run.EndsStabled(log.Train) ? links[log.Train.Index]?.AtDestination : null;

    /// <summary>Cutting at a train without length leaves a part that is too short for any result to show.</summary>
    private static bool IsSliver(StretchOccupation row) =>
        row.To - row.From is var part && part != row.Stretch.Piece.Length && part.Metres < 0.001;

    private static bool IsAtOrigin(PathStretch stretch) => stretch is { Step: 0, IsUnderTrain: true };

    private static bool IsOnLastRun(PathStretch stretch) => stretch.TurnStep is null;

    private static Tick StartOf(TrainLog log) => log.Tenures[0].From;

    /// <summary>A portion is on the track under it before it is given its road.</summary>
    private static StretchOccupation AsWaiting(StretchOccupation row, SimTime since) =>
        IsAtOrigin(row.Stretch) && row.To <= Position.Start ? row with { Reserved = since, Enter = since } : row;

    /// <summary>The tick until which the signaller kept a platform for a train.</summary>
    private static Tick KeptUntil(TrainLog log) => log.Tenures.Select(tenure => tenure.To).DefaultIfEmpty().Max();

    private bool HasStarted(TrainLog log) => log.Tenures.Count > 0 && !logbook.Run.StartsStabled(log.Train);

    /// <summary>The tick at which the first portion leaves, of those that do so from a tick on; or never.</summary>
    private Tick FirstDeparture(Turnaround turnaround, Tick from) =>
        turnaround
            .Leaving.Select(train => logbook[train])
            .Where(HasStarted)
            .Select(StartOf)
            .Where(start => start >= from)
            .DefaultIfEmpty(Tick.Never)
            .Min();

    private Tick StandsSince(TrainLog log, Turnaround turnaround)
    {
        Tick start = StartOf(log);
        List<TrainLog> parked =
        [
            .. turnaround
                .Arriving.Select(train => logbook[train])
                .Where(vehicle => vehicle.Train.FinishedAt <= start && KeptUntil(vehicle) >= start),
        ];
        return parked.Count == 0 ? start : FirstDeparture(turnaround, parked.Max(vehicle => vehicle.Train.FinishedAt));
    }

    private Tick StandsUntil(TrainLog log, Turnaround turnaround) =>
        Tick.Max(log.End, Tick.Min(Tick.Min(KeptUntil(log), clock.Now), FirstDeparture(turnaround, log.End)));

    /// <summary>A train that has come to its last stand stays on the track under it, and gives up that behind it.</summary>
    private StretchOccupation AsParked(StretchOccupation row, TrainLog log, Position tail, SimTime until) =>
        row.To > tail && IsOnLastRun(row.Stretch) && row.Leave >= clock.TimeAt(log.End)
            ? row with { Leave = until, Released = until }
            : row;

    /// <summary>Makes two rows of the one with a position within it. A part that the head has not reached is left out.</summary>
    /// <param name="isCut">Picks the stretches, because positions on a path repeat after a reversal.</param>
    private static IEnumerable<StretchOccupation> Cut(
        IEnumerable<StretchOccupation> rows,
        TrainLog log,
        Position at,
        Predicate<PathStretch> isCut
    )
    {
        var path = (PlanPath)log.Train.Authority.Path;
        foreach (StretchOccupation row in rows)
        {
            if (!isCut(row.Stretch) || at <= row.From || row.To <= at)
            {
                yield return row;
                continue;
            }

            SimTime? tailPasses = log.TimeReaching((at + path.TrainLength).Nanometres);
            SimTime cleared = tailPasses < row.Leave ? tailPasses.Value : row.Leave;
            yield return row with { To = at, Leave = SimTime.Max(row.Enter, cleared) };

            bool isUnderTrain = row.Stretch.IsUnderTrain && at < path.StartOf(row.Stretch.Step);
            if ((isUnderTrain ? row.Enter : log.TimeReaching(at.Nanometres + 1)) is { } enter)
            {
                yield return row with { From = at, Enter = enter };
            }
        }
    }
}
