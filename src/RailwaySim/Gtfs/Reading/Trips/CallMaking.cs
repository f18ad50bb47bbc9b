using RailwaySim.Formats.Text;
using RailwaySim.Gtfs.Reading.Stations;
using RailwaySim.Units;

namespace RailwaySim.Gtfs.Reading.Trips;

/// <summary>Turns one trip's rows into calls at stations, with exact times that only go forward.</summary>
/// <param name="kilometresPerUnit">What the feed's distances are measured in, if that can be told.</param>
internal sealed class CallMaking(FeedTrip trip, StationGrouping stations, double? kilometresPerUnit, Remarks remarks)
{
    private const double SecondsADay = 86_400;

    // A time that is out of order by less than this is a slip of rounding, and by more a typing error.
    private static readonly SimTime Slip = SimTime.FromMinutes(5);

    private SimTime latest;

    /// <summary>Fewer than two calls mean that the trip is no journey.</summary>
    public List<Call> Make()
    {
        List<StopTime> rows = [.. trip.Rows.SkipWhile(row => TimeOf(row) is null)];
        remarks.Count("Left out: calls before a trip's first time", rows.Count > 0 ? trip.Rows.Count - rows.Count : 0);
        bool hasExactTimes = rows.Exists(row => !row.IsApproximate && TimeOf(row) is not null);
        List<Call> calls = new(rows.Count);
        double? distanceBefore = null;
        for (int index = 0; index < rows.Count; index++)
        {
            StopTime row = rows[index];
            bool isOnTheWay = index > 0 && index < rows.Count - 1;
            if (isOnTheWay && TimeOf(row) is not null && IsUnreliable(rows, index, hasExactTimes))
            {
                row = row with { Arrival = null, Departure = null };
            }

            // A place that is passed at no stated time says nothing that a train file could hold.
            if (!(isOnTheWay && row.IsClosed && TimeOf(row) is null))
            {
                Add(calls, CallOf(row, (row.Distance - distanceBefore) * kilometresPerUnit));
                distanceBefore = row.Distance;
            }
        }

        StopAtEndsAndReversals(calls);
        return calls;
    }

    private static SimTime? TimeOf(StopTime row) => row.Arrival ?? row.Departure;

    private static void StopAtEndsAndReversals(List<Call> calls)
    {
        for (int index = 0; index < calls.Count; index++)
        {
            if (
                calls[index].IsPass
                && (index == 0 || index == calls.Count - 1 || calls[index - 1].Station == calls[index + 1].Station)
            )
            {
                calls[index] = calls[index] with { IsPass = false };
            }
        }
    }

    private bool IsUnreliable(List<StopTime> rows, int index, bool hasExactTimes)
    {
        StopTime row = rows[index];
        if (row.IsApproximate && hasExactTimes)
        {
            remarks.Count("Left out: times that the feed marks as approximate");
            return true;
        }

        SimTime? before = rows[index - 1].Departure ?? rows[index - 1].Arrival;
        SimTime? after = TimeOf(rows[index + 1]);
        if (before <= after && (TimeOf(row) + Slip < before || (row.Departure ?? row.Arrival) > after + Slip))
        {
            remarks.Count(
                "Left out: times far out of order with those before and after",
                example: $"trip {PlainName.Of(trip.Id)}"
            );
            return true;
        }

        return false;
    }

    private Call CallOf(StopTime row, double? kilometres)
    {
        SimTime? arrival = Forward(TimeOf(row));
        SimTime? departure = Forward(row.Departure) ?? arrival;
        return new Call(stations.Find(row.Stop, trip.Mode)!, arrival, departure)
        {
            Platform = row.Platform,
            Stop = row.Stop,
            ShapeKm = kilometres,

            // A train that stands with its doors shut, to cross or to change crew, still stops.
            IsPass = row.IsClosed && arrival is not null && arrival == departure,
        };
    }

    private void Add(List<Call> calls, Call call)
    {
        if (calls is [.., var last] && last.Station == call.Station)
        {
            remarks.Count("Merged: calls in a row at one station");
            calls[^1] = last with
            {
                Arrival = last.Arrival ?? call.Arrival,
                Departure = call.Departure ?? last.Departure,
                IsPass = false,
            };
        }
        else
        {
            bool isMeasured = calls.Count > 0 && Shapes.CanBeRight(call.ShapeKm, calls[^1].Station, call.Station);
            calls.Add(isMeasured || call.ShapeKm is null ? call : call with { ShapeKm = null });
        }
    }

    private SimTime? Forward(SimTime? time)
    {
        if (time < latest)
        {
            // Some feeds start again at 00:00 after midnight.
            remarks.Count("Mended: times that went backwards");
            SimTime unwrapped = time.Value + SimTime.FromDays(Math.Round((latest - time.Value).Seconds / SecondsADay));
            time = unwrapped.Seconds < FeedTable.MostHours * 3600.0 ? SimTime.Max(latest, unwrapped) : latest;
        }

        latest = time ?? latest;
        return time;
    }
}
