using System.Text.Json;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Dispatch.Displib;

/// <summary>A value in a strict JSON file, which knows the way to itself so that a fault can say where it is.</summary>
internal sealed class JsonPart(JsonElement value, string file, JsonPart? parent = null, string key = "", int index = -1)
{
    public IEnumerable<JsonPart> Items =>
        As(JsonValueKind.Array, "an array").EnumerateArray().Select((item, at) => new JsonPart(item, file, this, "", at));

    public int Count => As(JsonValueKind.Array, "an array").GetArrayLength();

    public string Text => As(JsonValueKind.String, "a string").GetString()!;

    /// <summary>Some writers give 5 as 5.0.</summary>
    public long Whole =>
        value.ValueKind == JsonValueKind.Number
        && value.TryGetDecimal(out decimal number)
        && number is >= 0 and <= long.MaxValue
        && decimal.IsInteger(number)
            ? (long)number
            : throw Fault("must be a whole number, zero or more");

    public int Index => (int)Math.Min(Whole, int.MaxValue);

    private string Path =>
        parent is null ? ""
        : index >= 0 ? $"{parent.Path}[{index}]"
        : $"{parent.Path}.{key}".TrimStart('.');

    public JsonPart this[string name] => Find(name) ?? throw Fault($"needs the key '{name}'");

    public static T Read<T>(SourceText source, Func<JsonPart, T> read)
    {
        using JsonDocument document = JsonText.Parse(source, "This is not sound JSON");
        return read(new JsonPart(document.RootElement, source.Name));
    }

    public JsonPart? Find(string name) =>
        value.TryGetProperty(name, out JsonElement child) ? new JsonPart(child, file, this, name) : null;

    public bool Has(string name) => value.ValueKind == JsonValueKind.Object && Find(name) is not null;

    public long WholeOrZero(string name) => Find(name)?.Whole ?? 0;

    /// <summary>Itself, if it is an object with no other keys.</summary>
    public JsonPart Only(params string[] keys)
    {
        foreach (JsonProperty property in As(JsonValueKind.Object, "an object").EnumerateObject())
        {
            if (!keys.Contains(property.Name))
            {
                throw Fault($"has the unknown key '{property.Name}'", $"its keys are {string.Join(", ", keys)}");
            }
        }

        return this;
    }

    public InputException Fault(string what, string? hint = null) =>
        new($"{(parent is null ? "The file" : Path)} {what}", file, hint);

    private JsonElement As(JsonValueKind kind, string noun) => value.ValueKind == kind ? value : throw Fault($"must be {noun}");
}
