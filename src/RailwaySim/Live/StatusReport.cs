using RailwaySim.Engine;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>One train at the present tick, in words and figures.</summary>
/// <param name="Arrival">When it arrived, or will if chance does nothing more; null if it never does.</param>
internal sealed record TrainStatusLine(Train Train, string Place, Speed Speed, string State, SimTime? Arrival, SimTime? Delay, string WaitsFor);

/// <summary>The answer to <c>status</c>.</summary>
internal sealed class StatusReport(Session session, Simulation forecast)
{
    private const int MostRows = 60;

    private readonly Simulation run = session.Run;

    public StatusReport(Session session)
        : this(session, session.Run.Forecast())
    {
    }

    public static string PlaceOf(Route route, long position)
    {
        int leg = route.LegAt(position);
        return position == route.Offsets[leg] || position == route.Offsets[leg + 1]
            ? $"at {route.Nodes[position == route.Offsets[leg] ? leg : leg + 1]}"
            : $"{route.Nodes[leg]} → {route.Nodes[leg + 1]}, km {NumberText.Show(new Length(position - route.Offsets[leg]).Kilometres, "0.0")} of {NumberText.Show(route.Rails[leg].Length.Kilometres, "0.0")}";
    }

    public TrainStatusLine Of(Train train)
    {
        (TrainLog log, long now) = (session.Logbook[train.Index], run.Clock.Now);
        SimTime? arrival = forecast.Trains[train.Index] is { Status: TrainStatus.Arrived } ahead ? run.Clock.TimeAt(ahead.FinishedAt) : null;
        bool isStanding = train.Status == TrainStatus.UnderWay && train.ReadyAt > now;
        string waitsFor = train.Tally.WaitsFor is { } obstruction ? Wording.Of(obstruction)
            : train.Status == TrainStatus.Scheduled || isStanding ? $"until {TimeText.TimeOfDay(run.Clock.TimeAt(train.ReadyAt))}"
                + (log.Strikes is [.., var last] && last.Tick == train.Movement.Start ? $" ({Wording.Title(last.Cause)})" : "")
            : train.Status == TrainStatus.UnderWay && train.SlippingSince <= now ? "for the weather to clear"
            : "";
        string state = train.Status == TrainStatus.UnderWay ? Wording.Of(log.ActivityAt(now)) : Wording.Of(train.Status);
        return new TrainStatusLine(train, PlaceOf(log.Route, train.Position), run.Clock.SpeedOf(train.Movement.SpeedAt(now)), state, arrival, arrival - session.DueArrivals[train.Index], waitsFor);
    }

    public void WriteAll(TextWriter writer, int room)
    {
        List<Train> shown = [.. run.Trains.Where(train => run.Trains.Count <= MostRows || train.Status == TrainStatus.UnderWay)];
        Write(writer, shown, room);
        writer.WriteLine(string.Join(", ", run.Trains.CountBy(train => train.Status).OrderBy(count => count.Key).Select(count => $"{NumberText.Show(count.Value, "#,0")} {Wording.Of(count.Key)}")) + ".");
        foreach (var disruption in run.InForce.Take(MostRows))
        {
            writer.WriteLine($"In force: {Wording.Title(disruption)}, {Wording.Period(disruption)}: {Wording.Effect(disruption)}");
        }
    }

    public void WriteOne(TextWriter writer, Train train, int room)
    {
        Write(writer, [train], room);
        Route route = train.Itinerary.Route;
        writer.WriteLine($"Route: {string.Join(" – ", route.Nodes.Select(node => node.Name))}");
        if (train.Authority.Count > 0)
        {
            writer.WriteLine($"Its authority ends {PlaceOf(route, train.Authority.End).Replace(", km", " at km", StringComparison.Ordinal)}.");
        }
    }

    private void Write(TextWriter writer, List<Train> trains, int room)
    {
        var table = new TextTable("Id>", "Train", "Place", "km/h>", "State", "Arrival", "Delay>", "Waits");
        foreach (TrainStatusLine line in trains.Select(Of))
        {
            table.Add(
                NumberText.Show(line.Train.Id),
                line.Train.Name,
                line.Place,
                NumberText.Show(line.Speed.KilometresPerHour, "0"),
                line.State,
                line.Arrival is { } arrival ? TimeText.TimeOfDay(arrival) : "never",
                line.Delay is { Microseconds: not 0 } delay ? TimeText.Brief(delay) : "-",
                line.WaitsFor);
        }

        table.WriteTo(writer, room);
    }
}
