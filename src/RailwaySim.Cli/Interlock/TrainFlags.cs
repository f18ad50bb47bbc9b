using System.CommandLine;
using RailwaySim.Cli.Arguments;
using RailwaySim.Formats.Reports;
using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Working;
using RailwaySim.Units;

namespace RailwaySim.Cli.Interlock;

/// <summary>
/// The length and speed of the trains of <c>--run</c>. Each flag is given once for all, or once for each train.
/// </summary>
internal sealed class TrainFlags
{
    private const double LongestMetres = 10_000;
    private const double FastestKmh = 600;

    private readonly Option<string[]> lengths = new("--length")
    {
        HelpName = "M",
        Description = "With --run: the length of all trains or, repeated, of each in turn",
    };
    private readonly Option<string[]> speeds = new("--speed")
    {
        HelpName = "KMH",
        Description = "With --run: the top speed of all trains or, repeated, of each in turn",
    };

    public TrainFlags(Command command)
    {
        command.Add(lengths);
        command.Add(speeds);
    }

    public Option[] Options => [lengths, speeds];

    public List<JourneyTrain> Read(ParseResult parsed, int trains) =>
        [
            .. Numbers(parsed, lengths, LongestMetres, trains)
                .Zip(Numbers(parsed, speeds, FastestKmh, trains), TrainOf),
        ];

    private static JourneyTrain TrainOf(double? metres, double? kmh) =>
        new(metres is null ? null : Length.FromMetres(metres.Value), kmh is null ? null : Speed.FromKilometresPerHour(kmh.Value));

    private static IEnumerable<double?> Numbers(ParseResult parsed, Option<string[]> flag, double most, int trains)
    {
        double?[] given = Array.ConvertAll(parsed.GetValue(flag) ?? [], text =>
            NumberText.Parse(text) is { } value && value >= 1 && value <= most && !text.Contains(',')
                ? (double?)value
                : throw new UsageException(
                    $"{flag.Name} takes one number from 1 to {NumberText.Show(most)}, not '{text}'; repeat it for each train"
                )
        );
        return given.Length <= 1 ? Enumerable.Repeat(given.FirstOrDefault(), trains)
            : given.Length == trains ? given
            : throw new UsageException($"{flag.Name} is given {given.Length} times, for {Wording.Count(trains, "train")}");
    }
}
