using System.Diagnostics;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Live;

/// <summary>Applies the difference between saved files and the ones before to a run, all of it or none.</summary>
internal sealed class Reload
{
    private readonly Session session;
    private readonly Simulation run;
    private readonly ScenarioSource source;
    private readonly Scenario before;
    private readonly Scenario saved;
    private readonly NetworkDifference track;
    private readonly FaultList faults = new();
    private readonly Summary summary = new();

    public Reload(Session session, ScenarioSource source)
    {
        (this.session, run, this.source) = (session, session.Run, source);
        (before, saved) = (session.Source.Read(), source.Read());
        track = new NetworkDifference(run.Scenario.Network, before.Network, saved.Network);
    }

    /// <returns>What was done, in words.</returns>
    /// <exception cref="InputException">The change is refused, and nothing has changed.</exception>
    public string Apply()
    {
        (List<TrainLine> lines, List<Train> dropped) = MatchTrains();
        lines.ForEach(Check);
        foreach (Train train in dropped.Where(train => train.Status == TrainStatus.UnderWay))
        {
            Refuse($"Train '{train.Name}' is under way, so its line cannot be removed", source.Trains, "remove_train takes it off the network");
        }

        HashSet<Train> ofFile = [.. session.FromFiles.Trains.Select(index => run.Trains[index])];
        foreach (Train train in run.Trains.Where(train => train.Status == TrainStatus.UnderWay || (train.Status == TrainStatus.Scheduled && !ofFile.Contains(train))))
        {
            CheckTrackOf(train);
        }

        faults.ThrowIfAny();
        track.Apply(summary);
        List<Disruption> disruptions = ApplyDisruptions();
        List<Hazard> hazards = ApplyChance();
        List<Train> withdrawn = dropped.FindAll(train => train.Status == TrainStatus.Scheduled);
        withdrawn.ForEach(run.Remove);
        List<int> trains = ApplyTrains(lines, withdrawn.Count);
        session.FromFiles = new FileContents(trains, disruptions, hazards, [.. session.FromFiles.Withdrawn.Except(trains), .. withdrawn.Select(train => train.Index)]);
        session.Source = source;
        return summary.ToString();
    }

    /// <summary>All that a line says, with nodes by name, so that lines of two files can be compared.</summary>
    private static object Gist(Service service) => (
        (service.Name, service.Departure, service.Dwell, service.Priority),
        service.Consist is RollingStock stock ? stock with { Traction = Array.Empty<TractiveEffort>() } : service.Consist,
        string.Join('\n', service.Via.Prepend(service.From).Append(service.To)),
        string.Join('\n', service.Stops));

    private static object Gist(Cause cause) => cause switch
    {
        NodeDisruption local => (local.Kind, local.Node.Name, local.Stop, local.Start, local.End),
        TrackMaintenance works => (works.Rail.ToString(), works.SpeedFactor, works.Start, works.End),
        Weather weather => (weather.Name, weather.Centre.Name, weather.RadiusKm, weather.SpeedFactor, weather.ExtraFriction, weather.Start, weather.End),
        Hazard hazard => (hazard.Name, hazard.Probability, hazard.Duration, hazard.Node.Name, hazard.Rail?.ToString()),
        _ => throw new UnreachableException(),
    };

    private static bool IsRetired(Cause cause) => cause switch
    {
        NodeDisruption local => local.Node.IsRetired,
        TrackMaintenance works => works.Rail.IsRetired,
        Weather weather => weather.Centre.IsRetired,
        Hazard hazard => hazard.Node.IsRetired || hazard.Rail?.IsRetired == true,
        _ => throw new UnreachableException(),
    };

    private void Refuse(string message, SourceText file, string? hint = null) => faults.Add(new Diagnostic(message, file.Name, Hint: hint));

    /// <summary>Pairs each saved line with the train that says the same or, failing that, has its name.</summary>
    private (List<TrainLine> Lines, List<Train> Dropped) MatchTrains()
    {
        List<Train> trains = session.FromFiles.Trains.ConvertAll(index => run.Trains[index]);
        var alike = new Pool<Train>(trains.Zip(before.Itineraries, (train, line) => (Gist(line.Service), train)));
        List<Train?> same = [.. saved.Itineraries.Select(line => alike.Take(Gist(line.Service)))];
        List<Train> others = [.. trains.Except(same.OfType<Train>())];
        var named = new Pool<Train>(others.Where(train => !train.IsFinished).Concat(session.FromFiles.Withdrawn.Select(index => run.Trains[index])).Select(train => ((object)train.Name, train)));
        List<TrainLine> lines = [.. saved.Itineraries.Zip(same, (line, train) => new TrainLine(line.On(track.Of, track.Of), train ?? named.Take(line.Service.Name), IsNew: train is null))];
        return (lines, [.. others.Except(lines.Select(line => line.Train).OfType<Train>())]);
    }

