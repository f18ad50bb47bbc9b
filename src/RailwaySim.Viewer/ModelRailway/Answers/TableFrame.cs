using RailwaySim.ModelRailway.Layouts;

namespace RailwaySim.Viewer.ModelRailway.Answers;

/// <summary>The table at one moment. Pieces go by their index in the layout.</summary>
internal sealed record TableFrame
{
    /// <summary>Whether the page must ask for the layout again.</summary>
    public required bool IsRelaid { get; init; }

    public required double Time { get; init; }

    public required TableClock Clock { get; init; }

    public required List<TableTrain> Trains { get; init; }

    public required List<SwitchState> Switches { get; init; }

    /// <summary>The semaphores that are red.</summary>
    public required List<int> Red { get; init; }

    public required List<TableGenerator> Generators { get; init; }

    public required string? StandOff { get; init; }
}

/// <param name="Speed">Null at full speed.</param>
internal sealed record TableClock(bool IsPaused, bool IsOver, double? Speed);

internal sealed record SwitchState(int Route, bool IsLocked);

/// <summary>A generator's settings, each as a command would write it.</summary>
internal sealed record TableGenerator(bool IsOn, string Cabs, string Cars, string Speed, string Every, Livery Livery);

/// <summary>A train. Its speeds are in inches a second.</summary>
internal sealed record TableTrain
{
    public required int Id { get; init; }

    public required double Speed { get; init; }

    public required double Desired { get; init; }

    public required double CouplingSpeed { get; init; }

    public required bool IsHeld { get; init; }

    public required string State { get; init; }

    public required List<TableCar> Cars { get; init; }

    public required List<int> Locks { get; init; }

    /// <summary>The routes of the next switch. Only the inspected train has them.</summary>
    public required List<NextRoute> Routes { get; init; }
}

/// <param name="Number">Its place among the cars that it was made with.</param>
internal sealed record TableCar(bool IsCab, int Number, string Colour, bool IsVisible, TablePose At);

internal sealed record NextRoute(string Name, bool IsChosen);
