using RailwaySim.Disruptions;

namespace RailwaySim.Viewer.Traffic.Answers;

/// <summary>The railway at one moment.</summary>
internal sealed record Frame
{
    public required double Time { get; init; }

    public required double Now { get; init; }

    public required int Edition { get; init; }

    public required bool IsPaused { get; init; }

    /// <summary>Null at full speed.</summary>
    public required double? Speed { get; init; }

    public required bool IsOver { get; init; }

    public required bool IsReplay { get; init; }

    /// <summary>How many reloads have been refused.</summary>
    public required int Refusals { get; init; }

    /// <summary>The last refusal, unless a reload has been taken since.</summary>
    public required string? Refusal { get; init; }

    public required int Arrived { get; init; }

    /// <summary>Three numbers for each train under way or stalled: its index, metres along its route, and its activity.</summary>
    public required List<long> Trains { get; init; }

    public required List<StalledTrain> Stalled { get; init; }

    public required List<int> Events { get; init; }

    public required List<NewRoute> NewRoutes { get; init; }

    public required List<EventInfo> NewEvents { get; init; }

    /// <summary>Null for a network file.</summary>
    public required PlanFrame? Plan { get; init; }
}

internal sealed record StalledTrain(int Train, string Reason);

internal sealed record NewRoute(int Train, int Origin, List<int> Rails);

/// <param name="Pieces">The pieces of a track plan that it covers.</param>
/// <param name="SpeedFactor">The share of their limits that is left to the rails; 0 closes them.</param>
internal sealed record EventInfo(
    int Index,
    DisruptionKind Kind,
    string Title,
    string Detail,
    int? Node,
    List<int> Rails,
    List<int> Pieces,
    double? SpeedFactor,
    double? RadiusKm
);

/// <summary>The signals that are not listed are at stop, and the switches that are not listed lie straight.</summary>
/// <param name="CautionSignals">Those of the clear signals whose next signal is at stop, under three or four aspects.</param>
/// <param name="PreliminarySignals">Those whose next signal is at caution, under four aspects.</param>
internal sealed record PlanFrame(
    List<TrainOnPlan> Trains,
    List<int> ClearSignals,
    List<int> CautionSignals,
    List<int> PreliminarySignals,
    List<int> BranchingSwitches
);

/// <summary>A train and the track that it holds. Positions are metres along its path.</summary>
/// <param name="NextReversal">A number that changes whenever the train reverses.</param>
/// <param name="Held">
/// Three numbers for each piece in the order of travel: its index, where it starts, and 1 if the train runs along its line
/// or 0 if against it.
/// </param>
internal sealed record TrainOnPlan(int Train, double Head, double Length, int? NextReversal, List<double> Held);
