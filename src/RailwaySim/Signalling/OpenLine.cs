using RailwaySim.Paths;
using RailwaySim.Signalling.Explaining;

namespace RailwaySim.Signalling;

/// <summary>
/// Grants every line that is not closed, from node to node, and reserves nothing: each train runs as if it were alone.
/// </summary>
internal sealed class OpenLine(SignallerContext context) : Signaller(context)
{
    protected override Obstruction? Weigh(Authority train) => ClosureOf(train.Path, train.Granted);

    protected override void Grant(Authority train)
    {
        Step[] steps = train.Path.Steps;
        int step = train.Granted;

        // Lineside signals may slow a train, so it must meet each of them.
        bool skipsBlocks = !train.Path.Signalling.IsLineside;
        while (skipsBlocks && !steps[step].EndsAtNode && steps[step + 1].Zone == steps[step].Zone)
        {
            step++;
        }

        train.Extend(train.Path, step + 1);
    }
}
