using System.Text;
using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>
/// Builds a <see cref="Scenario"/> in code. Its parts may be added in any order, and are checked together at the end.
/// </summary>
/// <remarks>
/// It writes a network file and a train file, which <see cref="Scenario.Network"/> and <see cref="Scenario.Trains"/> give back.
/// A fault quotes the line that a call has made.
/// </remarks>
public sealed class ScenarioBuilder
{
    private readonly StringBuilder network = new();
    private readonly StringBuilder trains = new();

    /// <summary>Adds a station, where trains can call, wait and cross.</summary>
    /// <param name="platforms">How many trains it holds at once. Without a number, it holds any.</param>
    /// <param name="platformLength">The longest train that fits. Without a length, any does.</param>
    public ScenarioBuilder AddStation(string name, int? platforms = null, Length? platformLength = null) =>
        Add(
            $"Node {Words.Name(name)} station"
                + Words.Option("platforms", platforms)
                + Words.Option("platform_length", platformLength?.Metres)
        );

    /// <summary>Adds a junction, where no train can stand clear of another.</summary>
    /// <param name="stem">The neighbour that every train through the junction must come from or go to, if there is one.</param>
    public ScenarioBuilder AddJunction(string name, string? stem = null) =>
        Add($"Node {Words.Name(name)} junction{Words.Option("stem", stem is null ? null : Words.Name(stem))}");

    /// <summary>Adds the line between two nodes, for both directions.</summary>
    /// <param name="tracks">One track serves both directions. Of two, each direction has its own.</param>
    /// <param name="blocks">The blocks of each track, each of which holds one train.</param>
    /// <param name="gradient">Positive if it rises from the first node to the second.</param>
    public ScenarioBuilder AddRail(
        string from,
        string to,
        Length length,
        Speed limit,
        int tracks = 1,
        int blocks = 1,
        Gradient gradient = default
    ) =>
        Add(
            $"Rail {Words.Name(from)} {Words.Name(to)} {Words.Number(length.Kilometres)} {Words.Number(limit.KilometresPerHour)}"
                + Words.Option("tracks", tracks == 1 ? null : tracks)
                + Words.Option("blocks", blocks == 1 ? null : blocks)
                + Words.Option("gradient", gradient == default ? null : gradient.Permille)
        );

    /// <summary>Adds any one line of a network file that has no method here, such as <c>Signalling three-aspect</c>.</summary>
    public ScenarioBuilder AddNetworkLine(string line) => Add(Words.OneLine(line));

    /// <summary>Adds an event.</summary>
    public ScenarioBuilder AddEvent(EventSpec spec)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return Add(spec.ToString());
    }

    /// <summary>Adds a train.</summary>
    public ScenarioBuilder AddTrain(TrainSpec train)
    {
        ArgumentNullException.ThrowIfNull(train);
        trains.Append(train).Append('\n');
        return this;
    }

    /// <summary>Checks what has been added, and routes the trains. The builder can be used on afterwards.</summary>
    /// <exception cref="InputException">With the faults that were found.</exception>
    public Scenario Build(ScenarioOptions? options = null) => Scenario.FromText(network.ToString(), trains.ToString(), options);

    private ScenarioBuilder Add(string line)
    {
        network.Append(line).Append('\n');
        return this;
    }
}
