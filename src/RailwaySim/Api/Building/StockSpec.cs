using RailwaySim.Units;

namespace RailwaySim.Api;

/// <summary>The rolling stock of a train: either a few figures, or a railtoolkit file.</summary>
public sealed record StockSpec
{
    private readonly Mass mass;
    private readonly Force traction;
    private readonly Force braking;
    private readonly double friction;
    private readonly string? file;

    /// <summary>Stock that pulls and brakes with constant forces.</summary>
    /// <param name="friction">The rolling resistance as a share of the weight. 0.002 is usual.</param>
    public StockSpec(Mass mass, Force traction, Force braking, double friction = 0.002)
    {
        this.mass = mass;
        this.traction = traction;
        this.braking = braking;
        this.friction = friction;
    }

    // A line with stock= still needs its four numbers, and they are not used.
    private StockSpec(string file)
        : this(Mass.FromTonnes(1), Force.FromKilonewtons(1), Force.FromKilonewtons(1)) => this.file = file;

    /// <summary>Its length. Without one, it is that of the stock file, or else the train is a point.</summary>
    public Length? Length { get; init; }

    /// <summary>Its top speed, if that can be below the limit of the line.</summary>
    public Speed? TopSpeed { get; init; }

    /// <summary>Its power, which caps its traction at speed.</summary>
    public Power? Power { get; init; }

    /// <summary>The four numbers of a train line.</summary>
    internal string Fields =>
        string.Join(' ', Array.ConvertAll([mass.Tonnes, friction, traction.Kilonewtons, braking.Kilonewtons], Words.Number));

    internal string Options =>
        Words.Option("length", Length?.Metres)
        + Words.Option("vmax", TopSpeed?.KilometresPerHour)
        + Words.Option("power", Power?.Kilowatts)
        + Words.Option("stock", file);

    /// <summary>The stock in a railtoolkit file, which <see cref="ScenarioOptions.StockFiles"/> must allow.</summary>
    public static StockSpec FromRailtoolkit(string fileName) => new(Words.Name(fileName));

    /// <summary>Its part of a train line.</summary>
    public override string ToString() => Fields + Options;
}
