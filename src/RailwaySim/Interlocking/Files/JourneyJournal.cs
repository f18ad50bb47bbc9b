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

    public string File { get; } = Path.Join(folder, $"journeys-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(network))))[..16]}.json");

    public static List<string> Parse(SourceText source) => Kind.Open<List<string>>(source, root => [.. root.GetProperty("journeys").EnumerateArray().Select(journey => journey.GetString() ?? "")]);

    public List<string> Read() => System.IO.File.Exists(File) ? Parse(SourceText.Load(File)) : [];

    public void Write(IEnumerable<string> journeys)
    {
        var parts = new JsonObject { ["network"] = Path.GetFullPath(network), ["journeys"] = new JsonArray([.. journeys.Select(journey => (JsonNode)journey)]) };
        OutputFile.CreateFolder(folder);
        OutputFile.WriteBytes(File, stream => Kind.Write(stream, JsonElement.Parse(parts.ToJsonString()), isForReading: true));
    }

    public void Discard()
    {
        if (System.IO.File.Exists(File))
        {
            System.IO.File.Delete(File);
        }
    }
}
