using RailwaySim.Logs;
using RailwaySim.Motion;
using RailwaySim.Paths;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Viewer.Traffic;

/// <summary>
/// When a train would arrive if, from some tick on, nothing held it up. That tells the delay that it has at that tick. Unlike a
/// forecast it costs no run, so it can be had for hundreds of trains at any moment of the day.
/// </summary>
internal static class EarliestArrival
{
    public static SimTime Of(TrainLog log, Clock clock, Tick tick)
    {
        TrainPath path = log.Train.Authority.Path;
        Tenure? latest = LatestGrantOfTrack(log, tick);
        int granted = latest is { Claim: var claim } ? StepOf(claim, path) : 0;
        int awaited = latest is null ? 0 : NextStepThatTakesTrack(path, granted);
        SimTime now = clock.TimeAt(Tick.Min(tick, log.End));
        Itinerary itinerary = log.Train.Itinerary;
        SimTime time = latest is { From: var from } ? clock.TimeAt(from) : itinerary.LeavesAt(0, itinerary.Service.Departure);
        for (int index = granted; index < path.Steps.Length; index++)
        {
            Step step = path.Steps[index];
            time = (index == awaited ? SimTime.Max(time, now) : time) + step.Duration;
            time = step.Stands ? itinerary.LeavesAt(step.Node, time) : time;
        }

        return SimTime.Max(time, now);
    }

    private static Tenure? LatestGrantOfTrack(TrainLog log, Tick tick)
    {
        for (int index = log.Tenures.Count - 1; index >= 0; index--)
        {
            if (log.Tenures[index] is { Claim.Kind: ClaimKind.Block or ClaimKind.Section } tenure && tenure.From <= tick)
            {
                return tenure;
            }
        }

        return null;
    }

    private static int StepOf(Claim claim, TrainPath path) =>
        claim.Kind == ClaimKind.Section
            ? path.Holds[claim.Index].Step
            : Math.Max(
                0,
                Array.FindIndex(path.Steps, step => step.Leg >= claim.Index && step.End.Nanometres >= claim.EndOn(path.Route))
            );

    private static int NextStepThatTakesTrack(TrainPath path, int step) =>
        path.Holds
            .Skip(path.HoldsBefore(step + 1))
            .Where(hold => hold.Kind is HoldKind.Block or HoldKind.Section)
            .Select(hold => hold.Step)
            .FirstOrDefault(path.Steps.Length);
}
