using RailwaySim.Motion;
using RailwaySim.Units;

namespace RailwaySim.Control;

/// <summary>A run of any kind that is moved by a wall clock, and may be changed between its ticks.</summary>
internal interface ILiveRun
{
    Clock Clock { get; }

    /// <summary>Goes up with every change, for whoever keeps a picture of the run.</summary>
    int Edition { get; }

    /// <summary>Whether commands may still come, so that the run must not end by itself.</summary>
    bool IsOpen { get; set; }

    /// <summary>Whether running on would show nothing more.</summary>
    bool IsIdle { get; }

    bool IsOver { get; }

    /// <inheritdoc cref="Engine.Ticking.TickLoop.RunTo"/>
    void RunTo(Tick tick, long mostTicks = long.MaxValue);

    /// <summary>Ends the run where it is.</summary>
    void Quit();
}
