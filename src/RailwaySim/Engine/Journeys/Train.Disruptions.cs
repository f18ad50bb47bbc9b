using RailwaySim.Disruptions;
using RailwaySim.Motion;
using RailwaySim.Signalling;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Engine.Journeys;

// How disruptions reach a train, and the note of those that have struck it.
internal sealed partial class Train
{
    /// <summary>Has the driver look again if conditions have changed in a zone under the train or granted to it.</summary>
    public void Notice(Predicate<ZoneId> hasChanged)
    {
        if (IsUnhindered && !unhindered.Crosses(hasChanged))
        {
            return;
        }

        TakeUpDriving();
        if (pacer?.Chosen is not null && pacer.DependsOn(hasChanged, ExpectedPath, Head))
        {
            pacer.Chosen = null;
            DecideAgain();
        }

        SpeedProfile profile = Authority.Path.Profile;
        Position tail = Head - Itinerary.Service.Consist.Length;
        for (
            int segment = profile.CountBefore(Authority.End) - 1;
            segment >= 0 && profile.StartOf(segment + 1) >= tail;
            segment--
        )
        {
            if (hasChanged(profile[segment].Zone))
            {
                bool hasDrawnOff = segment < Driver.State.DrawnUpAt && Driver.State.Overhang == default;
                if (!hasDrawnOff)
                {
                    StrikeFrom(profile[segment].Zone, closures: false);
                }

                Driver.Follow(profile);
                DecideAgain();
            }
        }
    }

    /// <summary>A train that is still braking for a node can stop for a signal that has just failed there.</summary>
    public void Notice(SignalFailure failure)
    {
        if (Authority.IsAsking && IsComingToNode && Route.Nodes[Authority.NodeAhead] == failure.Node)
        {
            haltAt = Authority.NodeAhead;
            Authority.IsAsking = false;
            EndWait();
        }
    }

    private bool IsHaltedByEvent()
    {
        bool halts = IsComingToNode && CausesAt(Authority.NodeAhead).Count > 0;
        haltAt = halts ? Authority.NodeAhead : haltAt;
        return halts;
    }

    /// <summary>Never if no weather is to blame, because the train is then too weak for the gradient.</summary>
    private SimTime EndOfBadWeather()
    {
        SimTime? end = null;
        foreach (RailDisruption disruption in DisruptionsAtHead)
        {
            end = disruption.ExtraFriction > 0 ? SimTime.Max(end ?? SimTime.Zero, disruption.End) : end;
        }

        return end ?? SimTime.Never;
    }

    private List<Cause> CausesAt(int node)
    {
        List<Cause> causes = railway.Causes;
        causes.Clear();
        railway.Draws.AddStriking(Index, node, causes);
        if (!railway.Active.AreAnyAtNodes)
        {
            return causes;
        }

        foreach (NodeDisruption disruption in railway.Active.At(Route.Nodes[node]))
        {
            if (disruption is SignalFailure || Itinerary.CallsAt(node))
            {
                causes.Add(disruption);
            }
        }

        return causes;
    }

    /// <summary>Notes the speed restrictions, or the closures, in force in a zone.</summary>
    private void StrikeFrom(ZoneId zone, bool closures)
    {
        foreach (RailDisruption disruption in railway.Active.In(zone))
        {
            if (disruption.Closes == closures)
            {
                Strike(disruption);
            }
        }
    }

    /// <summary>
    /// Whether it now runs on the tracks that a closure leaves open, or has left a booked route that is closed.
    /// </summary>
    private bool GoesRound(TrackMaintenance closure) =>
        (closure.ClosesOneTrack && closure.Rails.Contains(Route.Rails[Authority.NodeAhead - 1]))
        || Itinerary.Booked?.Route.Rails.Except(Route.Rails).Intersect(closure.Rails).Any() == true;

    private void Strike(Cause cause)
    {
        // A hazard can hold a train again on a second visit; a disruption counts once, however many rails it covers.
        if (OwnTally.Add(cause) || cause is not RailDisruption)
        {
            foreach (Observer observer in railway.Observers)
            {
                observer.Struck(this, cause);
            }
        }
    }
}
