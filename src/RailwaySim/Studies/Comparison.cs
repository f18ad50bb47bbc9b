using RailwaySim.Collections;

namespace RailwaySim.Studies;

/// <summary>A measure of the base and of the variant, day by day. Pairing the days takes out the luck that they share.</summary>
internal sealed class Paired(string name, bool isShare = false)
{
    private Moments before;
    private Moments after;
    private Moments difference;

    public string Name { get; } = name;

    /// <summary>A share of the trains rather than seconds.</summary>
    public bool IsShare { get; } = isShare;

    public Moments Base => before;

    public Moments Variant => after;

    public Moments Difference => difference;

    public void Add(double ofBase, double ofVariant)
    {
        before.Add(ofBase);
        after.Add(ofVariant);
        difference.Add(ofVariant - ofBase);
    }
}

/// <summary>A variant against its base under the same disruptions. Trains are matched by name, and namesakes in order.</summary>
internal sealed class Comparison
{
    private readonly Outline outline;
    private readonly List<(int Base, int Variant)> matches = [];

    public Comparison(Outline outline)
    {
        this.outline = outline;
        ILookup<string, int> inVariant = Places(outline.Variant!);
        foreach (IGrouping<string, int> namesakes in Places(outline.Trains))
        {
            matches.AddRange(namesakes.Zip(inVariant[namesakes.Key]));
        }

        matches.Sort();
        Trains = matches.ConvertAll(match => new Paired(outline.Trains[match.Base].Name));
    }

    /// <summary>The fair measure: a faster railway also shortens the time that delay is measured against.</summary>
    public Paired TravelTime { get; } = new("Mean travel time");

    public Paired Lateness { get; } = new("Mean delay");

    /// <summary>The cost that an order tries to lower, as a mean. It has no days unless the outline has weights.</summary>
    public Paired WeightedLateness { get; } = new("Weighted delay");

    public Paired Waiting { get; } = new("Mean waiting");

    public Paired Punctuality { get; } = new("Within 3 minutes", isShare: true);

    public Paired Stalled { get; } = new("Stalled", isShare: true);

    /// <summary>The travel times of the trains that are in both.</summary>
    public List<Paired> Trains { get; }

    /// <summary>Those that have something to say.</summary>
    public IEnumerable<Paired> Measures =>
        new[] { TravelTime, Lateness, WeightedLateness, Waiting, Punctuality }
            .Where(measure => measure.Base.Count > 0)
            .Concat(Stalled.Base.Max + Stalled.Variant.Max > 0 ? [Stalled] : []);

    /// <summary>Only the trains that arrive in both count, so that losing a late train is no gain.</summary>
    public void Add(Day day)
    {
        Moments before = default;
        Moments after = default;
        Totals ofBase = new();
        Totals ofVariant = new();
        foreach (((int one, int other), Paired train) in matches.Zip(Trains))
        {
            TrainLine inBase = outline.Trains[one];
            TrainLine inVariant = outline.Variant![other];
            if ((day.Trains[one].Arrival, day.Variant[other].Arrival) is ({ } first, { } second))
            {
                train.Add((first - inBase.Departure).Seconds, (second - inVariant.Departure).Seconds);
                before.Add((first - inBase.Departure).Seconds);
                after.Add((second - inVariant.Departure).Seconds);
                ofBase.Add(in day.Trains[one], (first - inBase.Due).Seconds, 0);
                ofVariant.Add(in day.Variant[other], (second - inVariant.Due).Seconds, 0);
            }
        }

        Stalled.Add(
            day.Trains.Average(train => train.Arrival is null ? 1.0 : 0),
            day.Variant.Average(train => train.Arrival is null ? 1.0 : 0)
        );
        if (before.Count > 0)
        {
            TravelTime.Add(before.Mean, after.Mean);
            Lateness.Add(ofBase.Lateness, ofVariant.Lateness);
            Waiting.Add(ofBase.Waited, ofVariant.Waited);
            Punctuality.Add(ofBase.Within3Minutes, ofVariant.Within3Minutes);
            AddWeighted(day);
        }
    }

    private void AddWeighted(Day day)
    {
        if (outline.Weights is not { } weights)
        {
            return;
        }

        double allWeights = 0;
        double ofBase = 0;
        double ofVariant = 0;
        foreach ((int one, int other) in matches)
        {
            if ((day.Trains[one].Arrival, day.Variant[other].Arrival) is ({ } first, { } second))
            {
                allWeights += weights[one];
                ofBase += weights[one] * Math.Max(0, (first - outline.Trains[one].Due).Seconds);
                ofVariant += weights[one] * Math.Max(0, (second - outline.Variant![other].Due).Seconds);
            }
        }

        WeightedLateness.Add(ofBase / allWeights, ofVariant / allWeights);
    }

    private static ILookup<string, int> Places(List<TrainLine> trains) =>
        trains.Index().ToLookup(train => train.Item.Name, train => train.Index);
}
