using RailwaySim.Motion;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Paths;

/// <summary>
/// A description of a railway, compiled to resources, steps and zones. The signaller and the trains know the track only through
/// this. After <see cref="UsualPath"/> has been called for each train, any number of threads may use one model.
/// </summary>
internal interface ITrackModel
{
    SignallingSystem Signalling { get; }

    int ResourceCount { get; }

    /// <summary>It may grow with <see cref="UsualPath"/>, and disruptions must then be given their zones again.</summary>
    int ZoneCount { get; }

    /// <summary>The way that a train takes if it is alone.</summary>
    TrainPath UsualPath(Itinerary itinerary);

    /// <param name="usual">What <see cref="UsualPath"/> gave for the train.</param>
    StepGraph WaysOf(Itinerary itinerary, TrainPath usual);

    /// <summary>The path that takes these options of a graph.</summary>
    TrainPath Join(StepGraph graph, ReadOnlySpan<int> options);

    /// <summary>The zones that a disruption of some rails covers.</summary>
    /// <param name="track">If given, the only track that it covers.</param>
    IEnumerable<ZoneId> ZonesOf(IEnumerable<Rail> rails, string? track);

    /// <summary>Whether a train on one path starts where one on another has come to its last stand.</summary>
    bool CanFollowOn(TrainPath arriving, TrainPath leaving) => true;

    /// <summary>Whether a portion stops short of one that has arrived before it, at the same platform.</summary>
    bool CanStopBehind(TrainPath first, TrainPath second) => true;

    /// <summary>False if a portion that has no path yet cannot join a train where this path ends, but could elsewhere.</summary>
    bool IsPlaceToJoin(TrainPath arriving, Itinerary other) => true;

    /// <summary>Whether a portion can start while another still stands at the same platform.</summary>
    bool CanLeaveBefore(TrainPath first, TrainPath second) => true;

    /// <summary>Whether a train that has arrived keeps all the track that a portion stands on until it leaves.</summary>
    bool KeepsTrackUnder(TrainPath arriving, TrainPath leaving) => true;

    /// <summary>Null for a hold that results do not show.</summary>
    Claim? ClaimOf(TrainPath path, int hold);

    /// <summary>The name of the signal at which a train waits for a step, if there is one.</summary>
    string? SignalBefore(TrainPath path, int step) => null;
}

/// <summary>A network whose trains run on other track than its rails.</summary>
internal interface IHasTrackModel
{
    /// <param name="timestep">The tick with which to time the paths; null if they need no times.</param>
    ITrackModel Compile(SimTime? timestep);
}
