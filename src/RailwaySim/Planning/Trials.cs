using System.Runtime.InteropServices;
using RailwaySim.Planning.Forecasting;
using RailwaySim.Units;

namespace RailwaySim.Planning;

/// <summary>A train's arrival has moved.</summary>
internal readonly record struct ArrivalShift(int Train, SimTime By);

/// <summary>
/// Tries changes to a plan. A change is followed through the whole forecast, which proves that it leaves no cycle and gives its
/// cost. It is kept only with that proof. A change may try further changes within itself.
/// </summary>
internal sealed class Trials(Forecast forecast)
{
    private readonly Plan plan = forecast.Plan;
    private readonly Dictionary<int, SimTime> shifts = [];
    private int firstShift;

    /// <param name="change">Returns false if it cannot be made.</param>
    /// <param name="isWanted">Is given what the change adds to the cost, while the change is still in place.</param>
    /// <returns>Whether the change was kept.</returns>
    public bool Try(Func<bool> change, Func<double, bool> isWanted, long mostWork)
    {
        Plan.Savepoint start = plan.BeginTrial();
        double costBefore = forecast.AddedCost;
        int waitsBefore = forecast.NewWaits.Count;
        int shiftsBefore = forecast.ArrivalShifts.Count;
        long outerLimit = forecast.Budget.Limit(mostWork);
        forecast.AddedCost = 0;

        bool isSound = change() && forecast.Update();
        forecast.Budget.Restore(outerLimit);
        firstShift = shiftsBefore;
        bool isKept = isSound && isWanted(forecast.AddedCost);
        if (isKept)
        {
            plan.Keep();
            forecast.AddedCost += costBefore;
        }
        else
        {
            plan.Undo(start);
            forecast.AbandonUpdate();
            forecast.AddedCost = costBefore;
            Truncate(forecast.NewWaits, waitsBefore);
        }

        if (!isKept || !plan.IsInTrial)
        {
            Truncate(forecast.ArrivalShifts, shiftsBefore);
        }

        return isKept;
    }

    /// <summary>The trains that the change being judged makes later by at least so much.</summary>
    public List<int> PutBack(SimTime by)
    {
        shifts.Clear();
        foreach (ArrivalShift shift in CollectionsMarshal.AsSpan(forecast.ArrivalShifts)[firstShift..])
        {
            shifts[shift.Train] = new SimTime(shifts.GetValueOrDefault(shift.Train).Microseconds + shift.By.Microseconds);
        }

        // LINQ over these value types is not precompiled, and a short run would wait for the JIT.
        List<int> putBack = [];
        foreach (KeyValuePair<int, SimTime> shift in shifts)
        {
            if (shift.Value >= by)
            {
                putBack.Add(shift.Key);
            }
        }

        return putBack;
    }

    private static void Truncate<T>(List<T> list, int count)
    {
        if (list.Count > count)
        {
            list.RemoveRange(count, list.Count - count);
        }
    }
}
