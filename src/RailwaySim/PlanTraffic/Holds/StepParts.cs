using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.PlanTraffic.Edges;
using RailwaySim.PlanTraffic.Ways;
using RailwaySim.Units;

namespace RailwaySim.PlanTraffic.Holds;

/// <summary>Makes the holds and segments of one step of a train, and adds them to a path.</summary>
internal sealed class StepParts(SignalledPlan plan, LineLimits limits, Length train, PathBuilder path)
{
    /// <summary>A portion that is called on runs along the platform on sight.</summary>
    private static readonly Speed CallOnLimit = Speed.FromKilometresPerHour(25);

    private readonly BlockHolds holds = new(plan, train);

    // Where the train frees each resource that it has taken since it last reversed. Only with overlaps is this needed.
    private readonly Dictionary<ResourceId, Position>? lastFreed = plan.Signalling.Overlap == default ? null : [];

    // The gradient under a train that has started or reversed, until the first segment that it runs over has been added.
    private Gradient? behind;

    /// <param name="before">The step before it on the path; null for the first.</param>
    public void Add(WayStep step, WayStep? before, ZoneId zone)
    {
        // What is added to a position on the road to give one on the path.
        Length shift = path.End - step.From;
        bool turnsBack = step.IsFirst && step.Road.Route is null && before is not null;
        if (turnsBack)
        {
            lastFreed?.Clear();
        }

        if (step.Block is { } block)
        {
            foreach (Hold hold in holds.Of(step.Move, block))
            {
                Add(hold with { FreedAt = hold.FreedAt + shift });
            }
        }

        if (before is null || turnsBack)
        {
            AddSegmentsUnderTrain(step, shift, turnsBack);
            behind = WayGradients.UnderTrain(step.Road, train);
        }

        float seconds = AddSegments(step, shift);
        StepTraits traits =
            (step.Visit is null ? StepTraits.None : StepTraits.EndsAtNode)
            | (step.Stands ? StepTraits.Stands : StepTraits.None)
            | (step.EndsAtSignal ? StepTraits.None : StepTraits.EndsWithinBlock)
            | (turnsBack ? StepTraits.TurnsBack : StepTraits.None)
            | (before?.Node == step.Node ? StepTraits.ContinuesLine : StepTraits.None);
        path.Add(
            new Step
            {
                End = step.To + shift,
                Node = step.Node,
                Zone = zone,
                Traits = traits,
                SecondsAtLimit = seconds,
            }
        );
    }

    private static Gradient Worse(Gradient one, Gradient? other) =>
        other is { } beyond && beyond.Slope < one.Slope ? beyond : one;

    /// <summary>
    /// The next train in a queue waits only for the hold just before it. So a train that takes a resource again, for an overlap,
    /// must not free that hold before the earlier one.
    /// </summary>
    private void Add(Hold hold)
    {
        if (lastFreed is not null)
        {
            hold.FreedAt = Position.Max(hold.FreedAt, lastFreed.GetValueOrDefault(hold.Resource));
            lastFreed[hold.Resource] = hold.FreedAt;
        }

        path.Add(hold);
    }

    /// <summary>
    /// At the origin they lie before the start of the path. After a reversal that place is taken, so they have no length, and
    /// each limit holds until the train has run its own length.
    /// </summary>
    private void AddSegmentsUnderTrain(WayStep step, Length shift, bool turnsBack)
    {
        Road road = step.Road;
        for (int index = BlockHolds.FirstEdgeHeld(road, train); index <= road.HeadEdge; index++)
        {
            TrackEdge edge = road.Edges[index];
            Position start = turnsBack ? path.End : road.StartOf(index) + shift;
            path.Add(new Segment(start, limits.Of(edge), edge.Gradient, edge.Gradient, PlanZones.Of(edge)));
        }
    }

    /// <returns>The seconds that the step takes at its limits.</returns>
    private float AddSegments(WayStep step, Length shift)
    {
        Road road = step.Road;
        (int first, int count) = step.Edges.GetOffsetAndLength(road.Edges.Length);
        var braking = new Gradient[count];
        Gradient? worst = step.WorstGradientBeyond;
        for (int index = count - 1; index >= 0; index--)
        {
            worst = step.LengthOn(first + index).Nanometres > 0 ? Worse(road.Edges[first + index].Gradient, worst) : worst;
            braking[index] = worst ?? default;
        }

        double seconds = 0;
        for (int index = 0; index < count; index++)
        {
            TrackEdge edge = road.Edges[first + index];
            Length length = step.LengthOn(first + index);
            if (length.Nanometres > 0 || (edge.Piece.IsPoint && edge.Limit != Speed.Unlimited))
            {
                Position start = step.EndOn(first + index) - length + shift;
                bool isOnSight = step.IsCalledOn && edge.BesidePlatformOf == step.Visit!.Mark.Station;
                Speed limit = isOnSight ? Speed.Min(limits.Of(edge), CallOnLimit) : limits.Of(edge);
                path.Add(new Segment(start, limit, edge.Gradient, braking[index], PlanZones.Of(edge)) { Behind = behind });
                behind = null;
                seconds += limit.SecondsFor(length);
            }
        }

        return (float)seconds;
    }
}
