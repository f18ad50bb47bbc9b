using System.Text.Json;
using System.Text.RegularExpressions;

namespace RailwaySim.Formats.Text.Decoding;

/// <summary>Parses JSON within the limit of nesting, and says in plain words why a text is none.</summary>
internal static partial class JsonText
{
    [GeneratedRegex(@""": *-?[0-9]+,[0-9]")]
    private static partial Regex DecimalComma { get; }

    /// <param name="verdict">What the message of a fault begins with.</param>
    public static JsonDocument Parse(SourceText source, string verdict)
    {
        try
        {
            var document = JsonDocument.Parse(source.Text, new JsonDocumentOptions { MaxDepth = Limits.Nesting });
            return !source.Text.Contains(@"\ud", StringComparison.OrdinalIgnoreCase) || HasWholeLetters(document.RootElement)
                ? document
                : throw new InputException($"{verdict}: a \\u escape is half of a letter", source.Name);
        }
        catch (JsonException fault)
        {
            throw new InputException([
                new Diagnostic($"{verdict}: {CauseOf(fault, source.Text)}", source.Name, (int?)fault.LineNumber + 1),
            ]);
        }
    }

    /// <summary>Whether it is what comes of reading sound JSON that has another shape than the reader expects.</summary>
    public static bool IsWrongShape(Exception fault) =>
        fault is JsonException or KeyNotFoundException or InvalidOperationException or FormatException or ArgumentException;

    /// <param name="text">The JSON, or as much of its beginning as is at hand.</param>
    public static string CauseOf(JsonException fault, string text) =>
        fault.Message switch
        {
            _ when text.AsSpan().IsWhiteSpace() => "the file is empty",
            var message when message.Contains("depth of", StringComparison.Ordinal) =>
                $"it is over the limit of {Limits.Nesting} levels of nesting",
            _ when text.AsSpan().TrimStart() is not ['{' or '[', ..] =>
                "it does not begin as JSON does, so it may be another kind of file",
            _ when Typography.FaultIn(text) is { } typography => typography,
            _ when DecimalComma.IsMatch(text) => "a number has a decimal comma, where JSON needs a point",
            var message => $"it may be cut short or damaged ({message.Split(" LineNumber")[0].TrimEnd('.')})",
        };

    /// <summary>The parser leaves escapes alone until a string is asked for.</summary>
    private static bool HasWholeLetters(JsonElement root)
    {
        try
        {
            using var writer = new Utf8JsonWriter(Stream.Null);
            root.WriteTo(writer);
            return true;
        }
        catch (Exception fault) when (fault is InvalidOperationException or ArgumentException)
        {
            return false;
        }
    }
}
