using System.Globalization;
using System.Text.RegularExpressions;

namespace RailwaySim.Tests.Support;

/// <summary>Judges safety from a trace and the text of the network. It shares no code with the product.</summary>
internal static partial class TraceChecker
{
    public static List<string> Check(string network, string trace)
    {
        List<Row> rows =
        [
            .. Csv.Read(trace)
                .Select(row => new Row(
                    row["train"],
                    row["kind"],
                    row["from"],
                    row["to"],
                    row["track"],
                    row["block"],
                    row.Number("enter_s"),
                    row.Number("leave_s")
                )),
        ];
        List<string> faults = [.. rows.Where(row => row.Leave < row.Enter).Select(row => $"Leaves before it enters: {row}")];
        foreach ((Row one, Row other) in Overlaps(rows.Where(row => row.Kind == "rail"), row => (row.Rail, row.Track)))
        {
            if (one.Block == other.Block || one.From != other.From)
            {
                faults.Add($"{(one.From == other.From ? "Shared block" : "Head-on")}: {one} and {other}");
            }
        }

        ILookup<string, Row> journeys = rows.ToLookup(row => row.Train);
        faults.AddRange(
            Overlaps(rows.Where(row => row.Kind == "junction"), row => row.From)
                .Where(pair => !AreSideBySide(TracksThrough(pair.One, journeys), TracksThrough(pair.Other, journeys)))
                .Select(pair => $"Shared junction: {pair.One} and {pair.Other}")
        );
        faults.AddRange(
            Overlaps(rows.Where(row => row.Kind == "platform"), row => (row.From, row.Track))
                .Select(pair => $"Shared platform: {pair.One} and {pair.Other}")
        );

        Dictionary<string, int> platforms = PlatformCounts()
            .Matches(network)
            .ToDictionary(match => match.Groups[1].Value.Trim('"'), match => Number(match.Groups[2].Value));
        faults.AddRange(
            rows.Where(row => row.Kind == "platform" && Number(row.Track) > platforms.GetValueOrDefault(row.From, int.MaxValue))
                .Select(row => $"Overfull station: {row}")
        );
        faults.AddRange(journeys.SelectMany(Gaps));
        return faults;
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A train that was nowhere for a while would pass every other check.</summary>
    private static IEnumerable<string> Gaps(IEnumerable<Row> journey)
    {
        double covered = double.NaN;
        foreach (Row row in journey.OrderBy(row => row.Enter))
        {
            if (row.Enter > covered + 0.002)
            {
                yield return $"Nowhere before: {row}";
            }

            covered = double.IsNaN(covered) ? row.Leave : Math.Max(covered, row.Leave);
        }
    }

    private static IEnumerable<(Row One, Row Other)> Overlaps<TKey>(IEnumerable<Row> rows, Func<Row, TKey> place)
    {
        foreach (IGrouping<TKey, Row> group in rows.GroupBy(place))
        {
            List<Row> present = [];
            foreach (Row row in group.OrderBy(row => row.Enter).ThenBy(row => row.Leave))
            {
                present.RemoveAll(other => other.Leave <= row.Enter);
                foreach (Row other in present.Where(other => other.Train != row.Train))
                {
                    yield return (other, row);
                }

                present.Add(row);
            }
        }
    }

    /// <summary>The track that a train has on each of the rails on the two sides of a junction.</summary>
    private static List<(string Rail, string Track)> TracksThrough(Row junction, ILookup<string, Row> journeys)
    {
        Row before = journeys[junction.Train]
            .TakeWhile(row => !ReferenceEquals(row, junction))
            .LastOrDefault(row => row.Kind == "rail");
        Row after = journeys[junction.Train]
            .SkipWhile(row => !ReferenceEquals(row, junction))
            .FirstOrDefault(row => row.Kind == "rail");
        return [.. new[] { before, after }.OfType<Row>().Select(row => (row.Rail, row.Track)).Order()];
    }

    private static bool AreSideBySide(List<(string Rail, string Track)> one, List<(string Rail, string Track)> other) =>
        one.Count == 2
        && other.Count == 2
        && one.Zip(other).All(pair => pair.First.Rail == pair.Second.Rail && pair.First.Track != pair.Second.Track);

    [GeneratedRegex("""^Node ("[^"]*"|\S+) [^#\n]*\bplatforms=(\d+)""", RegexOptions.Multiline)]
    private static partial Regex PlatformCounts();

    private sealed record Row(
        string Train,
        string Kind,
        string From,
        string To,
        string Track,
        string Block,
        double Enter,
        double Leave
    )
    {
        public string Rail => string.CompareOrdinal(From, To) < 0 ? $"{From}|{To}" : $"{To}|{From}";
    }
}
