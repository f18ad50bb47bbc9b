using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Collections;

namespace RailwaySim.Calibration.Fitting;

/// <summary>
/// Fits primary delay to some days of a record, in rounds. Each round simulates to find the knock-on delay, and then moves the
/// parameters under it. So the parameters are left with only what the trains do not do to each other.
/// </summary>
/// <remarks>
/// The figures here and in <see cref="Misfit"/> were chosen by cross-validation on Irish Rail's record, whose result depends
/// little on any one of them.
/// </remarks>
internal static class Fit
{
    private const int StepsARound = 18;

    // A round simulates only a third of the trial days anew. If it did all, too much delay in one round would give too little in
    // the next.
    private const int Turns = 3;

    // A round's strides shrink from the first to the last. The last round only settles, so it takes shorter ones.
    private const double FirstStride = 0.12;
    private const double LastStride = 0.02;
    private const double FirstSettlingStride = 0.05;
    private const double LastSettlingStride = 0.01;

    // The days and rounds are cut down to about this work, counted in timing points.
    private const int PointsForDays = 30_000;
    private const int FewestDaysARound = 7;
    private const int MostDaysARound = 20;
    private const int PointsForRounds = 60_000;
    private const int FewestRounds = 6;
    private const int MostRounds = 12;

    /// <summary>How many days one fit simulates.</summary>
    public static int DaysSimulated(TimingPoints points) => RoundsFor(points) * DaysARound(points);

    public static DelayModel Run(DaySimulator simulator, RecordedDelays recorded, Chance chance)
    {
        var model = new DelayModel(simulator.Points, recorded);
        var days = new TrialDays(simulator, simulator.SpreadSeeds(chance, Turns * DaysARound(simulator.Points)));
        var descent = new Descent(simulator.Points, recorded, model, days);
        int rounds = RoundsFor(simulator.Points);
        for (int round = 0; round < rounds; round++)
        {
            RenewKnockOn(round, days, simulator, model);
            if (round == 1)
            {
                AdjustmentChoice.ChooseAll(model);
            }
            else if (round == rounds - 2)
            {
                AdjustmentChoice.KeepThoseThatMatter(model, recorded.Days.Count);
            }

            bool isLast = round == rounds - 1;
            descent.Run(StepsARound, isLast ? FirstSettlingStride : FirstStride, isLast ? LastSettlingStride : LastStride);
        }

        return model;
    }

    private static void RenewKnockOn(int round, TrialDays days, DaySimulator simulator, DelayModel model)
    {
        int[] renewed = [.. Enumerable.Range(0, days.Count).Where(day => day % Turns == round % Turns)];
        ulong[] seeds = Array.ConvertAll(renewed, day => days.Seeds[day]);
        foreach ((int day, SimulatedDay simulated) in renewed.Zip(simulator.Simulate(EventsText.Lines(model), seeds)))
        {
            days.TakeKnockOn(day, simulated);
        }

        // Until they have been simulated, the other days borrow their neighbour's knock-on delay, which is nearer than none.
        if (round == 0)
        {
            days.CopyKnockOn(Turns);
        }
    }

    /// <summary>A small railway has few draws a day, so it needs more days, and can afford them.</summary>
    private static int DaysARound(TimingPoints points) =>
        Math.Clamp(PointsForDays / points.Count, FewestDaysARound, MostDaysARound);

    private static int RoundsFor(TimingPoints points) => Math.Clamp(PointsForRounds / points.Count, FewestRounds, MostRounds);
}
