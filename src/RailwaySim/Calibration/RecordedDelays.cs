using RailwaySim.Calibration.Records;

namespace RailwaySim.Calibration;

/// <summary>Some days of a record, point by point. A train that is early counts as on time.</summary>
internal sealed class RecordedDelays(IReadOnlyList<RecordedDay> days)
{
    private readonly float[][] sorted =
    [
        .. Enumerable.Range(0, days[0].Delays.Length).Select(point => SortedAt(days.Select(day => day.Delays), point)),
    ];

    public IReadOnlyList<RecordedDay> Days { get; } = days;

    /// <summary>The delays that some days have at a point, in rising order.</summary>
    public static float[] SortedAt(IEnumerable<float[]> days, int point) =>
        [.. days.Select(day => Math.Max(0, day[point])).Where(float.IsFinite).Order()];

    /// <summary>The recorded delays at a point, in rising order.</summary>
    public float[] At(int point) => sorted[point];
}
