using RailwaySim.Formats.Text.Lines;
using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Files.BlocksAndPoints;

/// <summary>A block or a point as its file has it. Names are in lower case, and NA is null.</summary>
internal abstract record Element(string Id, Line? Line)
{
    public const string None = "NA";

    public abstract string?[] Neighbours { get; }

    public abstract string Title { get; }

    /// <summary>Its line in a file.</summary>
    public abstract string Text { get; }

    /// <summary>This element with one of its neighbours replaced.</summary>
    public abstract Element Relinked(string old, string? replacement);
}

internal sealed record Block(
    string Id,
    string? Down,
    string? Up,
    Lie Track,
    string? DownSignal,
    string? UpSignal,
    Line? Line = null
) : Element(Id, Line)
{
    public override string?[] Neighbours => [Down, Up];

    public override string Title => $"Block {Id}";

    public override string Text =>
        $"{Title} {Down ?? None} {Up ?? None} {Track.InWords()} {DownSignal ?? None} {UpSignal ?? None}";

    public IEnumerable<string> Signals => new[] { DownSignal, UpSignal }.OfType<string>();

    public string? Beyond(bool isUp) => isUp ? Up : Down;

    public override Element Relinked(string old, string? replacement) =>
        this with
        {
            Down = Down == old ? replacement : Down,
            Up = Up == old ? replacement : Up,
        };
}

internal sealed record TurnoutElement(
    string Id,
    string First,
    string Second,
    string Third,
    Lie Rest = Lie.Plus,
    Line? Line = null
) : Element(Id, Line)
{
    public override string?[] Neighbours => [First, Second, Third];

    public override string Title => $"Point {Id}";

    public override string Text => $"{Title} {First} {Second} {Third} {Rest.InWords()}";

    public override Element Relinked(string old, string? replacement)
    {
        string Swap(string name) => name == old ? replacement ?? None : name;
        return this with { First = Swap(First), Second = Swap(Second), Third = Swap(Third) };
    }
}
