using System.Text.Json;
using RailwaySim.Formats.Text;

namespace RailwaySim.Dispatch.Displib;

/// <summary>A value in a strict JSON file, which knows the way to itself so that a fault can say where it is.</summary>
internal sealed class JsonPart(JsonElement value, string file, JsonPart? parent = null, string key = "", int index = -1)
{
    public IEnumerable<JsonPart> Items => value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().Select((item, at) => new JsonPart(item, file, this, "", at)) : throw Fault("must be an array");

    public string Text => value.ValueKind == JsonValueKind.String ? value.GetString()! : throw Fault("must be a string");

    /// <summary>Some writers give 5 as 5.0.</summary>
    public long Whole => value.ValueKind == JsonValueKind.Number && value.TryGetDecimal(out decimal number) && number is >= 0 and <= long.MaxValue && decimal.IsInteger(number)
        ? (long)number
        : throw Fault("must be a whole number, zero or more");

    public int Index => (int)Math.Min(Whole, int.MaxValue);

    private string Path => parent is null ? "" : index >= 0 ? $"{parent.Path}[{index}]" : $"{parent.Path}.{key}".TrimStart('.');

    public JsonPart this[string name] => Find(name) ?? throw Fault($"needs the key '{name}'");

    public static T Read<T>(SourceText source, Func<JsonPart, T> read)
    {
        try
        {
            using JsonDocument document = JsonDocument.Parse(source.Text, new JsonDocumentOptions { MaxDepth = Limits.Nesting });
            return read(new JsonPart(document.RootElement, source.Name));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new InputException([new Diagnostic($"This is not sound JSON: {fault.Message.Split(" LineNumber")[0].TrimEnd('.')}", source.Name, (int?)(fault as JsonException)?.LineNumber + 1)]);
        }
    }

    public JsonPart? Find(string name) => value.TryGetProperty(name, out JsonElement child) ? new JsonPart(child, file, this, name) : null;

    /// <summary>Itself, if it is an object with no other keys.</summary>
    public JsonPart Only(params string[] keys)
    {
        foreach (JsonProperty property in value.ValueKind == JsonValueKind.Object ? value.EnumerateObject() : throw Fault("must be an object"))
        {
            if (!keys.Contains(property.Name))
            {
                throw Fault($"has the unknown key '{property.Name}'", $"its keys are {string.Join(", ", keys)}");
            }
        }

        return this;
    }

    public InputException Fault(string what, string? hint = null) => new($"{(parent is null ? "The file" : Path)} {what}", file, hint);
}
