using System.Runtime.CompilerServices;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Paths.Times;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Planning.Forecasting;

/// <summary>
/// When a paced train takes and frees track on each of its paths, if it is on time. A timetable repeats few patterns, so the
/// trains that differ only in when they leave share the times of the first of them. Any number of threads may use one.
/// </summary>
internal sealed class OnTimePattern
{
    private readonly Itinerary itinerary;
    private readonly TrainPath usual;
    private readonly WorkingTimes working;
    private readonly SimTime timestep;
    private readonly PathTimes onUsual;
    private ConditionalWeakTable<TrainPath, PathTimes>? onOthers;

    private OnTimePattern(Itinerary itinerary, TrainPath usual, WorkingTimes working, Clock clock)
    {
        this.itinerary = itinerary;
        this.usual = usual;
        this.working = working;
        timestep = clock.Timestep;
        Departure = DepartureOf(itinerary, clock);
        onUsual = PathTimer.OnTime(usual, itinerary, working, timestep);
    }

    /// <summary>When the train that the times are of leaves.</summary>
    public Tick Departure { get; }

    public static Tick DepartureOf(Itinerary itinerary, Clock clock) =>
        clock.TickAt(itinerary.LeavesAt(0, itinerary.Service.Departure));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PathTimes On(TrainPath path) => path == usual ? onUsual : OnAnother(path);

    /// <summary>The tracks of a network file's rail are alike, so a choice among them changes no time.</summary>
    private bool IsAsUsual(TrainPath path) =>
        !path.Route.IsOnPlan
        && path.Steps.Length == usual.Steps.Length
        && path.Holds.Length == usual.Holds.Length
        && path.Profile.Fingerprint == usual.Profile.Fingerprint;

    private PathTimes OnAnother(TrainPath path)
    {
        if (IsAsUsual(path))
        {
            return onUsual;
        }

        ConditionalWeakTable<TrainPath, PathTimes> known = onOthers ??= [];
        if (!known.TryGetValue(path, out PathTimes? times))
        {
            times = PathTimer.OnTime(path, itinerary, working, timestep);
            known.TryAdd(path, times);
        }

        return times;
    }

    /// <summary>The patterns that the trains of a day have shown so far. Only one thread may use it.</summary>
    internal sealed class Catalogue(Clock clock)
    {
        private readonly Dictionary<Key, OnTimePattern> patterns = [];

        public OnTimePattern Of(Itinerary itinerary, TrainPath usual, WorkingTimes working)
        {
            var key = new Key(usual, TimesFromDeparture(itinerary, working));
            if (!patterns.TryGetValue(key, out OnTimePattern? pattern))
            {
                pattern = new OnTimePattern(itinerary, usual, working, clock);
                patterns.Add(key, pattern);
            }

            return pattern;
        }

        /// <summary>All that <see cref="PathTimer"/> reads of a train besides its path.</summary>
        private NodeTimes[] TimesFromDeparture(Itinerary itinerary, WorkingTimes working)
        {
            Tick departure = DepartureOf(itinerary, clock);
            var times = new NodeTimes[itinerary.Route.Legs + 1];
            for (int node = 0; node < times.Length; node++)
            {
                times[node] = new NodeTimes(
                    working.At(node) - departure.Number ?? double.NaN,
                    Math.Max(0, clock.TickAt(itinerary.LeavesAt(node, SimTime.Zero)) - departure),
                    clock.TicksIn(itinerary.DwellAt(node)),
                    itinerary.StandsAt(node),
                    itinerary.PassesAt(node)
                );
            }

            return times;
        }
    }

    /// <summary>In ticks.</summary>
    /// <param name="Arrives">Not a number for as soon as the train can.</param>
    private readonly record struct NodeTimes(double Arrives, long Leaves, long Dwell, bool Stands, bool Passes);

    private sealed record Key(TrainPath Usual, NodeTimes[] Times)
    {
        public bool Equals(Key? other) => Usual == other?.Usual && Times.AsSpan().SequenceEqual(other.Times);

        public override int GetHashCode()
        {
            var hash = new HashCode();
            hash.Add(Usual);
            foreach (NodeTimes node in Times)
            {
                hash.Add(node.Arrives);
            }

            return hash.ToHashCode();
        }
    }
}
