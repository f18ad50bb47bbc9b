using System.Globalization;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Motion.Forces;

/// <summary>What must hold for a train to be driven over its route at all, wherever it is stopped on the way.</summary>
internal static class Fitness
{
    /// <summary>Why the train cannot run its route, or null if it can.</summary>
    public static string? Fault(Itinerary itinerary)
    {
        string train = $"Train '{itinerary.Service.Name}'";
        if (IDynamics.Of(itinerary.Service.Consist).UnderPower(default, default, 0).MetresPerSecondSquared <= 0)
        {
            return $"{train} cannot overcome its friction: it needs more traction, or less mass or friction";
        }

        // The rails of a track plan are only its overview, and the router has checked the track itself.
        Route route = itinerary.Route;
        if (route.IsOnPlan)
        {
            return null;
        }

        bool isLevel = Array.TrueForAll(route.Rails, rail => rail.Gradient.Slope == 0);
        if (!isLevel && FaultOfGradients(itinerary.Service, route) is { } fault)
        {
            return fault;
        }

        return NodeWhereItMeetsItsTail(route, itinerary.Service.Consist.Length) is { } node
            ? $"{train} is longer than its loop from '{node}' back to '{node}', and would run into its own tail"
            : null;
    }

    /// <summary>
    /// Why a train cannot start or be held somewhere on a profile, by the mean gradient under it; or null if it can.
    /// </summary>
    /// <param name="placeOf">Puts the place of a segment into words.</param>
    public static string? FaultOn(Service train, SpeedProfile profile, Func<int, string> placeOf)
    {
        foreach ((int segment, Gradient lowest, Gradient highest) in new MeanGradient(profile, train.Consist.Length).Ranges())
        {
            Gradient own = profile[segment].Gradient;
            string Describe(Gradient felt) =>
                string.Create(
                    CultureInfo.InvariantCulture,
                    $"the {(felt == own ? "" : "mean ")}gradient of {felt.Permille:0.##} ‰ {placeOf(segment)}"
                );

            Gradient steepest = -lowest.Slope > highest.Slope ? lowest : highest;
            if (!CanStartOn(train.Consist, highest))
            {
                return $"Train '{train.Name}' cannot start on {Describe(highest)}: it needs more traction";
            }

            if (!CanBeHeldOn(train.Consist, steepest))
            {
                return $"Train '{train.Name}' cannot be held on {Describe(steepest)}: it needs more brake force";
            }
        }

        return null;
    }

    public static bool CanRunOn(Consist consist, Gradient gradient) =>
        CanStartOn(consist, gradient) && CanBeHeldOn(consist, gradient);

    /// <summary>
    /// Whether whole-number rates at this timestep are more than 2 % off what the train's forces give on the level.
    /// </summary>
    public static bool IsTooWeakFor(Clock clock, Consist consist)
    {
        IDynamics dynamics = IDynamics.Of(consist);
        TickRate gain = clock.PerTick(dynamics.UnderPower(default, default, 0));
        TickRate braking = clock.PerTick(dynamics.Braking(default));
        return Math.Min(gain.Nanometres, braking.Nanometres) < 25;
    }

    private static bool CanStartOn(Consist consist, Gradient gradient) =>
        gradient.Slope <= 0 || IDynamics.Of(consist).UnderPower(default, gradient, 0).MetresPerSecondSquared > 0;

    /// <summary>On a climb the brakes must keep it from rolling back, just as on a descent from running away.</summary>
    private static bool CanBeHeldOn(Consist consist, Gradient gradient) =>
        gradient.Slope == 0 || IDynamics.Of(consist).Braking(new Gradient(-Math.Abs(gradient.Slope))).MetresPerSecondSquared > 0;

    private static string? FaultOfGradients(Service train, Route route)
    {
        IEnumerable<Segment> legs = Enumerable
            .Range(0, route.Legs)
            .Select(leg => new Segment
            {
                Start = new Position(route.Offsets[leg]),
                Gradient = route.GradientOf(leg),
                Behind = route.ReversesAt(leg) ? route.GradientOf(leg) : null,
            });
        var profile = new SpeedProfile([.. legs], Position.Start + route.Length);
        return FaultOn(train, profile, leg => $"from '{route.Nodes[leg]}' to '{route.Nodes[leg + 1]}'");
    }

    private static Node? NodeWhereItMeetsItsTail(Route route, Length length)
    {
        for (int node = 1; node <= route.Legs; node++)
        {
            // A train that reverses has turned its tail into its head.
            for (
                int earlier = node - 1;
                earlier >= 0 && route.Offsets[node] - route.Offsets[earlier] <= length.Nanometres;
                earlier--
            )
            {
                if (route.Nodes[earlier] == route.Nodes[node])
                {
                    return route.Nodes[node];
                }

                if (route.ReversesAt(earlier))
                {
                    break;
                }
            }
        }

        return null;
    }
}
