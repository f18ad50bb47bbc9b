using System.Globalization;
using System.Text;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Tests.Formats;

public class TextRulesTests
{
    private static readonly Day Clean = new(
        "Node \"São Bento\"\nNode Braga\nNode Évora\nRail \"São Bento\" Braga 12.5 120 tracks=2\nRail Braga Évora 3 80\n",
        "IC 400 0.005 240 280 Braga Évora 09h05 00h01 via=\"São Bento\",Braga\n"
    );

    private static readonly Dictionary<string, Func<string, byte[]>> Savers = new()
    {
        ["UTF-8 with a mark"] = text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16 big-endian without a mark"] = Encoding.BigEndianUnicode.GetBytes,
        ["Windows-1252"] = CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes,
        ["UTF-8 with a comment in Windows-1252"] = text => [.. Utf8(text + "# caf"), 0xE9],
        ["CRLF"] = text => Utf8(text.Replace("\n", " \r\n\r\n")),
        ["CR"] = text => Utf8(text.Replace('\n', '\r')),
        ["tabs and hard blanks"] = text => Utf8(text.Replace(" Braga", "\t \u00A0Braga")),
        ["a hard blank in one name"] = text => Utf8(text.Replace("Node \"São Bento", "Node \"São\u00A0Bento")),
        ["comments"] = text => Utf8("# \"it's\n" + text.Replace("\n", "# note\n")),
        ["keywords in other cases"] = text =>
            Utf8(
                text.Replace("Node", "node")
                    .Replace("Rail", "RAIL")
                    .Replace("via", "VIA")
                    .Replace("tracks", "Tracks")
                    .Replace("9h", "9H")
            ),
        ["decimal commas"] = text => Utf8(text.Replace('.', ',')),
        ["curly quotes"] = text => Utf8(text.Replace("\"São Bento\"", "“São Bento”")),
        ["loose accents"] = text => Utf8(text.Normalize(NormalizationForm.FormD)),
        ["a blank in a list"] = text => Utf8(text.Replace(",Braga", ", Braga")),
        ["lines in reverse"] = text => Utf8(string.Join('\n', text.Split('\n').Reverse())),
        ["a version line"] = text => Utf8("Format 1\n" + text),
    };

    public static TheoryData<string> Ways => [.. Savers.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void AFileAsPeopleSaveIt_ReadsLikeACleanOne(string way)
    {
        var saved = new Day(
            SourceText.Decode("n", Savers[way](Clean.Network)).Text,
            SourceText.Decode("t", Savers[way](Clean.Trains)).Text
        );

        Assert.Equal(Clean.Run().Trace, saved.Run().Trace);
    }

    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    public void TheLocale_ChangesNothing(string locale)
    {
        static string Outputs() =>
            (Clean with { Network = Clean.Network.Replace("Rail", "RAIL") }).Run() is var run
                ? run.Statistics + run.Trace + run.Table + run.Result("IC")
                : "";
        (string expected, CultureInfo before) = (Outputs(), CultureInfo.CurrentCulture);
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            Assert.Equal(expected, Outputs());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("12,5", 12.5)]
    [InlineData("0,005", 0.005)]
    [InlineData("1234,567", 1234.567)]
    [InlineData("1,2000", 1.2)]
    [InlineData("1,200", null)]
    [InlineData("-120,000", null)]
    [InlineData("1,200.5", null)]
    [InlineData("NaN", null)]
    [InlineData("Infinity", null)]
    [InlineData("1e999", null)]
    public void Numbers(string text, double? value) => Assert.Equal(value, NumberText.Parse(text));

    [Theory]
    [InlineData("14h10", 51_000.0)]
    [InlineData("9h05", 32_700.0)]
    [InlineData("14:10:30", 51_030.0)]
    [InlineData("01h15+1", 90_900.0)]
    [InlineData("24h00", null)]
    [InlineData("14h60", null)]
    [InlineData("14h1", null)]
    [InlineData("14h10+", null)]
    [InlineData("-1h10", null)]
    public void TimesOfDay(string text, double? seconds) => Assert.Equal(seconds, TimeText.ParseTimeOfDay(text)?.Seconds);

    [Theory]
    [InlineData("00h10", 600.0)]
    [InlineData("00h00:30", 30.0)]
    [InlineData("45s", 45.0)]
    [InlineData("1,5h", 5400.0)]
    [InlineData("48h", 172_800.0)]
    [InlineData("2d", 172_800.0)]
    [InlineData("00h10d", null)]
    [InlineData("10", null)]
    [InlineData("-2h", null)]
    public void Durations(string text, double? seconds) => Assert.Equal(seconds, TimeText.ParseDuration(text)?.Seconds);

    [Fact]
    public void TheSampleOfFormatVersionOne_StillOpensWhole()
    {
        static SourceText Sample(string name) => SourceText.Load(Repository.PathOf($"tests/samples/v1/{name}.txt"));

        var scenario = new ScenarioSource(Sample("network"), Sample("trains"), Sample("events")).Read();

        Assert.Equal(
            (4, 3, 4, 2),
            (
                scenario.Network.Nodes.Count,
                scenario.Network.Rails.Count,
                scenario.Events.Scheduled.Count,
                scenario.Events.Hazards.Count
            )
        );
        Assert.Equal([32.5, 45, 32.5], scenario.Itineraries.Select(itinerary => itinerary.Route.Length.Kilometres));
        Assert.Equal(
            (3, 46.5),
            (scenario.Itineraries[2].Service.Stops.Count, scenario.Itineraries[2].Service.Consist.Length.Metres)
        );
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
