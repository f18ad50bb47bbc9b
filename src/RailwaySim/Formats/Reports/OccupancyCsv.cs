using RailwaySim.Formats.Text.Tables;
using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic.Traces;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>The <c>--occupancy</c> file: each train's stretches of track, when it had them and when it was on them.</summary>
internal static class OccupancyCsv
{
    public static void Write(TextWriter writer, Logbook logbook)
    {
        var csv = new CsvWriter(writer);
        csv.Header("train,track,direction,from_m,to_m,reserved_s,enter_s,leave_s,released_s");
        var portions = new PortionTrace(logbook);
        foreach (TrainLog log in logbook.Trains)
        {
            SimTime reserved = SimTime.Zero;
            IEnumerable<OccupancyRow> rows = log.Route.IsOnPlan ? OnPlan(portions.StretchesOf(log)) : OnRails(log, logbook.Clock);
            foreach (OccupancyRow row in rows.Select(row => WithSignallingTimes(row, log, portions, logbook.Clock)))
            {
                // Track is set in the order of travel, so nothing beyond a wait is reserved before that wait's own track.
                reserved = SimTime.Max(reserved, row.Reserved);
                csv.Text(log.Train.Name)
                    .Text(row.Track)
                    .Text(row.IsUp ? "up" : "down")
                    .Number(row.From.Metres, 3)
                    .Number(row.To.Metres, 3)
                    .Number(reserved.Seconds, 3)
                    .Number(row.Enter.Seconds, 3)
                    .Number(row.Leave.Seconds, 3)
                    .Number(row.Released.Seconds, 3)
                    .EndRow();
            }
        }
    }

    /// <summary>
    /// A reservation is the blocking time: it begins before the grant, while the route is set and sighted, and ends after the
    /// tail is clear. Vehicles that keep their platform go from one train or portion to the next without either.
    /// </summary>
    private static OccupancyRow WithSignallingTimes(OccupancyRow row, TrainLog log, PortionTrace portions, Clock clock)
    {
        SignallingSystem system = log.Train.Authority.Path.Signalling;
        Tick granted = clock.TickAt(row.Reserved);
        Turnaround? takenFrom = granted <= log.Tenures[0].From ? portions.TurnaroundBefore(log) : null;
        Turnaround? handedTo = row.Released >= clock.TimeAt(log.End) ? portions.TurnaroundAfter(log) : null;
        bool isTakenOver = takenFrom is not null || handedTo is { Arriving.Count: > 1 };
        bool isHandedOver = handedTo is not null || takenFrom is { Leaving.Count: > 1 };
        SimTime lead = log.WaitAt(granted - 1) is { IsForLink: false } ? system.Setup : system.Lead;
        return row with
        {
            Reserved = isTakenOver ? row.Reserved : row.Reserved - lead,
            Released = isHandedOver ? row.Released : row.Released + system.Release,
        };
    }

    private static IEnumerable<OccupancyRow> OnPlan(IEnumerable<StretchOccupation> stretches) =>
        from row in stretches
        let stretch = row.Stretch
        where stretch.Piece is { Span: not null, Length.Nanometres: > 0 }
        select new OccupancyRow(
            stretch.Piece.Span!.Value.Track.Id,
            stretch.IsUp,
            stretch.PlaceOnTrack(stretch.IsUp ? row.From : row.To),
            stretch.PlaceOnTrack(stretch.IsUp ? row.To : row.From),
            row.Reserved,
            row.Enter,
            row.Leave,
            row.Released
        );

    /// <summary>A stretch is a block. Positions count from the rail's first node.</summary>
    private static IEnumerable<OccupancyRow> OnRails(TrainLog log, Clock clock)
    {
        foreach (Occupation row in Trace.OccupationsOf(log, clock).Where(row => row.Claim.Kind == ClaimKind.Block))
        {
            Rail rail = log.Route.Rails[row.Claim.Index];
            bool isUp = log.Route.RunsFromA(row.Claim.Index);
            int block = isUp ? row.Claim.Block : rail.Blocks - 1 - row.Claim.Block;
            yield return new OccupancyRow(
                $"{rail}/{row.Track}",
                isUp,
                new Length(rail.EndOfBlocks(block)),
                new Length(rail.EndOfBlocks(block + 1)),
                clock.TimeAt(row.Tenure.From),
                row.Enter,
                row.Leave,
                clock.TimeAt(Tick.Min(row.Tenure.To, log.End))
            );
        }
    }

    private readonly record struct OccupancyRow(
        string Track,
        bool IsUp,
        Length From,
        Length To,
        SimTime Reserved,
        SimTime Enter,
        SimTime Leave,
        SimTime Released
    );
}
