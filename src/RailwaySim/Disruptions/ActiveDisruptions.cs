using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Track;

namespace RailwaySim.Disruptions;

/// <summary>
/// The disruptions in force in each zone and at each node. Of overlapping factors the lowest holds, and of frictions the highest.
/// </summary>
internal sealed class ActiveDisruptions(Footprint footprint, ITrackModel model, LineConditions line)
{
    private readonly Dictionary<Disruption, long> numbers = [];
    private long begun;
    private int atNodes;
    private GrowingArray<List<RailDisruption>?> inZone = new(0);
    private GrowingArray<List<NodeDisruption>?> atNode = new(0);

    /// <summary>In the order in which they began.</summary>
    public List<Disruption> All => [.. numbers.Keys.OrderBy(disruption => numbers[disruption])];

    /// <summary>The works in force that close a line or one of its tracks, in the order in which they began.</summary>
    public List<TrackMaintenance> Closures { get; } = [];

    public bool AreAnyAtNodes => atNodes > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<RailDisruption> In(ZoneId zone) =>
        zone.Index < inZone.Capacity ? CollectionsMarshal.AsSpan(inZone[zone.Index]) : [];

    public ReadOnlySpan<NodeDisruption> At(Node node) =>
        node.Index < atNode.Capacity ? CollectionsMarshal.AsSpan(atNode[node.Index]) : [];

    /// <summary>Puts a disruption in force, or lifts it, and returns the zones that then need a <see cref="Refresh"/>.</summary>
    public ZoneId[] Change(Disruption disruption, bool starts)
    {
        if (starts)
        {
            numbers[disruption] = begun++;
        }
        else
        {
            numbers.Remove(disruption);
        }

        if (disruption is TrackMaintenance { Closes: true } closure)
        {
            Closures.Toggle(closure, starts);
        }

        if (disruption is NodeDisruption local)
        {
            (atNode[local.Node.Index] ??= []).Toggle(local, starts);
            atNodes += starts ? 1 : -1;
            return [];
        }

        ZoneId[] zones = footprint.ZonesOf((RailDisruption)disruption, model);
        foreach (ZoneId zone in zones)
        {
            (inZone[zone.Index] ??= []).Toggle((RailDisruption)disruption, starts);
        }

        return zones;
    }

    /// <summary>Puts in force what was so before the network was altered or the run saved.</summary>
    public void Restore(List<Disruption> inForce)
    {
        line.Clear();
        foreach (ZoneId zone in inForce.SelectMany(disruption => Change(disruption, starts: true)).Distinct().ToList())
        {
            Refresh(zone);
        }
    }

    /// <summary>Tells the drivers what now holds in a zone.</summary>
    public void Refresh(ZoneId zone)
    {
        double factor = 1;
        double friction = 0;
        foreach (RailDisruption disruption in In(zone))
        {
            friction = Math.Max(friction, disruption.ExtraFriction);
            factor = disruption.Closes ? factor : Math.Min(factor, disruption.SpeedFactor);
        }

        line.Set(zone, factor, friction);
    }
}
