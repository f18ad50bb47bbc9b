using RailwaySim.Collections;

namespace RailwaySim.Solving.Insertion;

/// <summary>
/// What one search for a run takes things to be worth. The prices are drawn anew for each search, so that planning a window
/// again gives another sensible run and not always the same one. Only the true cost decides whether a run is kept.
/// The constants are the best of two or three values each, as tried on the wab and nor5 problems of DISPLIB.
/// </summary>
internal readonly struct SearchPrices
{
    // A unit of delay is priced even where it costs its train nothing, because it tends to be passed on to other trains.
    // The price lies between these multiples of the mean coefficient. A third of them gave results 2 to 3 % worse.
    private const double LeastDelayPrice = 0.5;
    private const double MostDelayPrice = 4;

    // In this share of searches that price is cut to almost nothing. Otherwise a long push of a train with time to spare
    // would never be preferred to a short wait that costs something. The two numbers are first guesses that did no harm.
    private const double ShareWithCheapDelay = 0.2;
    private const double CheapDelay = 0.02;

    // In this share of searches, each train's delay weighs up to so many times more or less than it really does.
    private const double ShareWithWeights = 0.7;
    private const double MostWeight = 5;

    // This toll is far below any real cost. It lets chance choose among tracks that are equally good.
    private const double LeastToll = 1e-7;

    private readonly ulong seed;
    private readonly bool hasWeights;
    private readonly double mostToll;

    /// <param name="mostToll">Each operation gets a random price up to this, which makes a train try slower tracks.</param>
    public SearchPrices(FineProblem problem, ref Chance chance, double mostToll)
    {
        seed = chance.Next();
        hasWeights = chance.NextDouble() < ShareWithWeights;
        this.mostToll = mostToll + LeastToll;
        OfDelay = problem.MeanCoefficient * PortableMath.Between(LeastDelayPrice, MostDelayPrice, chance.NextDouble());
        if (chance.NextDouble() < ShareWithCheapDelay)
        {
            OfDelay *= CheapDelay;
        }
    }

    /// <summary>The price of delaying a train by one unit of time, on top of what that costs.</summary>
    public double OfDelay { get; }

    /// <summary>Whether the train must fit in without pushing any other by more than that one can make up.</summary>
    public bool ForbidsCostlyPushes { get; init; }

    public double TollOf(int operation) => mostToll * DrawFor(operation);

    public double WeightOf(int train)
    {
        if (!hasWeights)
        {
            return 1;
        }

        // The square keeps most weights near 1.
        double draw = (2 * DrawFor(-1 - train)) - 1;
        double factor = 1 + ((MostWeight - 1) * draw * draw);
        return draw > 0 ? factor : 1 / factor;
    }

    private double DrawFor(int key) => new Chance(seed + (ulong)key).NextDouble();
}
