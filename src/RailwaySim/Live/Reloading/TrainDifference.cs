using RailwaySim.Engine;
using RailwaySim.Engine.Journeys;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Track;
using RailwaySim.Trains;

namespace RailwaySim.Live.Reloading;

/// <summary>
/// How the saved trains differ from the ones before. A line belongs to the train that says the same or, failing that, has its
/// name.
/// </summary>
internal sealed class TrainDifference
{
    private readonly Session session;
    private readonly NetworkDifference track;
    private readonly List<Train> listed;
    private readonly List<SavedLine> lines;
    private readonly List<Train> dropped;

    public TrainDifference(Session session, TrafficModel before, TrafficModel saved, NetworkDifference track)
    {
        this.session = session;
        this.track = track;
        listed = session.FromFiles.Trains.ConvertAll(TrainAt);
        var alike = new UnmatchedItems<Train>(before.Itineraries.Select(KeyOf).Zip(listed));
        List<Train?> same = [.. saved.Itineraries.Select(line => alike.Take(KeyOf(line)))];

        List<Train> others = [.. listed.Except(same.OfType<Train>())];
        IEnumerable<Train> editable = others
            .Where(train => !train.IsFinished)
            .Concat(session.FromFiles.Withdrawn.Select(TrainAt));
        var named = new UnmatchedItems<Train>(editable.Select(train => ((object)train.Name, train)));
        SavedLine Pair(Itinerary line, Train? train) =>
            new(line.On(track.Of, track.Of), train ?? named.Take(line.Service.Name), IsNew: train is null);
        lines = [.. saved.Itineraries.Zip(same, Pair)];
        dropped = [.. others.Except(lines.Select(line => line.Train).OfType<Train>())];
    }

    /// <summary>Finds what the trains forbid, in the train file and in the network file.</summary>
    public void Check(ScenarioSource files, FaultList faults)
    {
        HashSet<Train> replanned = [.. listed.Where(train => train.Status == TrainStatus.Scheduled)];
        IEnumerable<Diagnostic?> ofTrains = lines.Select(FaultOf).Concat(dropped.Select(FaultOfDropping));
        IEnumerable<Diagnostic?> ofTrack = session.Run.Trains
            .Where(train => !train.IsFinished && !replanned.Contains(train) && !train.Route.IsOnPlan)
            .Select(FaultOfTrack);
        foreach (Diagnostic fault in ofTrains.OfType<Diagnostic>())
        {
            faults.Add(fault with { File = files.Trains.Name });
        }

        foreach (Diagnostic fault in ofTrack.OfType<Diagnostic>())
        {
            faults.Add(fault with { File = files.Network.Name });
        }
    }

    /// <returns>The trains of the saved lines, and those whose lines are gone, by index.</returns>
    public (List<int> Listed, List<int> Withdrawn) Apply(ReloadSummary summary)
    {
        List<Train> withdrawn = dropped.FindAll(train => train.Status == TrainStatus.Scheduled);
        withdrawn.ForEach(session.Run.Withdraw);

        List<SavedLine> put = lines.FindAll(line => line.IsNew || line.IsRerouted);
        int changed = put.Count(line => line.Train is { IsFinished: false });
        summary.Add("train", put.Count - changed, changed, withdrawn.Count);
        List<int> indices = session.Put(put.ConvertAll(line => (line.Itinerary, line.Train)));
        Queue<int> added = new(indices.Where((_, place) => put[place].Train is null));
        List<int> now = lines.ConvertAll(line => line.Train?.Index ?? added.Dequeue());
        return (now, [.. session.FromFiles.Withdrawn.Except(now), .. withdrawn.Select(train => train.Index)]);
    }

    /// <summary>All that a line says, with nodes by name, so that lines of two files can be compared.</summary>
    private static object KeyOf(Itinerary line)
    {
        Service service = line.Service;
        Consist consist = service.Consist is RollingStock stock
            ? stock with
            {
                Traction = Array.Empty<TractiveEffort>(),
            }
            : service.Consist;
        string way = string.Join('\n', service.Via.Prepend(service.From).Append(service.To));
        string timetable = string.Join('\n', [.. service.Stops, .. service.Next, .. service.Connections]);
        (Driving, double, string?) driving = (service.Driving, service.Margin, service.Kind);
        return (service.Name, service.Departure, service.Dwell, service.Priority, driving, consist, way, timetable);
    }

    private static Diagnostic? FaultOfDropping(Train train) =>
        train.Status == TrainStatus.UnderWay
            ? new(
                $"Train '{train.Name}' is under way, so its line cannot be removed",
                hint: "remove_train takes it off the network"
            )
            : null;

    private Train TrainAt(int index) => session.Run.Trains[index];

    private Diagnostic? FaultOf(SavedLine line) =>
        line switch
        {
            { IsNew: true, Train: { Status: TrainStatus.UnderWay } train } => new(
                $"Train '{train.Name}' is under way, so its line cannot be changed"
            ),
            { IsNew: true, Itinerary.Service: var service } when session.IsPast(service.Departure) => new(
                $"Train '{service.Name}' would leave at {TimeText.TimeOfDay(service.Departure)}, "
                    + $"which is in the past: it is {session.TimeOfDay}",
                hint: "a train that has run cannot be changed; give it a later departure, or put its line back"
            ),
            _ => null,
        };

    /// <summary>All of the way still ahead counts as reserved: the signaller has planned with it.</summary>
    private Diagnostic? FaultOfTrack(Train train)
    {
        Route route = train.Itinerary.Route;
        int first = train.Authority.OldestNode;
        string? taken = route.Nodes
            .Skip(first)
            .Where(track.RetiredNodes.Contains)
            .Select(node => $"Node '{node}'")
            .Concat(route.Rails.Skip(first).Where(track.RetiredRails.Contains).Select(rail => $"Rail '{rail}'"))
            .FirstOrDefault();
        return taken is null
            ? null
            : new(
                $"{taken} is occupied by or reserved for train '{train.Name}', so it cannot be changed or removed",
                hint: "only its limit can change until the train has passed"
            );
    }

    /// <param name="IsNew">Whether no line said the same before. With a train, it is an edit of that train's line.</param>
    private sealed record SavedLine(Itinerary Itinerary, Train? Train, bool IsNew)
    {
        /// <summary>A train that has not left takes the quickest path over the track as it now is.</summary>
        public bool IsRerouted =>
            Train is { Status: TrainStatus.Scheduled } && !Train.Itinerary.Route.Rails.SequenceEqual(Itinerary.Route.Rails);
    }
}
