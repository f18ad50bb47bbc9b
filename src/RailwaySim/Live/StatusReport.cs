using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Tables;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live;

/// <summary>One train at some tick, in words and figures.</summary>
/// <param name="Arrival">When it arrived, or will if chance does nothing more; null if it never does.</param>
internal sealed record TrainStatusLine(
    Train Train,
    string Place,
    Speed Speed,
    string State,
    SimTime? Arrival,
    SimTime? Delay,
    string WaitsFor
);

/// <summary>The answer to <c>status</c>.</summary>
internal sealed class StatusReport(Session session, TrafficRun forecast)
{
    private const int MostRows = 60;

    private readonly TrafficRun run = session.Run;

    public StatusReport(Session session)
        : this(session, session.Run.Forecast()) { }

    public static string PlaceOf(Route route, long position)
    {
        int leg = route.LegAt(position);
        Node from = route.Nodes[leg];
        Node to = route.Nodes[leg + 1];
        var along = new Length(position - route.Offsets[leg]);
        Length whole = route.LengthOf(leg);
        return along.Nanometres == 0 ? $"at {from}"
            : along == whole ? $"at {to}"
            : $"{from} → {to}, km {NumberText.Show(along.Kilometres, "0.0")} of {NumberText.Show(whole.Kilometres, "0.0")}";
    }

    /// <summary>A train at a tick up to the present one. Its arrival is the best known now.</summary>
    public TrainStatusLine Of(Train train, Tick tick)
    {
        TrainLog log = session.Logbook[train.Index];
        SimTime? arrival = forecast.Trains[train.Index] is { Status: TrainStatus.Arrived } ahead
            ? run.Clock.TimeAt(ahead.FinishedAt)
            : null;
        TrainStatus status = log.StatusAt(tick);
        string state = status == TrainStatus.UnderWay ? Wording.Of(log.ActivityAt(tick)) : Wording.Of(status);
        string waitsFor =
            log.WaitAt(tick) is { } obstruction ? (obstruction.IsForLink ? Wording.Waiting(obstruction) : Wording.Of(obstruction))
            : tick == run.Clock.Now && !train.IsFinished ? WhyItStands(log)
            : "";
        return new TrainStatusLine(
            train,
            PlaceOf(log.Route, log.PositionAt(tick)),
            log.SpeedAt(tick),
            state,
            arrival,
            arrival - session.DueArrivals[train.Index],
            waitsFor
        );
    }

    public void WriteAll(TextWriter writer, int room)
    {
        List<Train> shown = [.. run.Trains.Where(train => run.Trains.Count <= MostRows || train.Status == TrainStatus.UnderWay)];
        Write(writer, shown, room);
        IEnumerable<string> counts =
            from status in run.Trains.CountBy(train => train.Status)
            orderby status.Key
            select $"{NumberText.Show(status.Value, "#,0")} {Wording.Of(status.Key)}";
        writer.WriteLine($"{string.Join(", ", counts)}.");
        foreach (var disruption in run.InForce.Take(MostRows))
        {
            writer.WriteLine(
                $"In force: {Wording.Title(disruption)}, {Wording.Period(disruption)}: {Wording.Effect(disruption)}"
            );
        }
    }

    public void WriteOne(TextWriter writer, Train train, int room)
    {
        Write(writer, [train], room);
        Route route = train.Route;
        writer.WriteLine($"Route: {string.Join(" – ", route.Nodes.Select(node => node.Name))}");
        if (train.Authority.Held.Length > 0)
        {
            string place = PlaceOf(route, train.Authority.End.Nanometres).Replace(", km", " at km", StringComparison.Ordinal);
            writer.WriteLine($"Its authority ends {place}.");
        }
    }

    private string WhyItStands(TrainLog log)
    {
        Train train = log.Train;
        string cause =
            log.Strikes is [.., var last] && last.Tick == train.Movement.Start ? $" ({Wording.Title(last.Cause)})" : "";
        return train.Status == TrainStatus.Scheduled || train.ReadyAt > run.Clock.Now
                ? $"until {TimeText.TimeOfDay(run.Clock.TimeAt(train.ReadyAt))}{cause}"
            : train.SlippingSince != Tick.Never ? "for the weather to clear"
            : "";
    }

    private void Write(TextWriter writer, List<Train> trains, int room)
    {
        var table = new TextTable("Id>", "Train", "Place", "km/h>", "State", "Arrival", "Delay>", "Waits");
        foreach (TrainStatusLine line in trains.Select(train => Of(train, run.Clock.Now)))
        {
            table.Add(
                NumberText.Show(line.Train.Id),
                line.Train.Name,
                line.Place,
                NumberText.Show(line.Speed.KilometresPerHour, "0"),
                line.State,
                line.Arrival is { } arrival ? TimeText.TimeOfDay(arrival) : "never",
                line.Delay is { Microseconds: not 0 } delay ? TimeText.Brief(delay) : "-",
                line.WaitsFor
            );
        }

        table.WriteTo(writer, room);
    }
}
