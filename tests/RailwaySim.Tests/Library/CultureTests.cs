using System.Globalization;
using RailwaySim.Api;
using RailwaySim.Osm;
using static RailwaySim.Tests.Library.LibraryDays;

namespace RailwaySim.Tests.Library;

/// <summary>The command sets the invariant culture, but a program that calls the library has its own.</summary>
public class CultureTests
{
    [Fact]
    public void TheCallersCulture_ChangesNothingThatIsWritten()
    {
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat.NumberDecimalSeparator = "¤";
        odd.NumberFormat.NumberGroupSeparator = "¤";
        odd.NumberFormat.PercentDecimalSeparator = "¤";
        odd.NumberFormat.NegativeSign = "¤";
        odd.DateTimeFormat.DateSeparator = "¤";
        CultureInfo.CurrentCulture = odd;
        Scenario valley = Example("valley.network", "valley.timetable");
        var options = new StudyOptions { Days = 3, Seed = 1, VariantOrder = TrainOrder.FirstCome };
        using var writer = new StringWriter();

        RunResult day = new Simulation(valley, new RunOptions { Seed = 4, Timestep = TimeSpan.FromSeconds(0.5) }).Finish();
        StudyResult study = new Study(valley, options).Run(each => each.WriteStatistics(writer), null, Token);
        CapacityAnalysis capacity = CapacityAnalysis.Run(Example("valley.network", "valley.trains"), null, null, Token);
        TrackData track = OpenStreetMap.FromFile(Repository.PathOf("examples/tramway.osm"));
        GtfsImport[] imports =
        [
            GtfsImport.FromPath(Repository.PathOf("examples/feed"), null, null, Token),
            GtfsImport.FromPath(Repository.PathOf("examples/tramway-feed"), new GtfsOptions { Track = track }, null, Token),
        ];
        Action<TextWriter>[] outputs =
        [
            day.WriteStatistics,
            day.WriteStops,
            day.WriteTrace,
            day.WriteOccupancy,
            to => day.WriteDiagram(to),
            to => day.WriteSummary(to),
            study.WriteReport,
            study.WriteTrainSummary,
            study.WritePlaceSummary,
            to => study.WriteSummary(to),
            capacity.WriteReport,
            capacity.WriteConflicts,
            capacity.WriteHeadways,
            to => capacity.WriteSummary(to),
        ];
        Array.ForEach(outputs, write => write(writer));
        Array.ForEach(imports, import => writer.Write(import.Network.Text + import.Trains.Text + string.Concat(import.Summary)));

        Assert.Equal("¤1¤5", $"{-1.5}");
        Assert.DoesNotContain("¤", writer.ToString());
    }
}
