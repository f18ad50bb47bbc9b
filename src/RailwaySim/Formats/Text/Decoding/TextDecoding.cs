using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace RailwaySim.Formats.Text.Decoding;

/// <summary>Turns the bytes of a file into text, however it was saved.</summary>
internal static class TextDecoding
{
    private const int BytesToJudgeBy = 8 << 20;

    /// <exception cref="InputException">They are no text, or of a code page that cannot be told.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string file)
    {
        Encoding? encoding = Detect(bytes, out int mark);
        bool isBinary = encoding is null or UTF8Encoding && bytes.Contains((byte)0);
        string? text = isBinary ? null : encoding?.GetString(bytes[mark..]) ?? DecodeLegacy(bytes[mark..], file);
        if (text is null || text.Contains('\0'))
        {
            string kind = bytes.StartsWith("PK"u8) ? ", but a zip or an office document" : "";
            throw new InputException($"This is not a text file{kind}", file, "save it as plain text, in UTF-8");
        }

        return Composed(text);
    }

    /// <summary>The text with its accents composed, so that a name is the same whichever way it was typed.</summary>
    public static string Composed(string text)
    {
        // Normalize refuses U+FFFE, and copies a text twice even if it changes nothing.
        string legal = text.Replace('\uFFFE', '\uFFFD');
        return Ascii.IsValid(legal) || legal.IsNormalized() ? legal : legal.Normalize();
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

    /// <summary>Decodes as Windows-1252, unless the file is mostly UTF-8 and another editor has only added to it.</summary>
    private static string DecodeLegacy(ReadOnlySpan<byte> bytes, string file)
    {
        Encoding legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        int firstAccent = Math.Max(0, bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF));
        ReadOnlySpan<byte> sample = bytes[..Math.Min(bytes.Length, firstAccent + BytesToJudgeBy)];
        if (!IsMostlyUtf8(sample))
        {
            return IsWestern(sample)
                ? legacy.GetString(bytes)
                : throw new InputException("The file's encoding is not UTF-8, UTF-16 or Windows-1252", file, "save it as UTF-8");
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

    /// <summary>
    /// Western accents come singly, where other scripts fill whole words. Comments do not count, as nothing reads them.
    /// </summary>
    private static bool IsWestern(ReadOnlySpan<byte> bytes)
    {
        const int LettersOfAWord = 4;
        var commentOrLetter = SearchValues.Create([(byte)'#', .. Enumerable.Range(0x80, 0x80).Select(code => (byte)code)]);
        int accentsOverWords = 0;
        while (bytes.IndexOfAny(commentOrLetter) is >= 0 and int start)
        {
            bytes = bytes[start..];
            bool isComment = bytes[0] == '#';
            int end = isComment ? bytes.IndexOfAny("\r\n"u8) : bytes.IndexOfAnyInRange((byte)0, (byte)0x7F);
            ReadOnlySpan<byte> run = end < 0 ? bytes : bytes[..end];
            if (!isComment)
            {
                accentsOverWords += run.Length >= LettersOfAWord && run.ContainsAnyExcept(run[0]) ? -run.Length : 1;
            }

            bytes = bytes[run.Length..];
        }

        return accentsOverWords >= 0;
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
        int even = 0;
        int odd = 0;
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
