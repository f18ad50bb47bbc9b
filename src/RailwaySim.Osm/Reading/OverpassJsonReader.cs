using System.Text;
using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Osm.Reading;

/// <summary>Reads the JSON of Overpass and of the OpenStreetMap API. Only one of its elements is in memory at a time.</summary>
/// <param name="beginning">The first of its text, in which the cause of a fault is looked for.</param>
internal sealed class OverpassJsonReader(RailwayMap map, string beginning)
{
    private const int ElementDepth = 2;
    private const int MostElementBytes = 64 << 20;

    private string? property;
    private bool hasElements;

    public void Read(TextReader text, MapPass pass)
    {
        Encoder encoder = Encoding.UTF8.GetEncoder();
        char[] letters = new char[1 << 14];
        byte[] buffer = new byte[1 << 18];
        int length = 0;
        var state = new JsonReaderState(new JsonReaderOptions { MaxDepth = Limits.Nesting });
        try
        {
            bool isLast = false;
            while (!isLast)
            {
                while (!isLast && buffer.Length - length >= Encoding.UTF8.GetMaxByteCount(letters.Length))
                {
                    int read = text.Read(letters);
                    isLast = read == 0;
                    length += encoder.GetBytes(letters.AsSpan(0, read), buffer.AsSpan(length), flush: isLast);
                }

                var json = new Utf8JsonReader(buffer.AsSpan(0, length), isLast, state);
                ReadWholeElements(ref json, pass);
                state = json.CurrentState;
                buffer.AsSpan((int)json.BytesConsumed..length).CopyTo(buffer);
                length -= (int)json.BytesConsumed;
                if (length > buffer.Length / 2)
                {
                    if (length > MostElementBytes)
                    {
                        throw Fault("an element is over the limit of 64 MiB");
                    }

                    Array.Resize(ref buffer, 2 * buffer.Length);
                }
            }
        }
        catch (JsonException fault)
        {
            string cause = JsonText.CauseOf(fault, beginning);
            throw new InputException([new Diagnostic($"This is not sound JSON: {cause}", map.Name, (int?)fault.LineNumber + 1)]);
        }
        catch (Exception fault) when (fault is not DecoderFallbackException && JsonText.IsWrongShape(fault))
        {
            throw Fault("an element lacks its type, id or place, or has a value of the wrong kind");
        }

        if (!hasElements)
        {
            throw Fault("it has no \"elements\"", "GeoJSON does not say which tracks are joined; export the raw data");
        }
    }

    private static Tags TagsOf(JsonElement element)
    {
        if (!element.TryGetProperty("tags", out JsonElement given))
        {
            return Tags.None;
        }

        Tags tags = [];
        foreach (JsonProperty tag in given.EnumerateObject())
        {
            tags[tag.Name] = tag.Value.ToString();
        }

        return tags;
    }

    /// <summary>Leaves the reader before the first element that the buffer does not hold whole.</summary>
    private void ReadWholeElements(ref Utf8JsonReader json, MapPass pass)
    {
        for (Utf8JsonReader before = json; json.Read(); before = json)
        {
            if (json is { TokenType: JsonTokenType.PropertyName, CurrentDepth: 1 })
            {
                property = json.GetString();
                hasElements |= property == "elements";
            }
            else if (property == "remark" && json.TokenType == JsonTokenType.String && json.GetString()!.Contains("error"))
            {
                throw new InputException($"Overpass did not finish this answer: {json.GetString()}", map.Name);
            }
            else if (property == "elements" && json is { TokenType: JsonTokenType.StartObject, CurrentDepth: ElementDepth })
            {
                if (!JsonDocument.TryParseValue(ref json, out JsonDocument? element))
                {
                    json = before;
                    return;
                }

                using (element)
                {
                    ReadElement(element.RootElement, pass);
                }
            }
        }
    }

    private void ReadElement(JsonElement element, MapPass pass)
    {
        JsonElement type = element.GetProperty("type");
        bool isKnown = type.ValueEquals("node") || type.ValueEquals("way");
        if (!isKnown && (element.TryGetProperty("nodes", out _) || element.TryGetProperty("lat", out _)))
        {
            throw Fault($"an element with nodes or a place has the type '{PlainName.Of(type.GetString())}', not 'way' or 'node'");
        }

        if (pass == MapPass.Nodes && type.ValueEquals("node"))
        {
            Offer(element.GetProperty("id").GetInt64(), element, TagsOf(element));
        }
        else if (pass == MapPass.Ways && type.ValueEquals("way") && element.TryGetProperty("nodes", out JsonElement nodes))
        {
            long[] ids = [.. nodes.EnumerateArray().Select(node => node.GetInt64())];
            bool isKept = map.Offer(new MapWay(element.GetProperty("id").GetInt64(), ids, TagsOf(element)));
            if (isKept && element.TryGetProperty("geometry", out JsonElement places))
            {
                // A place is null outside the box that was asked for.
                foreach ((long id, JsonElement place) in ids.Zip(places.EnumerateArray()))
                {
                    if (place.ValueKind != JsonValueKind.Null)
                    {
                        Offer(id, place, Tags.None);
                    }
                }
            }
        }
    }

    private void Offer(long id, JsonElement place, Tags tags) =>
        map.Offer(id, place.GetProperty("lat").GetDouble(), place.GetProperty("lon").GetDouble(), tags);

    private InputException Fault(string cause, string? hint = null) =>
        new($"This is not JSON from Overpass: {cause}", map.Name, hint);
}
