using RailwaySim.Api;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Library;

public sealed class StockFilesTests : IDisposable
{
    private const string Network = "Node A\nNode B\nRail A B 5 100\n";

    private static readonly string Railcar = File.ReadAllText(Repository.PathOf("examples/railcar.yaml"));

    private readonly Workspace here = new Workspace()
        .With("in/stock/car.yaml", Railcar)
        .With("inn/car.yaml", Railcar)
        .With("car.yaml", Railcar)
        .With("notes.txt", "trains: [private words");

    public void Dispose() => here.Dispose();

    [Fact]
    public void AText_OpensNoFile_InAScenarioARunOrASlotSearch()
    {
        string sound = here.PathOf("car.yaml");
        Scenario scenario = Scenario.FromText(Network, "", new ScenarioOptions { MayHaveNoTrains = true });
        var train = new TrainSpec("T", StockSpec.FromRailtoolkit(sound), "A", "B", ClockTime.At(9, 0));

        ShouldBeRefused(() => Scenario.FromText(Network, TrainWith(sound)));
        ShouldBeRefused(() => scenario.WithTrains(train));
        ShouldBeRefused(() => new Simulation(scenario).AddTrain(train));
        ShouldBeRefused(() => SlotSearch.For(scenario, [train]));
        Assert.Contains(sound, Load(sound, StockFiles.Anywhere).InputNames);
    }

    [Fact]
    [Needs(Need.Shell)]
    public void AFolder_AllowsWhatIsInIt_AndNothingLeadsOutOfIt()
    {
        File.CreateSymbolicLink(here.PathOf("in/link.yaml"), here.PathOf("car.yaml"));
        Directory.CreateSymbolicLink(here.PathOf("in/up"), here.Folder);
        Directory.CreateSymbolicLink(here.PathOf("alias"), here.PathOf("in"));
        StockFiles allowed = StockFiles.In(here.PathOf("alias"));
        string[] outside =
        [
            "../car.yaml",
            "../inn/car.yaml",
            "../missing.yaml",
            here.PathOf("car.yaml"),
            "link.yaml",
            "up/car.yaml",
        ];

        Assert.Single(Load("stock/car.yaml", allowed).TrainNames);
        Assert.All(outside, name => ShouldBeRefused(() => Load(name, allowed)));
    }

    [Fact]
    public void ATrainFile_MayNameWhatIsInItsOwnFolder()
    {
        here.With("network.txt", Network)
            .With("in/near.txt", TrainWith("stock/car.yaml"))
            .With("in/far.txt", TrainWith("../car.yaml"));

        Assert.Equal(3, Scenario.FromFiles(here.PathOf("network.txt"), here.PathOf("in/near.txt")).InputNames.Count);
        ShouldBeRefused(() => Scenario.FromFiles(here.PathOf("network.txt"), here.PathOf("in/far.txt")));
    }

    [Fact]
    public void AFunction_IsAskedOnce_HoweverOftenTheScenarioRuns()
    {
        List<string> asked = [];
        StockFiles shelf = StockFiles.From(name =>
        {
            asked.Add(name);
            return InputText.FromString(Railcar, name);
        });
        Scenario scenario = Load("class-642", shelf);

        Assert.Equal(new Simulation(scenario).Finish().InFull(), new Simulation(scenario).Finish().InFull());
        Assert.Equal(["class-642"], asked);
    }

    [Fact]
    public void TheFunctionOfRelease1_StillOpensStock_ButTellsNothingOfAnyOtherFile()
    {
        string FaultOf(string name) =>
            Assert
                .Throws<FormatException>(() => Traffic.Simulate(Network, TrainWith(here.PathOf(name))))
                .Message.Replace(name, "");

        Assert.NotNull(Assert.Single(Traffic.Simulate(Network, TrainWith(here.PathOf("car.yaml")))).Arrival);
        Assert.Equal(FaultOf("missing.txt"), FaultOf("notes.txt"));
    }

    private static string TrainWith(string stock) => $"T 1 0 1 1 A B 09h00 0 stock=\"{stock}\"";

    private static Scenario Load(string stock, StockFiles allowed) =>
        Scenario.FromText(Network, TrainWith(stock), new ScenarioOptions { StockFiles = allowed });

    private static void ShouldBeRefused(Func<object> call) =>
        Assert.EndsWith("may not be opened", Assert.Single(Assert.Throws<InputException>(call).Faults).Message);
}
