using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace RailwaySim.Formats.Text;

/// <summary>Turns the bytes of a file into text, however it was saved.</summary>
internal static class TextDecoding
{
    /// <summary>Accents come out composed, so that a name is the same whichever way it was typed.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        string text = Detect(bytes, out int mark)?.GetString(bytes[mark..]) ?? DecodeLegacy(bytes[mark..]);

        // U+FFFE is the one character that Normalize refuses.
        return Ascii.IsValid(text) ? text : text.Replace('\uFFFE', '\uFFFD').Normalize(NormalizationForm.FormC);
    }

    private static Encoding? Detect(ReadOnlySpan<byte> bytes, out int mark)
    {
        (Encoding? marked, mark) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] when Utf8.IsValid(bytes) => (Encoding.UTF8, 3),
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            _ => ((Encoding?)null, 0),
        };
        return marked ?? UnmarkedUtf16(bytes) ?? (Utf8.IsValid(bytes) ? Encoding.UTF8 : null);
    }

    /// <summary>Windows-1252, unless the file is mostly UTF-8 and another editor has only added to it.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        string legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes);
        var mixed = new StringBuilder(bytes.Length);
        int sequencesOverStrays = 0;
        Span<char> units = stackalloc char[2];
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            bool isUtf8 = Rune.DecodeFromUtf8(bytes[at..], out Rune letter, out length) == OperationStatus.Done;
            mixed.Append(isUtf8 ? units[..letter.EncodeToUtf16(units)] : legacy.AsSpan(at, length));
            sequencesOverStrays += !isUtf8 ? -1 : length > 1 ? 1 : 0;
        }

        return sequencesOverStrays >= 0 ? mixed.ToString() : legacy;
    }

    /// <summary>Keywords and numbers are ASCII, which in UTF-16 leaves every other byte zero.</summary>
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length & ~1, 4096)];
        (int even, int odd) = (0, 0);
        for (int index = 0; index < start.Length; index += 2)
        {
            even += start[index] == 0 ? 1 : 0;
            odd += start[index + 1] == 0 ? 1 : 0;
        }

        int enough = start.Length / 8;
        return odd > enough && odd > 4 * even ? Encoding.Unicode : even > enough && even > 4 * odd ? Encoding.BigEndianUnicode : null;
    }
}
