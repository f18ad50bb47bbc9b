using RailwaySim.TrackPlans;

namespace RailwaySim.Interlocking.Tables;

/// <summary>What a signaller's panel shows at one moment.</summary>
/// <param name="Trains">The name of the train in each occupied section.</param>
/// <param name="Reserved">The sections that set routes hold.</param>
/// <param name="Lies">How the points lie that have been moved.</param>
internal sealed record Picture(
    List<SignalRoute> Routes,
    Dictionary<Section, string> Trains,
    HashSet<Section> Reserved,
    Dictionary<Piece, Lie> Lies,
    HashSet<Piece> Locked,
    HashSet<Signal> Cleared
)
{
    public Setting SettingOf(Piece point) => new(point, Lies.GetValueOrDefault(point, point.Rest));
}

/// <summary>One step of a story that can be played on the panel.</summary>
internal sealed record StoryStep(string Caption, Picture Picture);
