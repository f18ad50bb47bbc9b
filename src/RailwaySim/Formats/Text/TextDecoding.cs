using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace RailwaySim.Formats.Text;

/// <summary>Turns the bytes of a file into text, however it was saved.</summary>
internal static class TextDecoding
{
    /// <summary>Accents come out composed, so that a name is the same whichever way it was typed.</summary>
    /// <returns>Null for bytes that are no text.</returns>
    public static string? Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding? encoding = Detect(bytes, out int mark);
        if (encoding is null or UTF8Encoding && bytes.Contains((byte)0))
        {
            return null;
        }

        string text = encoding?.GetString(bytes[mark..]) ?? DecodeLegacy(bytes[mark..]);
        return text.Contains('\0') ? null
            : Ascii.IsValid(text) ? text
            : Composed(text);
    }

    /// <summary>Normalize copies a text twice even if it changes nothing, and refuses U+FFFE.</summary>
    private static string Composed(string text) =>
        text.Replace('\uFFFE', '\uFFFD') is var legal && legal.IsNormalized() ? legal : legal.Normalize();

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
        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        if (!IsMostlyUtf8(bytes))
        {
            return legacy.GetString(bytes);
        }

        char[] text = new char[bytes.Length];
        int length = 0;
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            ReadOnlySpan<byte> stray = bytes[read..Math.Min(read + 1, bytes.Length)];
            length += written + legacy.GetChars(stray, text.AsSpan(length + written));
            bytes = bytes[(read + stray.Length)..];
        }

        return new string(text, 0, length);
    }

    private static bool IsMostlyUtf8(ReadOnlySpan<byte> bytes)
    {
        int sequencesOverStrays = 0;
        while (bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int at)
        {
            sequencesOverStrays += Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done ? 1 : -1;
            bytes = bytes[(at + length)..];
        }

        return sequencesOverStrays >= 0;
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
        return odd > enough && odd > 4 * even ? Encoding.Unicode
            : even > enough && even > 4 * odd ? Encoding.BigEndianUnicode
            : null;
    }
}
