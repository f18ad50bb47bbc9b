namespace RailwaySim.Formats.Text.Decoding;

/// <summary>What a word processor puts into a file, and a strict format such as JSON, XML or CSV cannot take.</summary>
internal static class Typography
{
    /// <returns>The cause in words, or null if the text has none of it.</returns>
    public static string? FaultIn(ReadOnlySpan<char> text) =>
        text.ContainsAny("“”„") ? "it has curly quotes, where straight ones are needed"
        : text.Contains('\u00A0') ? "it has non-breaking spaces, where plain ones are needed"
        : null;
}
