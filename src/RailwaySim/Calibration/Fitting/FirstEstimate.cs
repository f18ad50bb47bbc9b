using RailwaySim.Calibration.Fitting.PrimaryDelays;
using RailwaySim.Disruptions;

namespace RailwaySim.Calibration.Fitting;

/// <summary>Where a fit starts: with a part of what trains lose in the record, beyond what they must lose.</summary>
internal static class FirstEstimate
{
    // The rest is left for knock-on delay and incidents. A start that is too high would overload the first simulated days.
    private const double PrimaryShare = 0.6;

    // A greater loss is an incident.
    private const double MostEverydayLoss = 300;

    /// <param name="own">The timing points of the group's trains.</param>
    public static DelaySource[] For(TrainGroup group, List<int> own, TimingPoints points, RecordedDelays recorded)
    {
        double Estimate(Varied varied, double ifUnknown)
        {
            double lost = 0;
            double units = 0;
            foreach (int index in own.Where(index => points[index].Drawn == varied))
            {
                foreach (float[] day in recorded.Days.Select(day => day.Delays))
                {
                    double loss = day[index] - points[index].DelayAfter(varied == Varied.Departure ? 0 : day[index - 1], 0);
                    if (!double.IsNaN(loss))
                    {
                        lost += Math.Clamp(loss, 0, MostEverydayLoss);
                        units += varied == Varied.Running ? points[index].Fastest : 1;
                    }
                }
            }

            return units == 0 ? ifUnknown : PrimaryShare * lost / units;
        }

        DelaySource Everyday(Varied varied, double ifUnknown, double least, double most) =>
            new(
                group,
                varied,
                new Parameter(Estimate(varied, ifUnknown), least, most),
                Share: new Parameter(0.9, least: 0.05, most: 1),
                Tail: new Parameter(0.8, least: 0.15, most: 2)
            );

        return
        [
            Everyday(Varied.Departure, ifUnknown: 30, least: 0.2, most: 3600),
            Everyday(Varied.Dwell, ifUnknown: 10, least: 0.2, most: 3600),
            Everyday(Varied.Running, ifUnknown: 0.02, least: 0.001, most: 0.45),
            new DelaySource(
                group,
                Varied.Incident,
                Mean: new Parameter(1, least: 0.02, most: 60),
                Share: new Parameter(0.003, least: 0.00005, most: 0.03),
                Tail: new Parameter(1, least: 1, most: 1)
            ),
        ];
    }
}
