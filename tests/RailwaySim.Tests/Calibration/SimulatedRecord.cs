using System.Globalization;
using System.Text;

namespace RailwaySim.Tests.Calibration;

/// <summary>Records of days that were simulated under known events, made from the file that <c>--stops</c> writes.</summary>
internal static class SimulatedRecord
{
    public const string Header = "date,train,stop,due_arrival,arrival,due_departure,departure\n";
    public const string NoRates = "Rate StationDelay 0\nRate TrackMaintenance 0\nRate SignalFailure 0\nRate Weather 0\n";

    //  A ------ B ------ C ------ D ------ E      single track, with a loop at each station
    /// <summary>Trains leave both ends every half hour and cross at B and D, with a minute in hand at each call.</summary>
    public static Day Branch(int trainsEachWay)
    {
        Day line = Day.LineOf("12 120", "A", "B platforms=2", "C platforms=2", "D platforms=2", "E");
        var trains = new StringBuilder();
        foreach (int turn in Enumerable.Range(0, trainsEachWay))
        {
            foreach (string stations in (string[])["ABCDE", "EDCBA"])
            {
                int minute = 360 + (32 * turn) + (stations[0] == 'A' ? 0 : 16);
                trains.Append(
                    CultureInfo.InvariantCulture,
                    $"{stations[0]}{turn} {Day.Unit} {stations[0]} {stations[4]} {Time(minute)} 0s kind=From{stations[0]}\n"
                );
                for (int call = 1; call < 5; call++)
                {
                    trains.Append(
                        CultureInfo.InvariantCulture,
                        $"Stop {stations[call]} {Time(minute + (8 * call) - 1)} {(call < 4 ? Time(minute + (8 * call)) : "-")}\n"
                    );
                }
            }
        }

        return line with
        {
            Trains = trains.ToString(),
            RandomEvents = true,
        };
    }

    public static IEnumerable<Run> Days(Day railway, string events, int days, int firstSeed) =>
        Enumerable.Range(firstSeed, days).Select(seed => (railway.And(events) with { Seed = (ulong)seed }).Run());

    public static string Of(IEnumerable<Run> days)
    {
        var text = new StringBuilder(Header);
        foreach ((int number, Run run) in days.Index())
        {
            foreach (CsvRow row in Csv.Read(run.Stops))
            {
                string[] times = Array.ConvertAll(["due_arrival", "arrival", "due_departure", "departure"], (string column) =>
                    row[column] == ""
                        ? ""
                        : TimeSpan.FromSeconds(row.Number(column)).ToString(@"hh\:mm\:ss", CultureInfo.InvariantCulture)
                );
                text.Append(
                    CultureInfo.InvariantCulture,
                    $"{new DateOnly(2027, 3, 1).AddDays(number):O},{row["train_name"]},{row["node"]},{string.Join(',', times)}\n"
                );
            }
        }

        return text.ToString();
    }

    private static string Time(int minute) => $"{minute / 60:D2}h{minute % 60:D2}";
}
