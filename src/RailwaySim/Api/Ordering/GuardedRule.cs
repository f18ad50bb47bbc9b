using System.Runtime.ExceptionServices;
using RailwaySim.Signalling.Rules;

namespace RailwaySim.Api;

/// <summary>Holds back what a caller's rule throws until the tick is over, so that the run is left sound.</summary>
internal sealed class GuardedRule(Predicate<SafeSwap> rule)
{
    private ExceptionDispatchInfo? failure;

    public bool IsWanted(SafeSwap swap)
    {
        try
        {
            return failure is null && rule(swap);
        }
        catch (Exception fault)
        {
            failure = ExceptionDispatchInfo.Capture(fault);
            return false;
        }
    }

    public void ThrowIfFailed()
    {
        ExceptionDispatchInfo? caught = failure;
        failure = null;
        caught?.Throw();
    }
}
