using System.Globalization;

namespace RailwaySim.Interlocking.Plans;

/// <summary>The pieces that train detection cannot tell apart.</summary>
internal sealed class Section
{
    private Section(string name, List<Piece> pieces) => (Name, Pieces) = (name, pieces);

    public string Name { get; }

    public List<Piece> Pieces { get; }

    public static void Form(string name, List<Piece> pieces)
    {
        var section = new Section(name, pieces);
        pieces.ForEach(piece => piece.Section = section);
    }

    public override string ToString() => Name;
}

/// <summary>Where a route can end: a main signal, or the end of a track, which is like a signal that never clears.</summary>
internal sealed class Signal
{
    private Signal(string name, Port at, bool isTrackEnd) => (Name, At, IsTrackEnd) = (name, at, isTrackEnd);

    public string Name { get; }

    public Port At { get; }

    public bool IsTrackEnd { get; }

    /// <summary>Where a train stands at it.</summary>
    public Section Berth => At.Piece.Section;

    public static void Put(string name, Port at, bool isTrackEnd = false) =>
        at.Piece.Signals[(int)at.Side] = new Signal(name, at, isTrackEnd);

    public override string ToString() => Name;
}

/// <summary>
/// Track from an end of the plan to the first signal, without a point on the way. Trains come onto the plan here.
/// </summary>
internal sealed record Approach(Signal Signal, List<Section> Sections);

/// <summary>The track, sections and signals of any station or line. Names ignore case.</summary>
internal sealed class TrackPlan(string name, List<Piece> pieces)
{
    /// <summary>s2 before s10.</summary>
    public static readonly StringComparer ByNumber = StringComparer.Create(
        CultureInfo.InvariantCulture,
        CompareOptions.NumericOrdering
    );

    public string Name { get; } = name;

    public List<Piece> Pieces { get; } = pieces;

    public List<Section> Sections { get; } = [.. pieces.Select(piece => piece.Section).Distinct()];

    public List<Signal> Signals { get; } =
    [.. pieces.SelectMany(piece => piece.Signals).OfType<Signal>().OrderBy(signal => signal.Name, ByNumber)];

    /// <summary>Whether it follows the rules of block-and-point files, whose lengths are assumed.</summary>
    public bool IsBlockAndPoint { get; init; }

    /// <summary>What the reader assumed or did not use.</summary>
    public List<string> Notes { get; init; } = [];

    public IEnumerable<Piece> Points => Pieces.Where(piece => piece.IsPoint);

    public List<Approach> Approaches =>
        field ??= [
            .. Pieces.SelectMany(piece => piece.Ports).Where(port => port.Beyond is null).Select(ApproachFrom).OfType<Approach>(),
        ];

    public Dictionary<string, Signal> SignalsByName =>
        field ??= Signals.ToDictionary(signal => signal.Name, StringComparer.OrdinalIgnoreCase);

    /// <summary>The plain track ahead of a train that enters at a port, up to a point or an end, and once round a ring.</summary>
    public static IEnumerable<Passage> PlainTrackFrom(Port? entry)
    {
        Port? next = entry;
        while (next is { Piece.IsPoint: false, Passages: [var passage] })
        {
            yield return passage;
            next = passage.Out.Beyond == entry ? null : passage.Out.Beyond;
        }
    }

    public Signal? FindSignal(string name) => SignalsByName.GetValueOrDefault(name);

    private static Approach? ApproachFrom(Port end)
    {
        List<Passage> track = [.. PlainTrackFrom(end)];
        int last = track.FindIndex(passage => passage.Out.Signal is { IsTrackEnd: false });
        if (last < 0 || track[last].Out.Beyond is null)
        {
            return null;
        }

        return new Approach(
            track[last].Out.Signal!,
            [.. track.Take(last + 1).Select(passage => passage.Piece.Section).Distinct()]
        );
    }
}
