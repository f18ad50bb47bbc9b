namespace RailwaySim.Formats.Text;

/// <summary>The sizes beyond which input is refused.</summary>
internal static class Limits
{
    public const int FileBytes = 256 << 20;
    public const int LineLength = 1 << 20;
    public const long UnpackedBytes = 1L << 30;
    public const int Nesting = 64;
    public const int Items = 1_000_000;
    public const double RailKilometres = 10_000;
    public const int TracksBlocksOrPlatforms = 1000;
    public const int ResultRows = 1_000_000;
    public const double ShortestTimestep = 0.001;
    public const double LongestTimestep = 60;
    public const int Days = 3650;
    public const double EventsPerHour = 1000;
    public const double Number = 1e12;
}
