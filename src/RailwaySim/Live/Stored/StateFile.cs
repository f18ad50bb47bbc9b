using System.Text.Json;
using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.Logs;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

internal sealed record StoredRun(
    RunSettings Settings,
    Inputs Inputs,
    FileContents FromFiles,
    List<StoredTrain> Trains,
    List<SimTime> DueArrivals,
    List<Hazard> Hazards,
    List<EventRate> Rates,
    Variation Departure,
    Variation Dwell,
    Snapshot Snapshot,
    History History
);

/// <summary>A saved state. Its numbers must fit together for the run to be safe, so an edited one is refused.</summary>
internal static class StateFile
{
    private static readonly VersionedJson Kind = new("railway_sim state", 1, "saved state");

    public static byte[] Write(Session session)
    {
        Scenario scenario = session.Run.Scenario;
        var causes = new Numbering<Cause>();
        JsonSerializerOptions options = Options(scenario.Network, cause => causes.Of(cause), _ => null!);
        var run = new StoredRun(
            session.Run.Settings,
            Inputs.Of(session.Source),
            session.FromFiles,
            [.. scenario.Itineraries.Select(StoredTrain.Of)],
            session.DueArrivals,
            [.. scenario.Events.Hazards],
            [.. scenario.Events.Rates],
            scenario.Events.Departure,
            scenario.Events.Dwell,
            session.Run.Save(),
            session.Logbook.Save()
        );

        // The run comes first, because writing it numbers the causes.
        byte[] runJson = JsonSerializer.SerializeToUtf8Bytes(run, StoredJson.TypeOf<StoredRun>(options));
        using var file = new MemoryStream();
        Kind.Write(
            file,
            [
                (
                    "time",
                    JsonSerializer.SerializeToUtf8Bytes(
                        TimeText.TimeOfDay(session.Run.Clock.Time),
                        StoredJson.TypeOf<string>(options)
                    )
                ),
                (
                    "track",
                    JsonSerializer.SerializeToUtf8Bytes(StoredTrack.Of(scenario.Network), StoredJson.TypeOf<StoredTrack>(options))
                ),
                (
                    "causes",
                    JsonSerializer.SerializeToUtf8Bytes(
                        [.. causes.Items.Select(StoredCause.Of)],
                        StoredJson.TypeOf<List<StoredCause>>(options)
                    )
                ),
                ("run", runJson),
            ]
        );
        return file.ToArray();
    }

    public static Session Read(SourceText source) => Kind.OpenIntact(source, root =>
        {
            Network network = root.GetProperty("track")
                .Deserialize(StoredJson.TypeOf<StoredTrack>(Options(null!, _ => 0, _ => null!)))!
                .ToNetwork();
            List<Cause> causes = [];
            JsonSerializerOptions options = Options(network, _ => 0, index => causes[(int)index]);
            causes.AddRange(
                root.GetProperty("causes")
                    .Deserialize(StoredJson.TypeOf<List<StoredCause>>(options))!
                    .Select(cause => cause.ToCause())
            );
            StoredRun stored = root.GetProperty("run").Deserialize(StoredJson.TypeOf<StoredRun>(options))!;
            var scenario = new Scenario(
                network,
                stored.Trains.ConvertAll(train => train.ToItinerary()),
                new EventPlan([], stored.Hazards, stored.Rates) { Departure = stored.Departure, Dwell = stored.Dwell }
            );
            var session = new Session(
                stored.Inputs.ToSource(),
                Simulation.Resume(scenario, stored.Settings, stored.Snapshot),
                stored.DueArrivals,
                stored.FromFiles
            );
            session.Logbook.Restore(stored.History);
            return session;
        });

    private static JsonSerializerOptions Options(Network network, Func<Cause, long> number, Func<long, Cause> cause) =>
        new(StoredJson.Default.Options)
        {
            Converters =
            {
                new AsNumber<Node>(node => node.Index, index => network.Nodes[(int)index]),
                new AsNumber<Rail>(rail => rail.Index, index => network.Rails[(int)index]),
                new AsNumber<Cause>(number, cause),
                new AsNumber<Disruption>(number, index => (Disruption)cause(index)),
                new AsNumber<Hazard>(number, index => (Hazard)cause(index)),
                new AsNumber<SimTime>(time => time.Microseconds, microseconds => new SimTime(microseconds)),
                new AsNumber<Length>(length => length.Nanometres, nanometres => new Length(nanometres)),
                Rows.Movement,
                Rows.Tenure,
            },
        };
}
