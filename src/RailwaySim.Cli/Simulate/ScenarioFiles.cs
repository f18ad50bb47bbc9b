using RailwaySim.Api;

namespace RailwaySim.Cli.Simulate;

/// <summary>The files of a scenario, opened but not yet checked, so that wrong usage is reported before their faults.</summary>
internal sealed record ScenarioFiles(InputText Network, InputText Trains, ScenarioOptions Options)
{
    /// <summary>Whoever runs the command may read any file of their own.</summary>
    public static ScenarioOptions UsualOptions => new() { StockFiles = StockFiles.Anywhere };

    public static ScenarioFiles Open(string network, string trains, ScenarioOptions? options = null) =>
        new(InputText.FromFile(network), InputText.FromFile(trains), options ?? UsualOptions);

    public Scenario Load() => Scenario.Load(Network, Trains, Options);
}
