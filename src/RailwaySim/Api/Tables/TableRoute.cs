using RailwaySim.TrackPlans;

namespace RailwaySim.Api;

/// <summary>One row of an <see cref="InterlockingTable"/>, with the entries of each column as the CSV has them.</summary>
public sealed class TableRoute
{
    private readonly SignalRoute route;

    internal TableRoute(SignalRoute route) => this.route = route;

    /// <summary>What other rows call it.</summary>
    public string Id => route.Id;

    /// <summary>The signal at which it starts.</summary>
    public string Source => route.Source.Name;

    /// <summary>The signal at which it ends.</summary>
    public string Destination => route.Destination.Name;

    /// <summary>The points that it locks, each with the way that it lies, such as <c>p1:p</c>.</summary>
    public IReadOnlyList<string> Points => route.Points.ConvertAll(setting => setting.ToString());

    /// <summary>The signals that it holds at stop.</summary>
    public IReadOnlyList<string> Signals => route.Signals.ConvertAll(signal => signal.Name);

    /// <summary>The sections that must be clear.</summary>
    public IReadOnlyList<string> Path => route.Path.ConvertAll(section => section.Name);

    /// <summary>The sections that are locked beyond its last signal.</summary>
    public IReadOnlyList<string> Overlap => route.Overlap.ConvertAll(section => section.Name);

    /// <summary>The points that are locked for that overlap.</summary>
    public IReadOnlyList<string> OverlapPoints => route.OverlapPoints.ConvertAll(setting => setting.ToString());

    /// <summary>The ids of the routes that share track with it.</summary>
    public IReadOnlyList<string> Conflicts => route.Conflicts.ConvertAll(other => other.Id);

    /// <summary>The ids of the other routes that cannot be set with it.</summary>
    public IReadOnlyList<string> AlsoExcludes => route.AlsoExcludes.ConvertAll(other => other.Id);

    /// <summary>Such as <c>r1 (s1 to s6)</c>.</summary>
    public override string ToString() => route.ToString();
}
