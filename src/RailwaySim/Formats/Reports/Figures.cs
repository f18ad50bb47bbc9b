using RailwaySim.Formats.Text;
using RailwaySim.Units;

namespace RailwaySim.Formats.Reports;

/// <summary>Measured numbers as people read them.</summary>
internal static class Figures
{
    public static string Time(double seconds) =>
        Math.Abs(seconds) < 59.95 ? $"{NumberText.Show(Tenths(seconds), "0.#")}s" : TimeText.Brief(SimTime.FromSeconds(seconds));

    public static string Percent(double share) => $"{NumberText.Show(Tenths(100 * share), "0.0")} %";

    /// <summary>The 95 % interval of a mean, to go after it; nothing if that is unknown.</summary>
    public static string Margin(double? margin, Func<double, string> show) => margin is { } known ? $" ± {show(known)}" : "";

    // Adding zero turns a negative zero into a plain one.
    private static double Tenths(double value) => Math.Round(value, 1) + 0.0;
}
