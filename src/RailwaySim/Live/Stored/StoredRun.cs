using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic;
using RailwaySim.Signalling.Rules;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

/// <summary>The part of a state file that is called <c>run</c>.</summary>
/// <param name="Departure">Version 1 has this and the dwell, where later ones have a list of variations.</param>
internal sealed record StoredRun(
    StoredSettings Settings,
    Inputs Inputs,
    StoredFileContents FromFiles,
    List<StoredTrain> Trains,
    List<SimTime> DueArrivals,
    List<Hazard> Hazards,
    List<StoredRate> Rates,
    StoredPlainVariation? Departure,
    StoredPlainVariation? Dwell,
    List<StoredVariation>? Variations,
    StoredSnapshot Snapshot,
    StoredHistory History
)
{
    public static StoredRun Of(Session session)
    {
        TrafficModel scenario = session.Run.Scenario;
        RunSettings settings = session.Run.Settings;
        FileContents files = session.FromFiles;
        return new StoredRun(
            new StoredSettings(settings.Seed, settings.Timestep, settings.Order, settings.Reroutes ? true : null),
            Inputs.Of(session.Source),
            new StoredFileContents(files.Trains, files.Disruptions, files.Hazards, files.Withdrawn),
            [.. scenario.Itineraries.Select(StoredTrain.Of)],
            session.DueArrivals,
            [.. scenario.Events.Hazards],
            [.. scenario.Events.Rates.Select(StoredRate.Of)],
            Departure: null,
            Dwell: null,
            [.. scenario.Events.Variations.Select(StoredVariation.Of)],
            StoredSnapshot.Of(session.Run.Save()),
            StoredHistory.Of(session.Logbook.Save())
        );
    }

    public TrafficModel ToScenario(Network network)
    {
        var events = new EventPlan([], Hazards, Rates.ConvertAll(rate => rate.ToRate()))
        {
            Variations = Variations?.ConvertAll(line => line.ToVariation())
                ?? [.. Departure!.ToLines(Varied.Departure), .. Dwell!.ToLines(Varied.Dwell)],
        };
        PlanRouter? router = network is PlanNetwork plan ? new PlanRouter(plan) : null;
        return new TrafficModel(network, Trains.ConvertAll(train => train.ToItinerary(router)), events);
    }

    /// <param name="model">The scenario's track model, if there is one already.</param>
    /// <exception cref="UnsoundStateException">The parts do not fit together.</exception>
    public Session ToSession(TrafficModel scenario, ITrackModel? model = null)
    {
        int[] counts = [DueArrivals.Count, Snapshot.Trains.Count, Snapshot.Signaller!.Trains.Count, History.Trains.Count];
        UnsoundStateException.Unless(Array.TrueForAll(counts, count => count == Trains.Count), "its parts have different trains");

        var settings = new RunSettings(
            Settings.Seed,
            Settings.Timestep,
            Settings.Order ?? Order.LookAhead,
            Settings.Reroutes ?? false
        );
        TrafficRun run = TrafficRun.Resume(scenario, settings, Snapshot.ToSnapshot(), model);
        var files = new FileContents(FromFiles.Trains, FromFiles.Disruptions, FromFiles.Hazards, FromFiles.Withdrawn);
        var session = new Session(Inputs.ToSource(), run, DueArrivals, files);
        session.Logbook.Restore(History.ToHistory());
        return session;
    }
}

/// <param name="Order">Null in version 1.</param>
internal sealed record StoredSettings(ulong Seed, SimTime Timestep, Order? Order, bool? Reroutes = null);

internal sealed record StoredFileContents(
    List<int> Trains,
    List<Disruption> Disruptions,
    List<Hazard> Hazards,
    List<int> Withdrawn
);
