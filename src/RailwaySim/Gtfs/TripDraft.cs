using RailwaySim.Units;

namespace RailwaySim.Gtfs;

/// <summary>A trip as the feed gives it, before its calls are put in order.</summary>
internal sealed class TripDraft(string? number, Mode mode, string shape)
{
    private static readonly SimTime Day = SimTime.FromDays(1);

    private SimTime latest;

    public string? Number { get; } = number;

    public Mode Mode { get; } = mode;

    public string Shape { get; } = shape;

    public List<(double Sequence, Call Call)> Calls { get; } = [];

    /// <summary>The departures of a trip that runs by frequency.</summary>
    public List<SimTime> Starts { get; } = [];

    /// <summary>Its calls in order, with times that only go forward; null if it is no journey.</summary>
    public List<Call>? Tidy(Remarks remarks)
    {
        List<Call> calls = [];
        IEnumerable<Call> fromFirstTime = Calls
            .OrderBy(call => call.Sequence)
            .Select(call => call.Call)
            .SkipWhile(call => (call.Arrival ?? call.Departure) is null);
        foreach (Call given in fromFirstTime)
        {
            SimTime? arrival = Forward(given.Arrival ?? given.Departure, remarks);
            Call call = given with { Arrival = arrival, Departure = Forward(given.Departure, remarks) ?? arrival };
            if (calls is [.., var last] && last.Station == call.Station)
            {
                calls[^1] = last with { Arrival = last.Arrival ?? call.Arrival, Departure = call.Departure ?? last.Departure };
            }
            else
            {
                calls.Add(call);
            }
        }

        if (calls.Count < 2)
        {
            remarks.Count("Left out: trips without two stations and a time");
            return null;
        }

        return calls;
    }

    private SimTime? Forward(SimTime? time, Remarks remarks)
    {
        if (time < latest)
        {
            // Some feeds start again at 00:00 after midnight.
            remarks.Count("Mended: times that went backwards");
            SimTime unwrapped = time.Value + SimTime.FromDays(Math.Round((latest - time.Value).Seconds / Day.Seconds));
            time = SimTime.Max(latest, unwrapped);
        }

        latest = time ?? latest;
        return time;
    }
}
