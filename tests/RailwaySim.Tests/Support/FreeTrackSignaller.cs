using RailwaySim.Engine;
using RailwaySim.Paths;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;
using RailwaySim.Units;

namespace RailwaySim.Tests.Support;

/// <summary>
/// Keeps no plan, and grants each train its usual way wherever that is free. It keeps trains apart, but can lock them up.
/// </summary>
internal class FreeTrackSignaller(SignallerContext context) : Signaller(context)
{
    public static Strategies Strategies => With(context => new FreeTrackSignaller(context));

    public static Strategies With(Func<SignallerContext, Signaller> signaller) =>
        Strategies.Traffic with
        {
            Signaller = signaller,
        };

    protected override Obstruction? Weigh(Authority train)
    {
        bool isFree = train.Path.HoldsOf(train.Granted).ToArray().All(hold => FreeUnitOf(train, hold) is not null);
        Place place = Place.Of(train.Route.Rails[train.Path.Steps[train.Granted].Leg]);
        return ClosureOf(train.Path, train.Granted)
            ?? (isFree && MayGo(train) ? null : new Obstruction(WaitReason.TrainAhead, place, null));
    }

    protected override void Grant(Authority train)
    {
        int step = train.Granted;
        train.Extend(train.Path, step + 1);
        for (int hold = train.Path.HoldsBefore(step); hold < train.Path.HoldsBefore(step + 1); hold++)
        {
            Take(train, hold, FreeUnitOf(train, train.Path.Holds[hold]).Value);
        }

        if (train.Path.Steps[step].TurnsBack)
        {
            FreeBehindReversal(train);
        }

        MakeAllDue();
    }

    protected override void Freed(Authority train, HeldResource resource) => MakeAllDue();

    /// <summary>Is asked only about a step that is free.</summary>
    protected virtual bool MayGo(Authority train) => true;

    private ResourceId? FreeUnitOf(Authority train, Hold hold) =>
        !hold.Resource.Exists
            ? hold.Resource
            : Enumerable
                .Range(0, hold.Units)
                .Select(unit => (ResourceId?)hold.Resource.Unit(unit))
                .FirstOrDefault(resource => Occupancy.IsFreeFor(train.TrainIndex, resource.Value));
}

/// <summary>A faulty signaller, which takes a train to be no longer than its head.</summary>
internal sealed class EarlyRelease(SignallerContext context) : FreeTrackSignaller(context)
{
    public override void Release(Authority train, Position head) => base.Release(train, head + train.Path.Consist.Length);
}
