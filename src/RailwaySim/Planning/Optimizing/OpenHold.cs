using RailwaySim.Paths;
using RailwaySim.Units;

namespace RailwaySim.Planning.Optimizing;

/// <summary>
/// A hold that a train has at the start of a step. It names no path, so the same hold compares equal whichever way the train has
/// come, and can be carried on over any option.
/// </summary>
/// <param name="ToGo">From the start of the step to where the hold is freed.</param>
/// <param name="Age">How many steps before that one it was taken, up to <see cref="OldestAge"/>.</param>
internal sealed record OpenHold(Occupation Occupation, HoldKind Kind, Length ToGo, int Age)
{
    /// <summary>Of a hold's age, <see cref="TrainPath.IsFreedBy"/> asks only whether it is 0, 1 or more.</summary>
    private const int OldestAge = 2;

    /// <summary>A hold of a path, as it is at the start of one of that path's steps.</summary>
    public static OpenHold Of(Occupation occupation, in Hold hold, TrainPath path, int step) =>
        new(occupation, hold.Kind, hold.FreedAt - path.StartOf(step), Math.Min(OldestAge, step - hold.Step));

    public bool IsFreedBy(TrainPath path, int step) => step == path.LastStep || path.IsFreedBy(On(path, step), step);

    /// <summary>The hold as it is at the start of the step after this one.</summary>
    public OpenHold CarriedOver(TrainPath path, int step) => Of(Occupation, On(path, step), path, step + 1);

    private Hold On(TrainPath path, int step) =>
        new()
        {
            FreedAt = path.StartOf(step) + ToGo,
            Step = step - Age,
            Kind = Kind,
        };
}
