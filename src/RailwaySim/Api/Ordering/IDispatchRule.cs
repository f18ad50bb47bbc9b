namespace RailwaySim.Api;

/// <summary>A rule of your own for who goes first. Give it to <see cref="TrainOrder.By"/>.</summary>
/// <remarks>
/// <para>
/// The signaller keeps a plan with an order of trains for each piece of track. It asks the rule when a train wants track that
/// another is to have first, and when a train is about to take track for which another would have to wait. It asks only if it has
/// proved that the two can swap without a deadlock. Its answer stands until one of the two is given more track, or the run is
/// disturbed. So any rule is safe, and the worst can only cause delay.
/// </para>
/// <para>
/// If the rule throws in a <see cref="Simulation"/>, the order is kept, the tick is finished, and the exception comes out of the
/// method that was running it. The simulation is sound and can go on. In a <see cref="Study"/>, the exception ends the study.
/// </para>
/// <para>A study calls one rule from all its threads. Its results repeat only if the answer depends on the contest alone.</para>
/// </remarks>
public interface IDispatchRule
{
    /// <summary>Whether <see cref="Contest.Second"/> is to go before <see cref="Contest.First"/>.</summary>
    bool ShouldSwap(Contest contest);
}
