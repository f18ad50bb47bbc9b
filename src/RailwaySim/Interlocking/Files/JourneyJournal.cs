using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using RailwaySim.Formats.Stored;
using RailwaySim.Formats.Text;

namespace RailwaySim.Interlocking.Files;

/// <summary>The journeys typed so far for one network, kept on disk until the work that they were typed for is done.</summary>
internal sealed class JourneyJournal(string folder, string network)
{
    private static readonly VersionedJson Kind = new("railway_sim journeys", 1, "journey journal");

    private readonly string path = Path.Join(folder, $"journeys-{KeyOf(network)}.json");

    public static List<string> Parse(SourceText source) =>
        Kind.Open<List<string>>(source, root =>
            [.. root.GetProperty("journeys").EnumerateArray().Select(journey => journey.GetString() ?? "")]
        );

    public List<string> Read() => File.Exists(path) ? Parse(SourceText.Load(path)) : [];

    public void Write(IEnumerable<string> journeys)
    {
        var parts = new JsonObject
        {
            ["network"] = Path.GetFullPath(network),
            ["journeys"] = new JsonArray([.. journeys.Select(journey => (JsonNode)journey)]),
        };
        OutputPath.CreateFolder(folder);
        OutputFile.WriteBytes(path, stream => Kind.Write(stream, JsonElement.Parse(parts.ToJsonString()), isForReading: true));
    }

    public void Discard()
    {
        if (File.Exists(path))
        {
            File.Delete(path);
        }
    }

    private static string KeyOf(string network) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(network))))[..16];
}
