using RailwaySim.Bench;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Files.BlocksAndPoints;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Tables;
using RailwaySim.TrackPlans;
using RailwaySim.TrackPlans.Deriving;

namespace RailwaySim.Tests.Interlocking;

public class TableTests
{
    //  b1 - b2 - p1 - b4 - p2 - b5 - b6
    //             \-- b3 --/
    private static readonly string OneLoop = LoopChain.Of(1);

    //  in ---A>--- w ------B>--- out
    //               \---<C------ stop
    private const string Siding = """
        <railml><infrastructure><tracks>
        <track id="main"><trackTopology><trackBegin pos="0"><openEnd id="in"/></trackBegin><trackEnd pos="900"><openEnd id="out"/></trackEnd>
        <connections><switch id="w" pos="300"><connection id="c1" ref="c2" course="right" orientation="outgoing"/></switch></connections></trackTopology>
        <signals><signal id="A" pos="200" dir="up" type="main"/><signal id="B" pos="700" dir="up" type="main"/><signal id="D" pos="10" dir="up" type="distant"/></signals>
        <trainDetector id="d1" pos="203"/><trainDetector id="d2" pos="400"/><trainDetector id="d3" pos="700"/><derailer id="x" pos="5"/></track>
        <track id="side"><trackTopology><trackBegin pos="0"><connection id="c2" ref="c1"/></trackBegin><trackEnd pos="300"><bufferStop id="stop"/></trackEnd></trackTopology>
        <signals><signal id="C" pos="100" dir="down" type="main"/></signals></track>
        </tracks></infrastructure></railml>
        """;

