using System.Text.Json;
using RailwaySim.Collections;
using RailwaySim.Disruptions;
using RailwaySim.Engine;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Live.Stored.Version1;
using RailwaySim.Signalling.Saving;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Live.Stored;

/// <summary>A saved state. Its numbers must fit together for the run to be safe, so an edited one is refused.</summary>
internal static class StateFile
{
    private static readonly VersionedJson Kind = new("railway_sim state", 2, "saved state");

    public static byte[] Write(Session session)
    {
        TrafficModel scenario = session.Run.Scenario;
        var causes = new Numbering<Cause>();
        JsonSerializerOptions options = Options(scenario.Network, cause => causes.Of(cause), _ => null!);
        StoredRun run = StoredRun.Of(session);

        byte[] Json<T>(T part) => JsonSerializer.SerializeToUtf8Bytes(part, StoredJson.TypeOf<T>(options));

        // The run comes first, because writing it numbers the causes.
        byte[] runJson = Json(run);
        (string, byte[])[] parts =
        [
            ("time", Json(TimeText.TimeOfDay(session.Run.Clock.Time))),
            ("track", Json(StoredTrack.Of(scenario.Network))),
            ("causes", Json(causes.Items.Select(StoredCause.Of).ToList())),
            ("run", runJson),
        ];
        using var file = new MemoryStream();
        Kind.Write(file, parts);
        return file.ToArray();
    }

    public static Session Read(SourceText source)
    {
        try
        {
            return Kind.OpenIntact(source, Read);
        }
        catch (UnsoundStateException fault)
        {
            throw Kind.Damaged(source, fault.Message);
        }
    }

    private static Session Read(JsonElement root)
    {
        T Part<T>(string name, JsonSerializerOptions how) => root.GetProperty(name).Deserialize(StoredJson.TypeOf<T>(how))!;

        JsonSerializerOptions plain = Options(null!, _ => 0, _ => null!);
        Inputs inputs = root.GetProperty("run").GetProperty("inputs").Deserialize(StoredJson.TypeOf<Inputs>(plain))!;
        ScenarioSource source = inputs.ToSource();
        Network network = Part<StoredTrack>("track", plain).ToNetwork(source.ReadPlan(), source.ReadSignalling());
        List<Cause> causes = [];
        JsonSerializerOptions options = Options(network, _ => 0, index => causes[(int)index]);
        causes.AddRange(Part<List<StoredCause>>("causes", options).Select(cause => cause.ToCause()));
        if (root.GetProperty("version").GetDouble() >= 2)
        {
            StoredRun stored = Part<StoredRun>("run", options);
            return stored.ToSession(stored.ToScenario(network));
        }

        OldSnapshot old = root.GetProperty("run").GetProperty("snapshot").Deserialize(StoredJson.TypeOf<OldSnapshot>(options))!;
        return Migration.Open(() => Part<StoredRun>("run", options), old, network);
    }

    public static JsonSerializerOptions Options(Network network, Func<Cause, long> number, Func<long, Cause> cause) =>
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
                new AsNumber<Position>(position => position.Nanometres, nanometres => new Position(nanometres)),
                new AsNumber<Planning.PlanTime>(time => time.Microseconds, microseconds => new Planning.PlanTime(microseconds)),
                Rows.Movement,
                Rows.Tenure,
            },
        };
}
