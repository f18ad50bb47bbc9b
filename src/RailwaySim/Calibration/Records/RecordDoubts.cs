using RailwaySim.Formats.Reports;

namespace RailwaySim.Calibration.Records;

/// <summary>Reasons to distrust a fit to a record that could be read.</summary>
internal static class RecordDoubts
{
    // A kind of service has a dozen parameters, and each needs some tens of times.
    private const int FewestTimes = 200;

    private const double SuspectMedianDelay = 45 * 60;

    public static IEnumerable<string> Of(List<RecordedDay> days, TimingPoints points)
    {
        float[] delays = [.. days.SelectMany(day => day.Delays).Where(float.IsFinite).Order()];
        if (delays.Length < FewestTimes)
        {
            yield return $"The record has only {Wording.Count(delays.Length, "time")}, so most of the fitted figures are guesses";
        }

        if (!days.Exists(day => points.Destinations.Any(point => float.IsFinite(day.Delays[point]))))
        {
            yield return "The record has no arrival at a train's destination, so punctuality cannot be compared";
        }

        if (RecordAndForecast.Median(delays) is > SuspectMedianDelay and double median)
        {
            yield return $"Half of the record's times are {Figures.Time(median)} late or more. "
                + "Are they in the timetable's time zone?";
        }
    }
}
