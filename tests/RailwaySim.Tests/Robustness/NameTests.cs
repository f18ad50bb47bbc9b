using System.IO.Compression;
using System.Security;
using System.Xml.Linq;

namespace RailwaySim.Tests.Robustness;

/// <summary>
/// Every command is given names that some program would obey, and every file that it writes is read as that program would.
/// </summary>
public sealed class NameTests : IDisposable
{
    private static readonly string[] Names = ["=1+1", "../x", "<b>", "$(id)"];

    private readonly Workspace here = Samples.Folder();

    public void Dispose() => here.Dispose();

    [Fact]
    public void InTraffic_AndStudies()
    {
        Rename(["network.txt", "trains.txt", "events.txt"], ["Évora", "Braga", "Fork", "Quay"]);
        Rename(["trains.txt"], ["Local", "Goods", "Night", "Rápido 1"]);

        string said = Run(
            "network.txt trains.txt --events=events.txt --output-dir=out --output=out/a.csv --trace=out/b.csv --stops=out/c.csv --diagram=out/d.svg"
        );
        Run(
            "network.txt trains.txt --events=events.txt --monte-carlo=3 --output=out/e.csv --report=out/f.html --train-summary=out/g.csv --place-summary=out/h.csv"
        );

        Assert.All(Names, name => Assert.Contains(name, said));
        Assert.Equal(
            ["out/$(id)_10h05.result", "out/=1+1_10h00.result", "out/_._x_10h02.result", "out/_b__23h50.result"],
            here.Files.Where(file => file.EndsWith(".result", StringComparison.Ordinal))
        );
        ShouldBeText("a.csv b.csv c.csv d.svg e.csv f.html g.csv h.csv");
    }

    [Fact]
    public void InFreight()
    {
        Rename(["network.txt", "freight.txt"], ["Évora", "Braga", "Fork", "Quay"]);
        Rename(["freight.txt"], ["Ore", "Empties", "Boxes"]);

        Run(
            "dispatch network.txt freight.txt --output=out/a.csv --conflicts=out/b.csv --diagram=out/c.svg --export-trains=out/trains.txt"
        );

        Assert.Contains("3 of 3 trains arrived", Run("network.txt out/trains.txt --no-results"));
        ShouldBeText("a.csv b.csv c.svg");
    }

    [Fact]
    public void InInterlocking()
    {
        Rename(["station.railml"], ["\"A\"", "\"B\"", "\"C\"", "\"w\""], name => $"\"{SecurityElement.Escape(name)}\"");

        Run("interlock station.railml --all --run --output=out/a.csv --graph=out/b.svg --trace=out/c.csv");
        Run("interlock station.railml --all --output=out/d.html --graph=out/e.graphml");
        Run("interlock station.railml --all --output=out/f.xlsx");
        Run("interlock station.railml --all --output=out/g.md");
        ZipFile.ExtractToDirectory(here.PathOf("out/f.xlsx"), here.PathOf("book"));

        Assert.Contains("Your table is the same", Run("interlock station.railml --table=out/a.csv"));
        Assert.DoesNotContain(XDocument.Parse(here.Read("book/xl/worksheets/sheet1.xml")).Descendants(), element =>
            element.Name.LocalName == "f"
        );
        Assert.Contains(">=1+1<", here.Read("book/xl/sharedStrings.xml"));
        Assert.Contains(@"\<b", here.Read("out/g.md"));
        ShouldBeText("a.csv b.svg c.csv d.html e.graphml", "$(id)");
    }

    [Fact]
    public void FreeText_CannotSteerTheTerminal_OrBreakADrawing()
    {
        const string Hostile = "<b>=1+1\u001B[2J";
        here.With("layout.txt", $"title {Hostile}\ngen ; str x 3 ; bin")
            .With("path.yaml", here.Read("path.yaml").Replace("Évora", @"<b>=1+1\e[2J"));
        Rename(["feed/stops.txt"], ["Moinho"], _ => Hostile);

        string said = Run("layout layout.txt --diagram=out/a.svg") + Run("running-time stock.yaml path.yaml --diagram=out/b.svg");
        Run("import gtfs feed --date=2027-05-04 --output-dir=out");
        said += Run("out/network.txt out/trains.txt --no-results --diagram=out/c.svg");
        said += here.With("trains.txt", Hostile).Run("network.txt", "trains.txt").ShouldExit(1).Error;

        Assert.Contains("<b>=1+1", said);
        Assert.DoesNotContain('\u001B', said);
        ShouldBeText("a.svg b.svg c.svg");
    }

    private void Rename(string[] files, string[] olds, Func<string, string> spell = null)
    {
        foreach (string file in files)
        {
            here.With(
                file,
                olds.Zip(Names)
                    .Aggregate(here.Read(file), (text, pair) =>
                        text.Replace(pair.First, spell?.Invoke(pair.Second) ?? pair.Second)
                    )
            );
        }
    }

    private string Run(string command)
    {
        Directory.CreateDirectory(here.PathOf("out"));
        return here.Run(command.Split(' ')).ShouldExit(0).Out;
    }

    /// <param name="shown">A name that each file must have, so that it is known to have been put to the test.</param>
    private void ShouldBeText(string files, string shown = "=1+1")
    {
        foreach (string file in files.Split(' '))
        {
            string text = here.Read($"out/{file}");
            Assert.Contains(shown, text);
            if (file.EndsWith(".csv", StringComparison.Ordinal))
            {
                Assert.DoesNotMatch("(?m)(^|,)\"?[=+@]", text);
                continue;
            }

            Assert.DoesNotMatch("<b[>_]", text);
            Assert.True(
                file.EndsWith(".html", StringComparison.Ordinal) || XDocument.Parse(text).Root.Value.Contains(shown),
                file
            );
        }
    }
}
