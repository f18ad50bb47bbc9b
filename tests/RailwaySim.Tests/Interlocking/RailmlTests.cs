using System.Xml.Linq;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Drawing;
using RailwaySim.Interlocking.Proof;
using RailwaySim.Interlocking.Tables;
using RailwaySim.Interlocking.Working;
using RailwaySim.TrackPlans;

namespace RailwaySim.Tests.Interlocking;

/// <summary>What the railML reader must not take on trust.</summary>
public class RailmlTests
{
    private const string SignalB = """<signal id="B" pos="2500" dir="down" type="main">""";

    [Theory]
    [InlineData("speed-boards", "board_up, board_down")]
    [InlineData("milepost", "km1")]
    [InlineData("closed-track", "branch")]
    public void BoardsMilepostsAndClosedTrack_AreInNoRoute_AndAWarningNamesThem(string name, string named)
    {
        ControlTable table = Networks.Derive(Case(name));

        Assert.Equal(
            ["A east r2", "B west r1"],
            table.Routes.Select(route => $"{route.Source} {route.Destination} {route.Cells[6]}")
        );
        Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);
        Assert.Contains(table.Plan.Notes, note => note.EndsWith(named, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(" passable=\"false\"", "")]
    [InlineData("disabled=\"true\" status=\"closed\"", "disabled=\"false\"")]
    public void AClosedTrackOrAnImpassableLeg_IsEnoughByItself(string old, string instead) =>
        Assert.Equal(2, Networks.Derive(Case("closed-track").Replace(old, instead)).Routes.Count);

    [Theory]
    [InlineData("dir='down'>", false)]
    [InlineData("dir='down' type='shunting'>", false)]
    [InlineData("dir='unknown' type='main'>", false)]
    [InlineData("dir='down' type='main' virtual='1'>", false)]
    [InlineData("dir='down' type='main' switchable='false'>", false)]
    [InlineData("dir='down' type='main'><states><state disabled='true'/></states>", false)]
    [InlineData("dir='down' type='main' switchable='false'><etcs level_2='true'/>", true)]
    [InlineData("dir='down' type='main' switchable='false'><etcs/>", false)]
    [InlineData("dir='down' type='main' virtual='true'><etcs level_1='true' level_2='false' switchable='false'/>", false)]
    [InlineData("dir='down' type='main' disabled='true'>", false)]
    [InlineData("dir='down' type='main'><states><state status='other:dismantled'/></states>", false)]
    [InlineData("dir='down' type='main'><states><state status='operational'/></states>", true)]
    [InlineData("dir='down' type='main'><milepost shownValue='2.5'/>", false)]
    [InlineData("dir='down' type='main'><speed switchable='false'/>", false)]
    [InlineData("dir='down' type='main' function='home'><speed switchable='false'/>", true)]
    [InlineData("dir='down' type='combined'><speed kind='execution'/>", true)]
    public void ASignalInDoubt_StopsNoTrain_SoTheLineIsNotSafe(string rest, bool stops)
    {
        ControlTable table = Networks.Derive(Case("milepost").Replace(SignalB, $"<signal id='B' pos='2500' {rest}"));

        Assert.Equal(stops ? Finding.Safe : Finding.Unsafe, Prover.Verify(table).Finding);
        Assert.Equal(
            !stops,
            table.Plan.Notes.Exists(note => note.Contains("not trusted") && note.EndsWith(" B", StringComparison.Ordinal))
        );
    }

    [Theory]
    [InlineData("<openEnd id=\"north\"/>", "north")]
    [InlineData("", "branch.end")]
    [InlineData("<bufferStop id='north'><states><state status='closed'/></states></bufferStop>", "north")]
    [InlineData("<bufferStop id='north'/>", "")]
    public void ATrainFromAnyEndButABufferStop_ReachesTheJunction(string end, string from)
    {
        Verdict verdict = Prover.Verify(Networks.Derive(Case("open-end").Replace("<openEnd id=\"north\"/>", end)));

        Assert.Equal(from == "" ? Finding.Safe : Finding.Unsafe, verdict.Finding);
        Assert.Equal(from, verdict.Counterexample?.OpenEnd.Name ?? "");
    }

    //  west ───── ◁B ── A▷ ───── east      Where A is east of B, a train at A and a train at B share the track between them.
    [Theory]
    [InlineData(500, 485, false)]
    [InlineData(515, 500, false)]
    [InlineData(520, 480, false)]
    [InlineData(512, 505, false)]
    [InlineData(500, 499, true)]
    [InlineData(500, 500, true)]
    [InlineData(490, 510, true)]
    [InlineData(505, 510, true)]
    public void OpposingSignalsNearOneDetector_KeepTrainsApart_OnlyIfNeitherTrainPassesTheOtherSignal(int a, int b, bool isSafe)
    {
        string plan = Case("speed-boards")
            .Replace("id=\"A\" pos=\"500\"", $"id='A' pos='{a}'")
            .Replace("id=\"B\" pos=\"2500\"", $"id='B' pos='{b}'");

        Assert.Equal(isSafe ? Finding.Safe : Finding.Unsafe, Prover.Verify(Networks.Derive(plan)).Finding);
    }

    [Fact]
    public void AnOpenEnd_IsDrawnUnlikeABufferStop()
    {
        TrackPlan plan = Networks.Derive(Case("milepost").Replace("<openEnd id=\"west\"", "<bufferStop id=\"west\"")).Plan;
        using var text = new StringWriter();
        using var svg = new StringWriter();

        new TextSchematic(plan, new Picture([], [], [], [], [], [])).WriteTo(text, room: 200);
        new PlanChart(plan).WriteTo(svg);

        Assert.Matches("├ west.*east ┄", text.ToString());
        Assert.Single(XDocument.Parse(svg.ToString()).Descendants(), shape => shape.Attribute("class")?.Value == "open-end");
    }

    [Fact]
    public void ASignalBeyondASwitch_IsNotMovedToTheDetectorAtTheSwitch()
    {
        string plan = Case("open-end")
            .Replace("pos=\"800\" dir", "pos=\"1010\" dir")
            .Replace("id=\"d1\" pos=\"800\"", "id=\"d1\" pos=\"1000\"");

        SignalRoute onward = Assert.Single(Networks.Derive(plan).Routes, route => route.Source.Name == "A");

        Assert.DoesNotContain(onward.Course.Passages, passage => passage.Piece.IsPoint);
    }

    [Theory]
    [InlineData("true", "false", "A-east B-east B-out")]
    [InlineData("false", "true", "A-east A-out B-out")]
    [InlineData("true", "true", "A-east B-out")]
    public void ASingleSlip_TurnsOnlyWhereItsConnectionIsPassable(string incoming, string outgoing, string routes)
    {
        ControlTable table = Networks.Derive(
            $"""
            <railml><track id="main"><trackTopology><trackBegin pos="0"/><trackEnd pos="400"><bufferStop id="east"/></trackEnd>
            <crossing id="k" pos="200" type="simpleSwitchCrossing"><connection id="1" ref="2" orientation="incoming" passable="{incoming}"/>
            <connection id="3" ref="4" orientation="outgoing" passable="{outgoing}"/></crossing></trackTopology><signal id="A" pos="100" dir="up" type="main"/></track>
            <track id="in"><trackTopology><trackBegin pos="0"/><trackEnd pos="200"><connection id="2" ref="1"/></trackEnd></trackTopology><signal id="B" pos="100" dir="up" type="main"/></track>
            <track id="away"><trackTopology><trackBegin pos="0"><connection id="4" ref="3"/></trackBegin><trackEnd pos="200"><bufferStop id="out"/></trackEnd></trackTopology></track></railml>
            """
        );

        Assert.Equal(routes, string.Join(' ', table.Routes.Select(route => $"{route.Source}-{route.Destination}")));
        Assert.Equal(Finding.Safe, Prover.Verify(table).Finding);
    }

    [Fact]
    public void AFaultySwitch_IsOneFault_AndItsConnectionsAreNone() =>
        Assert.Single(
            Assert.Throws<InputException>(() => Networks.Derive(Case("open-end").Replace("outgoing", "unknown"))).Faults
        );

    [Fact]
    [Needs(Need.RealData)]
    public void SimpleRtc_HasAllItsOwnRoutes_NoneFromAnEndOfTrackSignal_AndItsOwnOverlaps()
    {
        string text = Real("simple-rtc.xml");
        ControlTable table = Networks.Derive(text);
        List<XElement> own = [.. XDocument.Parse(text).Descendants().Where(element => element.Name.LocalName == "route")];
        var run = new JourneyRun(table, [RouteSequence.Parse("id58,id57,id55", table, fillsIn: false)]);

        Assert.Equal(11, own.Count);
        Assert.All(own, route => Assert.NotNull(table.Between(SignalOf(route, "entryRef"), SignalOf(route, "exitRef"))));
        Assert.DoesNotContain(table.Routes, route => route.Source.Name is "id61" or "id62" or "id115" or "id116");
        Assert.Equal(10, table.Plan.FindSignal("id115").Overlap.Metres);
        Assert.Equal(0, Journey.Of(run.Simulation.Trains[0]).Waited.Seconds);

        Signal SignalOf(XElement route, string attribute) => table.Plan.FindSignal(route.Attribute(attribute).Value);
    }

    [Theory]
    [Needs(Need.RealData)]
    [InlineData("arna.railml", 0)]
    [InlineData("arna.railml", 200)]
    [InlineData("eidsvoll.railml", 0)]
    [InlineData("eidsvoll.railml", 150)]
    [InlineData("simple-rtc.xml", 100)]
    public void AtARealStation_ARouteNeverExcludesItsOwnContinuation(string file, int overlap) =>
        Assert.Empty(Networks.ExcludedContinuations(Networks.Derive(Real(file), overlap)));

    [Fact]
    [Needs(Need.RealData)]
    public void ARealSingleSlip_IsRead_WithoutTheTurnThatItLacks() =>
        Assert.Equal(
            ["id10 id39", "id10 id52", "id10 oe2", "id39 oe2"],
            Networks.Derive(Real("single-slip.xml")).Routes.Select(route => $"{route.Source} {route.Destination}")
        );

    private static string Case(string name) => File.ReadAllText(Repository.PathOf($"tests/cases/railml/{name}.railml"));

    private static string Real(string file) => SourceText.Load(Repository.Data($"railml/{file}")).Text;
}
