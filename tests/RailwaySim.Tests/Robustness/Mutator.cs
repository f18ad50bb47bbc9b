using System.Text;
using System.Text.RegularExpressions;

namespace RailwaySim.Tests.Robustness;

/// <summary>
/// Spoils a file in a few seeded ways. Most keep its shape, so that the spoilt value gets past the parser and into the work.
/// </summary>
internal sealed class Mutator(int seed)
{
    private static readonly string[] Numbers =
    [
        "0",
        "1",
        "2",
        "-1",
        "-0",
        "0.5",
        "0.001",
        "0.000001",
        "1e-11",
        "1e-300",
        "59",
        "99",
        "360",
        "999",
        "1000",
        "9999",
        "999999",
        "1e9",
        "1e12",
        "1e308",
        "2147483647",
        "2147483648",
        "9223372036854775807",
        "99999999999999999999",
        "NaN",
        "1,200",
        "",
    ];

    private static readonly string[] Marks =
    [
        "\"",
        "'",
        "“",
        "#",
        ",",
        ";",
        ":",
        "=",
        "-",
        "+",
        "*",
        ".",
        "$",
        "@",
        "[",
        "]",
        "{",
        "}",
        "<",
        ">",
        "&",
        "\\",
        "/",
        " ",
        "\t",
        "\n",
        "\r",
        "\u001B[2J",
        "\u00A0",
        "\u0301",
        "\uFFFE",
        "\uFFFF",
        "🚂",
        "İ",
        "٣",
        "null",
        "NA",
        "\\ud800",
        "&#0;",
        "*a",
        "&a ",
    ];

    private readonly Random random = new(seed);

    public byte[] Spoil(string text)
    {
        for (int changes = 1 + random.Next(3); changes > 0; changes--)
        {
            text = Change(text);
        }

        return random.Next(10) == 0 ? Spoil(Encoding.UTF8.GetBytes(text)) : Encoding.UTF8.GetBytes(text);
    }

    public byte[] Spoil(byte[] bytes)
    {
        int at = random.Next(bytes.Length);
        return random.Next(4) == 0 || bytes.Length == 0
            ? bytes[..at]
            : [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]];
    }

    private string Change(string text) =>
        random.Next(12) switch
        {
            < 4 => Replace(text, @"-?\d+(\.\d+)?", _ => Any(Numbers)),
            4 or 5 => Replace(text, @"\w+", _ => Pick(text, @"\w+")),
            6 => Replace(text, @"[^\s,]+", _ => Any(["", Pick(text, @"[^\s,]+")])),
            7 => Replace(text, ".*\n", _ => ""),
            8 => Replace(text, ".*\n", line => line + Any([line, Pick(text, ".*\n")])),
            9 => Replace(text, ".", letter => Any(["", letter + letter])),
            10 => Replace(text, @"\w+", word => string.Concat(Enumerable.Repeat(word, Any([2, 300])))),
            _ => Replace(text, @"\b", _ => Any(Marks)),
        };

    private string Replace(string text, string pattern, Func<string, string> change) =>
        Find(text, pattern) is { } found
            ? text[..found.Index] + change(found.Value) + text[(found.Index + found.Length)..]
            : text;

    private string Pick(string text, string pattern) => Find(text, pattern)?.Value ?? "";

    private Match Find(string text, string pattern) =>
        Regex.Matches(text, pattern) is { Count: > 0 } all ? all[random.Next(all.Count)] : null;

    private T Any<T>(T[] choices) => choices[random.Next(choices.Length)];
}
