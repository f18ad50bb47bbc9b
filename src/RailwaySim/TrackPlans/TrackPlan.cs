using System.Globalization;
using RailwaySim.Units;

namespace RailwaySim.TrackPlans;

/// <summary>The pieces that train detection cannot tell apart.</summary>
internal sealed class Section
{
    private Section(string name, List<Piece> pieces)
    {
        Name = name;
        Pieces = pieces;
    }

    public string Name { get; }

    public List<Piece> Pieces { get; }

    /// <summary>Whether it has a switch or a crossing.</summary>
    public bool HasJunction => Pieces.Exists(piece => piece.IsPoint || piece.IsCrossing);

    public static void Form(string name, List<Piece> pieces)
    {
        var section = new Section(name, pieces);
        pieces.ForEach(piece => piece.Section = section);
    }

    public override string ToString() => Name;
}

/// <summary>
/// Track from an end of the plan to the first signal, without a point on the way. Trains come onto the plan here.
/// </summary>
internal sealed record Approach(Port End, Signal Signal, List<Section> Sections);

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

    public List<PlanTrack> Tracks { get; } = [.. pieces.Select(piece => piece.Span?.Track).OfType<PlanTrack>().Distinct()];

    public List<Platform> Platforms { get; init; } = [];

    /// <summary>The overlap beyond every signal, in place of those that the file gives. Set it before deriving a table.</summary>
    public Length? Overlap { get; set; }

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

    /// <summary>How far a train may overrun a signal. Block-and-point files have no lengths, and so no overlaps.</summary>
    public Length OverlapAt(Signal signal) => IsBlockAndPoint ? default : Overlap ?? signal.Overlap;

    private static Approach? ApproachFrom(Port end)
    {
        List<Passage> track = [.. PlainTrackFrom(end).TakeWhile(passage => passage.IsAllowed)];
        int last = track.FindIndex(passage => passage.Out.Signal is not null);
        if (last < 0 || track[last].Out is { Beyond: null } or { Signal.IsTrackEnd: true })
        {
            return null;
        }

        return new Approach(
            end,
            track[last].Out.Signal!,
            [.. track.Take(last + 1).Select(passage => passage.Piece.Section).Distinct()]
        );
    }
}
