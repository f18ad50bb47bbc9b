using RailwaySim.Paths;
using RailwaySim.Planning;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Signalling;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Capacity.Blocking;

/// <summary>
/// Gives each train the way that a plan has for it, step by step and as soon as it asks, whoever else is there.
/// </summary>
internal sealed class AloneSignaller(SignallerContext context, Plan plan) : Signaller(context)
{
    public override TrainPath PathAhead(Authority train) => plan[train.TrainIndex].Path;

    public override OnTimeRun? OnTimeRunOf(Authority train) => plan[train.TrainIndex].OnTime;

    protected override Obstruction? Weigh(Authority train) => ClosureOf(PathAhead(train), train.Granted);

    protected override void Grant(Authority train)
    {
        TrainPath path = PathAhead(train);
        int step = train.Granted;
        train.Extend(path, step + 1);
        for (int hold = path.HoldsBefore(step); hold < path.HoldsBefore(step + 1); hold++)
        {
            Take(train, hold, ResourceId.None);
        }

        if (path.Steps[step].TurnsBack)
        {
            FreeBehindReversal(train);
        }
    }
}
