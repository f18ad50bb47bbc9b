using static System.FormattableString;

namespace RailwaySim.Bench;

/// <summary>
/// Imports published timetables from the folder that RAILWAYSIM_DATA names, and a made one of the size of New York's subway.
/// It fails if an import is over its budget.
/// </summary>
internal static class RealFeed
{
    private const double MostSeconds = 10;
    private const double MostSecondsForSubway = 30;
    private const double MostMegabytes = 500;

    private static readonly (string File, string Date) Romania = ("gtfs/romania.zip", "2026-06-17");

    private static readonly (string File, string Date) Caltrain = ("gtfs/caltrain.zip", "2023-09-27");

    private static readonly (string File, string Date)[] Feeds =
    [
        ("gtfs/amtrak.zip", "2022-06-08"),
        Caltrain,
        ("gtfs/fgc.zip", "2025-09-17"),
        ("recorded/irish-rail.gtfs.zip", "2025-10-01"),
        ("gtfs/ktmb.zip", "2025-06-04"),
        ("gtfs/mnr.zip", "2026-08-26"),
        ("gtfs/renfe.zip", "2022-07-06"),
        Romania,
        ("gtfs/saopaulo.zip", "2019-05-15"),
        ("gtfs/trensurb.zip", "2019-03-06"),
        ("gtfs/wmata.zip", "2026-05-13"),
    ];

    public static void Run()
    {
        Measurement.PrintHeader("Feed", "Import", "Memory", "One day");
        List<string> over = [];
        void Measure(string feed, string date, double mostSeconds)
        {
            (string folder, Measurement import) = Import(feed, date, runs: 3);
            Measurement day = Measurement.OfRailwaySim(folder, runs: 1, GridDay.Arguments);
            Measurement.PrintRow(
                Path.GetFileName(feed),
                $"{import.Seconds:F2} s",
                $"{import.Megabytes:F0} MB",
                $"{day.Seconds:F2} s"
            );
            if (import.Seconds > mostSeconds || import.Megabytes > MostMegabytes)
            {
                over.Add(Path.GetFileName(feed));
            }
        }

        foreach ((string file, string date) in Feeds)
        {
            Measure(Measurement.Data(file), date, MostSeconds);
        }

        Measure(WriteSubway(), "2027-05-04", MostSecondsForSubway);
        if (over.Count > 0)
        {
            throw new BenchmarkException($"Over the budget of time or memory: {string.Join(", ", over)}");
        }
    }

    /// <returns>The folder with Romania's network and trains.</returns>
    public static string ImportRomania() => Import(Measurement.Data(Romania.File), Romania.Date, runs: 1).Folder;

    /// <returns>The folder with Caltrain's network and trains.</returns>
    public static string ImportCaltrain() => Import(Measurement.Data(Caltrain.File), Caltrain.Date, runs: 1).Folder;

    public static (string Folder, Measurement Import) Import(string feed, string date, int runs)
    {
        string folder = Measurement.NewFolder($"{Path.GetFileNameWithoutExtension(feed)}-imported");
        return (folder, Measurement.OfRailwaySim(folder, runs, "import", "gtfs", feed, $"--date={date}", "--output-dir=."));
    }

    /// <summary>
    /// Six trunks of 20 stations, each shared by two locals and two expresses with branches of their own.
    /// There are 8,160 trips on a weekday, and as many at other times on Saturdays and on Sundays.
    /// </summary>
    private static string WriteSubway()
    {
        const int Routes = 24;
        const int Stations = 34;
        const int OnTrunk = 20;
        const int TripsEachWay = 170;
        const int Headway = 420;
        string StopOf(int route, int place) => place < OnTrunk ? $"T{route / 4}-{place}" : $"B{route}-{place}";

        List<string> trips = ["route_id,service_id,trip_id"];
        List<string> calls = ["trip_id,stop_id,stop_sequence,departure_time"];
        var journeys =
            from service in Enumerable.Range(0, 3)
            from route in Enumerable.Range(0, Routes)
            from way in Enumerable.Range(0, 2)
            from turn in Enumerable.Range(0, TripsEachWay)
            select (service, route, way, turn);
        foreach ((int service, int route, int way, int turn) in journeys)
        {
            int[] places =
            [
                .. Enumerable.Range(0, Stations).Where(place => route % 2 == 0 || place >= OnTrunk - 1 || place % 4 == 0),
            ];
            places = way == 0 ? places : [.. places.Reverse()];
            int seconds = (4 * 3600) + (Headway * turn) + (Headway * (route % 4) / 4) + (30 * service);
            for (int index = 0; index < places.Length; index++)
            {
                seconds += index == 0 ? 0 : 45 + (45 * Math.Abs(places[index] - places[index - 1]));
                string time = $"{seconds / 3600}:{seconds / 60 % 60:D2}:{seconds % 60:D2}";
                calls.Add($"{trips.Count},{StopOf(route, places[index])},{index},{time}");
            }

            trips.Add($"{route},{service},{trips.Count}");
        }

        IEnumerable<string> stops =
            from route in Enumerable.Range(0, Routes)
            from place in Enumerable.Range(0, Stations)
            let aside = 0.002 * Math.Max(0, place - OnTrunk + 1) * ((route % 4) - 1.5)
            select Invariant($"{StopOf(route, place)},{40 + (0.007 * place)},{-74 + (0.2 * (route / 4)) + aside}");
        string folder = Measurement.NewFolder("subway");
        File.WriteAllLines(
            Path.Join(folder, "routes.txt"),
            ["route_id,route_type", .. Enumerable.Range(0, Routes).Select(route => $"{route},1")]
        );
        File.WriteAllLines(
            Path.Join(folder, "calendar_dates.txt"),
            ["service_id,date,exception_type", "0,20270504,1", "1,20270508,1", "2,20270509,1"]
        );
        File.WriteAllLines(Path.Join(folder, "stops.txt"), ["stop_id,stop_lat,stop_lon", .. stops.Distinct()]);
        File.WriteAllLines(Path.Join(folder, "trips.txt"), trips);
        File.WriteAllLines(Path.Join(folder, "stop_times.txt"), calls);
        return folder;
    }
}
