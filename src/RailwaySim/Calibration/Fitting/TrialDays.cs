using RailwaySim.Disruptions;

namespace RailwaySim.Calibration.Fitting;

/// <summary>
/// The days on which parameters are tried. Each keeps its chance, and the knock-on delay of its latest simulation. A train's
/// delays then follow from the parameters by a sum, which is some hundred times quicker than a simulation and has a gradient.
/// With the parameters that were simulated, the sum gives the delays of the simulation.
/// </summary>
internal sealed class TrialDays
{
    // For each point, a value for each day.
    private readonly float[] rarities;
    private readonly float[] incidentRarities;
    private readonly float[] knockOn;

    public TrialDays(DaySimulator simulator, ulong[] seeds)
    {
        TimingPoints points = simulator.Points;
        Seeds = seeds;
        rarities = new float[points.Count * Count];
        incidentRarities = new float[rarities.Length];
        knockOn = new float[rarities.Length];
        Badness = new double[Count];
        Parallel.For(0, Count, day =>
        {
            TrainDraws draws = simulator.DrawsOf(seeds[day]);
            for (int index = 0; index < points.Count; index++)
            {
                float RarityOf(Varied varied) =>
                    (float)DelayDistribution.Rarity(draws.ChanceOf(varied, points[index].Train, points.DrawnAt(index)));

                rarities[(index * Count) + day] = points[index].Drawn is { } drawn ? RarityOf(drawn) : 0;
                incidentRarities[(index * Count) + day] = RarityOf(Varied.Incident);
            }

            Badness[day] = draws.Badness;
        });
    }

    public ulong[] Seeds { get; }

    public int Count => Seeds.Length;

    public double[] Badness { get; }

    public ReadOnlySpan<float> RaritiesAt(int point, Varied varied) =>
        (varied == Varied.Incident ? incidentRarities : rarities).AsSpan(point * Count, Count);

    public ReadOnlySpan<float> KnockOnAt(int point) => knockOn.AsSpan(point * Count, Count);

    /// <summary>Gives each run of so many days the knock-on delay of its first.</summary>
    public void CopyKnockOn(int days)
    {
        for (int index = 0; index < knockOn.Length; index++)
        {
            knockOn[index] = knockOn[index - (index % Count % days)];
        }
    }

    public void TakeKnockOn(int day, SimulatedDay simulated)
    {
        for (int point = 0; point < simulated.KnockOn.Length; point++)
        {
            knockOn[(point * Count) + day] = simulated.KnockOn[point];
        }
    }
}
