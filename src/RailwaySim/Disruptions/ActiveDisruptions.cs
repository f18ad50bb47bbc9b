using System.Runtime.InteropServices;
using RailwaySim.Collections;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Units;

namespace RailwaySim.Disruptions;

/// <summary>
/// The disruptions in force on each rail and node. Of overlapping factors the lowest holds, and of frictions the highest.
/// </summary>
internal sealed class ActiveDisruptions(Network network, LineConditions line, ISignalling signalling)
{
    private readonly Footprint footprint = new(network);
    private readonly Dictionary<Disruption, long> numbers = [];
    private long begun;
    private Table<List<RailDisruption>?> onRail = new(network.Rails.Count);
    private Table<List<NodeDisruption>?> atNode = new(network.Nodes.Count);

    /// <summary>In the order in which they began.</summary>
    public List<Disruption> All => [.. numbers.Keys.OrderBy(disruption => numbers[disruption])];

    public ReadOnlySpan<RailDisruption> On(Rail rail) => CollectionsMarshal.AsSpan(onRail[rail.Index]);

    public ReadOnlySpan<NodeDisruption> At(Node node) => CollectionsMarshal.AsSpan(atNode[node.Index]);

    /// <summary>Puts a disruption in force, or lifts it, and returns the rails that then need a <see cref="Refresh"/>.</summary>
    public IReadOnlyList<Rail> Change(Disruption disruption, bool starts)
    {
        if (starts)
        {
            numbers[disruption] = begun++;
        }
        else
        {
            numbers.Remove(disruption);
        }

        if (disruption is NodeDisruption local)
        {
            Toggle(atNode[local.Node.Index] ??= [], local, starts);
            return [];
        }

        IReadOnlyList<Rail> rails = footprint.Of((RailDisruption)disruption);
        foreach (Rail rail in rails)
        {
            Toggle(onRail[rail.Index] ??= [], (RailDisruption)disruption, starts);
        }

        return rails;
    }

    /// <summary>Works everything out afresh, after the network has been altered or a run restored.</summary>
    public void Reset(List<Disruption> inForce)
    {
        footprint.Forget();
        numbers.Clear();
        (onRail, atNode) = (new(network.Rails.Count), new(network.Nodes.Count));
        inForce.ForEach(disruption => Change(disruption, starts: true));
        foreach (Rail rail in network.Rails)
        {
            Refresh(rail);
        }
    }

    /// <summary>Tells the line and the signaller what now holds on a rail.</summary>
    public void Refresh(Rail rail)
    {
        (double factor, double friction, Closure closure) = (1, 0, Closure.Open);
        foreach (RailDisruption disruption in On(rail))
        {
            friction = Math.Max(friction, disruption.ExtraFriction);
            if (!disruption.Closes)
            {
                factor = Math.Min(factor, disruption.SpeedFactor);
            }
            else if (closure != Closure.ForGood)
            {
                closure = disruption.End < SimTime.Never ? Closure.ForAWhile : Closure.ForGood;
            }
        }

        line.Set(rail, factor, friction);
        signalling.SetClosure(rail, closure);
    }

    private static void Toggle<T>(List<T> list, T disruption, bool starts)
    {
        if (starts)
        {
            list.Add(disruption);
        }
        else
        {
            list.Remove(disruption);
        }
    }
}
