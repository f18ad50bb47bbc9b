using System.Text;
using System.Text.RegularExpressions;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Robustness;

public class AsSavedTests
{
    private static readonly Dictionary<string, Func<InputFormat, byte[]>> Savers = new()
    {
        ["UTF-8 with a mark"] = format => [.. Encoding.UTF8.Preamble, .. format.Bytes],
        ["UTF-16"] = format => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(format.Sample)],
        ["UTF-16 big-endian without a mark"] = format => Encoding.BigEndianUnicode.GetBytes(format.Sample),
        ["Windows-1252"] = format => CodePagesEncodingProvider.Instance.GetEncoding(1252).GetBytes(format.Sample),
        ["CRLF"] = format => Utf8(format.Sample.Replace("\n", "\r\n")),
        ["CR"] = format => Utf8(format.Sample.Replace('\n', '\r')),
        ["empty lines at the end"] = format => Utf8($"{format.Sample}\n \n"),
        ["no last line end"] = format => Utf8(format.Sample.TrimEnd()),
        ["capitals"] = format => Utf8(format.InCapitals),
        ["decimal commas"] = format => Utf8(WithDecimalCommas(format.Sample)),
        ["curly quotes"] = format => Utf8(Regex.Replace(format.Sample, "\"([^\"\n]*)\"", "“$1”")),
        ["non-breaking spaces"] = format =>
            Utf8(
                Regex.Replace(format.Sample, "(\"[^\"\n]*\"|(?i:title).*)| ", blank =>
                    blank.Groups[1].Success ? blank.Value : "\u00A0"
                )
            ),
        ["dashes"] = format =>
            Utf8(
                format.File is "layout.txt" or "events.txt" ? Regex.Replace(format.Sample, @"(?<=\w)-(?=\d)", "–") : format.Sample
            ),
        ["loose accents"] = format => Utf8(format.Sample.Normalize(NormalizationForm.FormD)),
        ["semicolons"] = format =>
            Utf8(
                format.IsCsv
                    ? WithDecimalCommas(
                        Regex.Replace(format.Sample, "(\"[^\"\n]*\")|,", mark => mark.Groups[1].Success ? mark.Value : ";")
                    )
                    : format.Sample
            ),
    };

    /// <summary>Each way of saving, with each sample that it changes.</summary>
    public static IEnumerable<TheoryDataRow<string, string>> Ways =>
        from format in Samples.All
        from saver in Savers
        where !saver.Value(format).SequenceEqual(format.Bytes)
        select new TheoryDataRow<string, string>(format.File, saver.Key);

    [Theory]
    [MemberData(nameof(Ways))]
    public void AFileAsPeopleSaveIt_GivesTheCleanResult_OrNamesTheCause(string file, string way)
    {
        InputFormat format = Samples.Named(file);
        byte[] saved = Savers[way](format);

        if (format.Refuses.TryGetValue(way, out string cause))
        {
            Assert.Contains(cause, Assert.Throws<InputException>(() => format.Use(saved)).Message);
        }
        else if (format.RemarksOn.TryGetValue(way, out string remark))
        {
            Assert.Contains(remark, format.Use(saved));
        }
        else
        {
            Assert.Equal(format.Use(format.Bytes), format.Use(saved));
        }
    }

    [Theory]
    [InlineData(1251, "Москва")]
    [InlineData(936, "北京西站")]
    public void TheCodePageOfAnotherScript_IsRefused_UnlessOnlyCommentsUseIt(int codePage, string name)
    {
        Encoding saver = CodePagesEncodingProvider.Instance.GetEncoding(codePage);

        Assert.Contains(
            "encoding",
            Assert.Throws<InputException>(() => SourceText.Decode("n", saver.GetBytes($"Node {name}"))).Message
        );
        Assert.StartsWith("Node A #", SourceText.Decode("n", saver.GetBytes($"Node A # {name}")).Text);
    }

    [Fact]
    [Needs(Need.Time)]
    public void UnderATurkishOrGermanLocale_EachCommandSaysTheSame()
    {
        string[] commands = [.. Samples.All.Select(format => format.Command).OfType<string>().Distinct(), "merge 0-of-1.shard"];
        List<string> SaidIn(string locale)
        {
            // An import says so if it replaces an earlier one, so each locale needs a folder of its own.
            using Workspace here = Samples.Folder();
            Samples.All.ToList().ForEach(format => here.With(format.File, format.InCapitals));
            here.Environment["LC_ALL"] = locale;
            return [.. commands.Select(command => here.Run(command.Split(' ')).ShouldExit(0).Out)];
        }

        List<string> plain = SaidIn("C");

        Assert.Equal(plain, SaidIn("tr_TR.UTF-8"));
        Assert.Equal(plain, SaidIn("de_DE.ISO-8859-1"));
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string WithDecimalCommas(string text) => Regex.Replace(text, @"(?<!version=""1)(?<=\d)\.(?=\d)", ",");
}