    [Theory]
    [InlineData("one-loop", 8)]
    [InlineData("long-loop", 20)]
    [InlineData("two-loops", 16)]
    public void ThePublishedTables_ComeOutCellForCell(string name, int routes)
    {
        (string expected, ControlTable all) = (File.ReadAllText(Networks.Case($"{name}.expected.csv")), Networks.Named(name));

        ControlTable table = Derivation.Derive(
            all.Plan,
            Csv.Read(expected).SelectMany(row => RouteSequence.Parse($"{row["source"]},{row["destination"]}", all, fillsIn: false).Routes)
        );

        Assert.Equal((routes, expected), (all.Routes.Count, Networks.CsvOf(table)));
    }

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("one-loop")]
    [InlineData("long-loop")]
    public void AFileAsUsersSavedIt_GivesTheSameTable(string name) =>
        Assert.Equal(
            Networks.CsvOf(Networks.Named(name)),
            Networks.CsvOf(
                Networks.Derive(SourceText.Load(Repository.Data($"interlocking/{name}-as-saved.txt")).Text.ToUpperInvariant())
            )
        );

    [Theory]
    [InlineData("b2 b1 p1 plus", "b2 b1 x1 plus", "Block b2: a neighbour must be like b1")]
    [InlineData("b2 b1 p1 plus", "b2 b1 p1 b9 plus", "Block b2: a block has at most two neighbours")]
    [InlineData("b2 b1 p1 plus s2 NA", "b2 b1 p1 plus s2", "Block b2 has 5 fields")]
    [InlineData("b2 b1 p1 plus", "b2 b1 p1 main", "Block b2: its track must be plus or minus")]
    [InlineData("b1 NA b2 plus", "b1 NA b2 minus", "Block b1: a block on the plus track cannot be next to one on the minus")]
    [InlineData("plus NA s1", "plus s99 s1", "Block b1: the first or last block of a track can have only one signal")]
    [InlineData("plus s8 NA", "plus s2 NA", "Block b6: signal s2 already stands in b2")]
    [InlineData("b6 b5 NA", "b6 b5 b7", "Block b6: its neighbour b7 is not defined")]
    [InlineData("b6 b5 NA", "b6 NA b5", "Block b5: its up neighbour is b6, but b6 does not")]
    [InlineData("p1 b2 b3 b4", "p1 b2 b3", "Point p1 has 2 neighbours")]
    [InlineData("p1 b2 b3 b4", "p1 NA b3 b4", "cannot end the network")]
    [InlineData("p1 b2 b3 b4", "p1 b2 b3 b4 b5", "Point p1 has 4 neighbours")]
    [InlineData("p1 b2 b3 b4", "p1 b2 b3 p2", "Point p1: its neighbours must be blocks")]
    [InlineData("p1 b2 b3 b4", "p1 b2 b4 b3", "Point p1: a point that faces up lists its stem")]
    [InlineData("Point p2", "Point p1", "Point p1 is defined twice")]
    public void ABrokenRule_IsNamedWithItsElement(string old, string broken, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Networks.Derive(OneLoop.Replace(old, broken))).Message);

    [Fact]
    public void ABlockWithoutNeighbours_IsAccepted_ButInNoRoute()
    {
        ControlTable table = Networks.Derive(OneLoop + "Block b99 NA NA plus s98 s99");

        Assert.Equal(Networks.CsvOf(Networks.Derive(OneLoop)), Networks.CsvOf(table));
        Assert.Contains("b99 has no neighbours", Assert.Single(table.Plan.Notes));
    }

    [Theory]
    [InlineData("", "needs a source and a destination")]
    [InlineData("s1", "needs a destination")]
    [InlineData("1,s4", "write it as s1")]
    [InlineData("s1,s44", "no signal 's44'")]
    [InlineData("s1,S1", "must differ")]
    [InlineData("s1,s2", "s1 is an up signal and s2 is a down signal")]
    [InlineData("s6,s1", "s1 lies behind s6")]
    [InlineData("s4,s6", "no route leads from s4 to the track of s6")]
    [InlineData("s1,s7", "only one point")]
    public void AJourneyThatIsNoRoute_IsExplained(string journey, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => RouteSequence.Parse(journey, Networks.Derive(OneLoop), fillsIn: false)).Message
        );

    [Theory]
    [InlineData("two-loops", "S1 S13", "s1,s6,s7,s12,s13")]
    [InlineData("two-loops", "s14,s3,s2", "s14,s11,s8,s3,s2")]
    [InlineData("long-loop", "s1,s10", "s1,s10")]
    public void Splitting_PrefersPlus_AndLeavesARouteWhole(string name, string journey, string filled) =>
        Assert.Equal(filled, $"{RouteSequence.Parse(journey, Networks.Named(name), fillsIn: true)}");

    [Fact]
    [Needs(Need.RealData)]
    public void Eidsvoll_Has24Routes_WithFlanksGuardedByPointsAndSignals()
    {
        ControlTable table = Networks.Named("eidsvoll");

        Assert.Equal(24, table.Routes.Count);
        Assert.Contains(",sig3,dovrebanen,sw2:p sw1:p sw7:p sw3:m,sig11 sig4,", Networks.CsvOf(table));
    }

    [Fact]
    [Needs(Need.RealData)]
    public void Weert_IsSaidToHaveNoSignals() =>
        Assert.Contains(
            "has no signals",
            Assert.Throws<InputException>(() => PlanFile.Read(SourceText.Load(Repository.Data("railml/weert.railml")))).Message
        );

    [Fact]
    public void RailmlRoutes_EndAtTheNextSignalOrTheEnd_AndWhatIsNotUsedIsNamed()
    {
        ControlTable table = Networks.Derive(Siding);

        Assert.Equal(
            ["A B w:p C w main@400", "A stop w:m C w side@100", "B out   main@700", "C in w:m A w main@0"],
            table.Routes.Select(route => string.Join(' ', route.Cells[1..6]))
        );
        Assert.Equal(
            [
                "These signals are not trusted to stop a train, as they are of type distant: D",
                "A section is assumed to end at these signals, which have no train detector: C",
                "Not supported, and so not used: 1 derailer",
            ],
            table.Plan.Notes
        );
    }

    //  west ---A>---.   .--- east
    //                 k
    //    in ---B>---'   '--- out       or, for the three-way switch, three tracks from west
    [Theory]
    [InlineData(
        "crossing",
        "incoming",
        "<trackBegin pos='0'/><trackEnd pos='200'>{0}</trackEnd>",
        "A east k.a:p k.b:p|A out k.a:p k.b:m|B east k.a:m k.b:p|B out k.a:m k.b:m"
    )]
    [InlineData(
        "switch",
        "outgoing",
        "<trackBegin pos='0'>{0}</trackBegin><trackEnd pos='200'><bufferStop/></trackEnd>",
        "A B k.a:m|A east k.a:p k.b:p|A out k.a:p k.b:m|B other.end "
    )]
    public void ADoubleSlipOrAThreeWaySwitch_IsTwoPoints(string element, string orientation, string ends, string routes)
    {
        ControlTable table = Networks.Derive(
            $"""
            <railml><track id="main"><trackTopology><trackBegin pos="0"/><trackEnd pos="400"><bufferStop id="east"/></trackEnd>
            <{element} id="k" pos="200" type="doubleSwitchCrossing"><connection id="1" ref="2" orientation="{orientation}"/><connection id="3" ref="4" orientation="outgoing"/></{element}>
            </trackTopology><signal id="A" pos="100" dir="up" type="main"/></track>
            <track id="other"><trackTopology>{ends.Replace(
                "{0}",
                "<connection id='2' ref='1'/>"
            )}</trackTopology><signal id="B" pos="100" dir="up" type="main"/></track>
            <track id="away"><trackTopology><trackBegin pos="0"><connection id="4" ref="3"/></trackBegin><trackEnd pos="200"><bufferStop id="out"/></trackEnd></trackTopology></track></railml>
            """
        );

        Assert.Equal(routes.Split('|'), table.Routes.Select(route => string.Join(' ', route.Cells[1..4])));
        Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);
    }

    [Theory]
    [InlineData("ref=\"c1\"", "ref=\"c9\"", "refers to 'c9'")]
    [InlineData("pos=\"700\" dir=\"up\"", "pos=\"7000\" dir=\"up\"", "signal 'B': its pos lies outside")]
    [InlineData("dir=\"down\"", "dir=\"left\"", "needs dir")]
    [InlineData("</switch>", "<connection id=\"c3\" ref=\"c4\"/></switch>", "three-way")]
    [InlineData("</connections>", "<crossing id=\"k\" pos=\"9\" type=\"simpleSwitchCrossing\"/></connections>", "slip")]
    [InlineData("</tracks>", "", "not sound XML")]
    [InlineData("<railml>", "<!DOCTYPE r [<!ENTITY a \"b\">]><railml>", "entities")]
    public void FaultyRailml_IsRefusedByName(string old, string broken, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Networks.Derive(Siding.Replace(old, broken))).Message);

    [Fact]
    public void Editing_AddsAndRemovesALoop_AndRefusesWhatBreaksARule()
    {
        BlockFile one = BlockFile.Read(new SourceText("plan.txt", OneLoop));
        BlockFile two = new BlockEditor(one).AddLoop("b5");

        Assert.Equal(16, Derivation.Derive(two.ToPlan()).Routes.Count);
        Assert.Equal(2, new BlockEditor(two).RemoveLoop("b8").ToPlan().Points.Count());
        Assert.Equal(
            BlockFile.Write(one.Elements),
            BlockFile.Write(new BlockEditor(new BlockEditor(one).AddBlock("b3")).RemoveBlock("b7").Elements)
        );
        Assert.Contains("never points", Assert.Throws<InputException>(() => new BlockEditor(one).RemoveBlock("b3")).Message);
    }
}