    private void Check(TrainLine line)
    {
        Service service = line.Itinerary.Service;
        if (line is { IsNew: true, Train.Status: TrainStatus.UnderWay })
        {
            Refuse($"Train '{service.Name}' is under way, so its line cannot be changed", source.Trains);
        }
        else if (line.IsNew && session.IsPast(service.Departure))
        {
            Refuse($"Train '{service.Name}' would leave at {TimeText.TimeOfDay(service.Departure)}, which is in the past: it is {TimeText.TimeOfDay(run.Clock.Time)}", source.Trains, "a train that has run cannot be changed; give it a later departure, or put its line back");
        }
    }

    /// <summary>All of the way still ahead counts as reserved: the deadlock rule has planned with it.</summary>
    private void CheckTrackOf(Train train)
    {
        Route route = train.Itinerary.Route;
        int first = train.Authority.Count > 0 ? train.Authority[0].Index : 0;
        object? taken = route.Nodes.Skip(first).FirstOrDefault(track.RetiredNodes.Contains) ?? (object?)route.Rails.Skip(first).FirstOrDefault(track.RetiredRails.Contains);
        if (taken is not null)
        {
            Refuse($"{(taken is Node ? "Node" : "Rail")} '{taken}' is occupied by or reserved for train '{train.Name}', so it cannot be changed or removed", source.Network, "only its limit can change until the train has passed");
        }
    }

    private List<int> ApplyTrains(List<TrainLine> lines, int removed)
    {
        // A train that has not left takes the quickest path over the track as it now is.
        List<TrainLine> put = lines.FindAll(line => line.IsNew || (line.Train!.Status == TrainStatus.Scheduled && !line.Train.Itinerary.Route.Rails.SequenceEqual(line.Itinerary.Route.Rails)));
        int changed = put.Count(line => line.Train is { IsFinished: false });
        summary.Add("train", put.Count - changed, changed, removed);
        Queue<int> added = new(put.Zip(session.Put(put.ConvertAll(line => (line.Itinerary, line.Train)))).Where(pair => pair.First.Train is null).Select(pair => pair.Second));
        return lines.ConvertAll(line => line.Train?.Index ?? added.Dequeue());
    }

    private List<Disruption> ApplyDisruptions()
    {
        List<Disruption> now = Carry(session.FromFiles.Disruptions, before.Events.Scheduled, saved.Events.Scheduled);
        session.FromFiles.Disruptions.Except(now).ToList().ForEach(run.Cancel);
        now.Except(session.FromFiles.Disruptions).ToList().ForEach(run.Trigger);
        return now;
    }

    private List<Hazard> ApplyChance()
    {
        EventPlan live = run.Scenario.Events;
        List<Hazard> now = Carry(session.FromFiles.Hazards, before.Events.Hazards, saved.Events.Hazards);
        int changed = saved.Events.Rates.Except(before.Events.Rates).Count() + (saved.Events.Departure == before.Events.Departure ? 0 : 1) + (saved.Events.Dwell == before.Events.Dwell ? 0 : 1);
        summary.Add("rate", 0, changed, 0);
        run.Follow((changed > 0 ? saved.Events : live) with { Hazards = [.. now, .. live.Hazards.Except(session.FromFiles.Hazards)] });
        return now;
    }

    /// <summary>The live causes for the saved lines: the same object where a line is unchanged, so that it goes on unbroken.</summary>
    private List<T> Carry<T>(List<T> live, IReadOnlyList<T> linesBefore, IReadOnlyList<T> lines)
        where T : Cause
    {
        var alike = new Pool<T>(linesBefore.Zip(live).Where(pair => !IsRetired(pair.Second)).Select(pair => (Gist(pair.First), pair.Second)));
        List<T> now = [.. lines.Select(line => alike.Take(Gist(line)) ?? (T)OnLiveTrack(line))];
        summary.Add("event", now.Except(live).Count(), 0, live.Except(now).Count());
        return now;
    }

    private Cause OnLiveTrack(Cause cause) => cause switch
    {
        Disruption disruption => disruption.On(track.Of, track.Of),
        Hazard hazard => new Hazard(hazard.Name, hazard.Probability, hazard.Duration, track.Of(hazard.Node), hazard.Rail is null ? null : track.Of(hazard.Rail)),
        _ => throw new UnreachableException(),
    };

    /// <param name="IsNew">Whether no line said the same before. With a train, it is an edit of that train's line.</param>
    private sealed record TrainLine(Itinerary Itinerary, Train? Train, bool IsNew);

    /// <summary>Things that can each be taken once, by key, in the order given.</summary>
    private sealed class Pool<T>(IEnumerable<(object Key, T Item)> items)
        where T : class
    {
        private readonly Dictionary<object, Queue<T>> byKey = items.GroupBy(item => item.Key).ToDictionary(group => group.Key, group => new Queue<T>(group.Select(item => item.Item)));

        public T? Take(object key) => byKey.TryGetValue(key, out Queue<T>? queue) && queue.TryDequeue(out T? item) ? item : null;
    }
}
