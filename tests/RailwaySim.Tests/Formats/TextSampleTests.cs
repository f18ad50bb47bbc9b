using System.Text.Json.Nodes;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Tests.Formats;

/// <summary>Text files that users keep. Release 1.0 wrote or read those in v1, and release 2.0 those in v2.</summary>
public sealed class TextSampleTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Fact]
    public void AnImportOfReleaseOne_RunsToTheSameTimes()
    {
        Simulate("v1/imported.network.txt", "v1/imported.trains.txt", "--stops=stops.csv");

        Assert.Equal(TextOf("v1/imported.stops.csv"), here.Read("stops.csv"));
    }

    [Fact]
    public void AFreightFile_GivesTheSamePlan()
    {
        here.Run("dispatch", PathOf("v1/freight.network.txt"), PathOf("v1/freight.txt"), "--output=plan.csv").ShouldExit(0);

        Assert.Equal(TextOf("v1/freight-plan.csv"), here.Read("plan.csv"));
    }

    [Fact]
    public void AnExportedFreightPlan_Runs() =>
        Assert.Contains("5 of 5 trains arrived", Simulate("v1/freight.network.txt", "v1/freight.trains.txt").Out);

    [Fact]
    public void ABlockAndPointFile_GivesTheSameTable_WhichIsReadBackAsSafe()
    {
        string network = PathOf("v1/blocks-and-points.txt");

        here.Run("interlock", network, "--all", "--output=table.csv").ShouldExit(0);
        Finished proof = here.Run("interlock", network, $"--table={PathOf("v1/control-table.csv")}", "--verify").ShouldExit(0);

        Assert.Equal(TextOf("v1/control-table.csv"), here.Read("table.csv"));
        Assert.Contains("The table is safe", proof.Out);
    }

    [Fact]
    public void ALayout_HasTheSamePiecesAndTrains()
    {
        here.Run("layout", PathOf("v1/layout.txt"), "--seed=1", "--duration=1s", "--output=counts.json").ShouldExit(0);

        Assert.Equal($"{JsonNode.Parse(TextOf("v1/layout-counts.json"))}", $"{JsonNode.Parse(here.Read("counts.json"))}");
    }

    [Fact]
    public void AnImportOnRealTrack_KeepsEveryCall_AndRunsSafely()
    {
        Simulate("v2/imported.network.txt", "v2/imported.trains.txt", "--stops=stops.csv", "--occupancy=track.csv");

        Assert.Equal(180, Csv.Read(here.Read("stops.csv")).Count);
        Assert.Empty(OccupancyChecker.Check(TextOf("v2/imported.network.txt"), here.Read("track.csv")));
    }

    [Theory]
    [InlineData("v2/fitted.events.txt", 14)]
    [InlineData("v2/late-starts.txt", 1)]
    public void AnEventsFile_KeepsEveryVariation(string events, int variations)
    {
        var source = new ScenarioSource(Load("v2/imported.network.txt"), Load("v2/imported.trains.txt"), Load(events));

        Assert.Equal(variations, source.Read().Events.Variations.Count);
    }

    [Fact]
    public void ATimetableWithASlot_KeepsItsLinksAndPassingTimes()
    {
        here.With("trains.txt", TextOf("v2/linked.trains.txt") + TextOf("v2/slot.trains.txt"));

        var source = new ScenarioSource(Load("v2/linked.network.txt"), SourceText.Load(here.PathOf("trains.txt")));
        var services = source.Read().Itineraries.Select(itinerary => itinerary.Service).ToList();

        Assert.Equal(9, services.Sum(service => service.Next.Count));
        Assert.Equal(2, services.Sum(service => service.Connections.Count));
        Assert.Equal(52, services.Sum(service => service.Stops.Count(stop => !stop.IsPass)));
        Assert.Equal(9, services.Sum(service => service.Stops.Count(stop => stop.IsPass)));
    }

    private Finished Simulate(string network, string trains, params string[] flags) =>
        here.Run([PathOf(network), PathOf(trains), "--no-random-events", "--no-results", .. flags]).ShouldExit(0);

    private static string PathOf(string sample) => Repository.PathOf($"tests/samples/{sample}");

    private static string TextOf(string sample) => File.ReadAllText(PathOf(sample));

    private static SourceText Load(string sample) => SourceText.Load(PathOf(sample));
}
