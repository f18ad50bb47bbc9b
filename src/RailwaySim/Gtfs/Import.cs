using RailwaySim.Formats.Reports;
using RailwaySim.Gtfs.Inference;
using RailwaySim.Gtfs.Reading;
using static RailwaySim.Formats.Text.NumberText;

namespace RailwaySim.Gtfs;

/// <summary>One day of a GTFS feed, on the railway that most likely runs the feed's timetable.</summary>
internal sealed class Import : IFeedImport
{
    private const double ShareOfReading = 0.7;

    private readonly Remarks remarks = new();
    private readonly FeedTimetable timetable;
    private readonly InferredRailway railway;
    private readonly bool isDateChosen;

    /// <param name="progress">Is told the share of the work that is done.</param>
    public Import(FeedFiles feed, Selection selection, Action<double>? progress = null)
    {
        isDateChosen = selection.Date is not null;
        timetable = new FeedReader(feed, selection, remarks).Read(share => progress?.Invoke(ShareOfReading * share));
        railway = InferredRailway.Of(timetable, remarks, share => progress?.Invoke(double.Lerp(ShareOfReading, 1, share)));
        Network = new NetworkFile(railway, timetable.Origin);
        Trains = new TrainFile(timetable, railway.ViaOf);
    }

    public NetworkFile Network { get; }

    public TrainFile Trains { get; }

    public void WriteNetwork(TextWriter writer) => Network.WriteTo(writer);

    public IEnumerable<string> Summary()
    {
        string why = isDateChosen ? "" : ", the day with most rail trips";
        yield return $"Imported {Wording.Count(timetable.Trains.Count, "train")} from {timetable.Origin}{why}: "
            + $"{Wording.Count(railway.Stations.Count, "station")}, {Wording.Count(railway.Rails.Count, "rail")}, "
            + $"{Show(railway.Rails.Sum(rail => rail.Kilometres), "#,0")} km.";

        int next = timetable.Trains.Sum(train => train.Next.Count);
        int connections = timetable.Trains.Sum(train => train.Connections.Count);
        if (next + connections > 0)
        {
            yield return $"Linked: {Wording.Count(next, "next trip")} and {Wording.Count(connections, "connection")}.";
        }

        foreach (string line in remarks.Lines.Append("").Concat(Assumptions.Of(railway)))
        {
            yield return line;
        }
    }
}
