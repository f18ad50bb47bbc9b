using RailwaySim.Trains;

namespace RailwaySim.Calibration.Fitting.PrimaryDelays;

/// <summary>Trains that share their parameters.</summary>
/// <param name="Kind">Their kind of service; null if they are only those that are left over.</param>
/// <param name="IsDefault">Whether it also has every train that belongs to no other group.</param>
internal sealed record TrainGroup(string? Kind, bool IsDefault)
{
    // Fewer trains would make the parameters those of single trains, and more groups would make the file long.
    private const int FewestTrains = 10;
    private const int MostKinds = 5;

    public static TrainGroup[] OfEachTrain(TimingPoints points, RecordedDelays recorded)
    {
        List<string?> seen =
        [
            .. Enumerable
                .Range(0, points.Trains.Count)
                .Where(train => points.Of(train).Any(point => recorded.At(point).Length > 0))
                .Select(train => points.Trains[train].Service.Kind),
        ];
        List<IGrouping<string, string>> kinds =
        [
            .. seen.OfType<string>()
                .GroupBy(kind => kind, StringComparer.OrdinalIgnoreCase)
                .Where(kind => kind.Count() >= FewestTrains)
                .OrderByDescending(kind => kind.Count())
                .Take(MostKinds),
        ];
        bool restIsAGroup = kinds.Count == 0 || seen.Count - kinds.Sum(kind => kind.Count()) >= FewestTrains;
        List<TrainGroup> groups = [.. kinds.Select((kind, rank) => new TrainGroup(kind.Key, rank == 0 && !restIsAGroup))];
        TrainGroup rest = restIsAGroup ? new TrainGroup(null, IsDefault: true) : groups[0];
        return [.. points.Trains.Select(train => groups.Find(group => group.IsOf(train)) ?? rest)];
    }

    /// <summary>Whether a train is of the group's own kind.</summary>
    public bool IsOf(Itinerary train) => Kind?.Equals(train.Service.Kind, StringComparison.OrdinalIgnoreCase) == true;
}
