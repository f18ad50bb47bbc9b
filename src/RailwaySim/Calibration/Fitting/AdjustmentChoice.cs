using RailwaySim.Calibration.Fitting.PrimaryDelays;

namespace RailwaySim.Calibration.Fitting;

/// <summary>
/// Chooses the places and hours that get a figure of their own. All are fitted at first, and those that turn out to matter are
/// kept. That forecasts better than adding them one by one, because a journey's draws can stand in for each other.
/// </summary>
internal static class AdjustmentChoice
{
    // With fewer, a figure would be that of single trains.
    private const int FewestTrains = 3;

    // A smaller difference is below what a record can tell.
    private const double LeastSeconds = 10;
    private const double LeastChangeOfHours = 0.05;
    private const double LeastStandardErrors = 2;

    // Each of these takes a line of the file. Stations need no limit, because those with the same figure share a line.
    private const int MostStretches = 40;
    private const int MostHours = 10;

    public static void ChooseAll(DelayModel model)
    {
        foreach (IGrouping<DelaySource?, Adjustment> ofSource in model.Adjustments.GroupBy(adjustment => adjustment.Source))
        {
            // The figure of a source's only place would be the source's own.
            bool hasSeveral = ofSource.Skip(1).Any();
            foreach (Adjustment adjustment in ofSource.Where(each => each is not { Station: null, Stretch: null, Hours: null }))
            {
                adjustment.IsChosen = hasSeveral && adjustment.Trains.Count >= FewestTrains;
            }
        }
    }

    public static void KeepThoseThatMatter(DelayModel model, int recordedDays)
    {
        // Draws spread about as widely as they are large, so this is how far the luck of the record moves a factor.
        double StandardError(Adjustment adjustment) => 1 / Math.Sqrt(adjustment.Trains.Count * recordedDays);

        Centre(model);
        List<Adjustment> notable =
        [
            .. model
                .Adjustments.Where(adjustment => Math.Abs(adjustment.SecondsAdded) >= LeastSeconds)
                .Where(adjustment =>
                    Math.Abs(Math.Log(adjustment.Factor.Value)) >= LeastStandardErrors * StandardError(adjustment)
                )
                .OrderByDescending(adjustment => Math.Abs(adjustment.SecondsAdded) * Math.Sqrt(adjustment.Trains.Count)),
        ];
        IEnumerable<Adjustment> hours = notable.Where(each =>
            each.Hours is not null && Math.Abs(each.Factor.Value - 1) >= LeastChangeOfHours
        );
        HashSet<Adjustment> kept =
        [
            .. notable.Where(adjustment => adjustment.Station is not null),
            .. notable.Where(adjustment => adjustment.Stretch is not null).Take(MostStretches),
            .. hours.Take(MostHours),
        ];
        foreach (Adjustment adjustment in model.Adjustments.Where(adjustment => !kept.Contains(adjustment)))
        {
            adjustment.IsChosen = false;
            adjustment.Factor.Set(1);
        }
    }

    /// <summary>
    /// Moves what the factors of a set have in common into the general figures, which changes no draw. The usual place and the
    /// usual hours then need no line.
    /// </summary>
    private static void Centre(DelayModel model)
    {
        foreach (var set in model.Adjustments.Where(each => each.IsChosen).GroupBy(each => (each.Source, each.Kind)))
        {
            double[] factors = [.. set.SelectMany(each => each.Trains.Select(_ => each.Factor.Value)).Order()];
            double median = factors[factors.Length / 2];
            foreach (Adjustment adjustment in set)
            {
                adjustment.Factor.Set(adjustment.Factor.Value / median);
            }

            (DelaySource? own, string? kind) = set.Key;
            IEnumerable<DelaySource> ofKind = model.Sources.Where(source => kind is null || source.Group.Kind == kind);
            foreach (DelaySource source in ofKind.Where(source => own is null || source == own))
            {
                source.Mean.Set(source.Mean.Value * median);
            }
        }
    }
}
