using RailwaySim.Formats.Text;
using RailwaySim.Interlocking.Files;
using RailwaySim.Interlocking.Files.Railml;
using RailwaySim.Osm.Converting;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;
using RailwaySim.TrackPlans.Reading;

namespace RailwaySim.Cli.Importing;

/// <summary>The file of <c>--track</c>, whose content tells its format.</summary>
internal static class TrackFile
{
    /// <summary>For the commands that read track, but no maps. A pipe is not looked into, as it can be read only once.</summary>
    /// <exception cref="InputException">The file is a map.</exception>
    public static void RefuseMap(string path)
    {
        if (!File.Exists(path) || new FileInfo(path) is not { Length: > 0, LinkTarget: null })
        {
            return;
        }

        using var file = new MapFile(path);
        if (file.IsSurelyAMap)
        {
            throw new InputException(
                "This is OpenStreetMap data, which this command does not read",
                path,
                "make a track plan of it with import osm"
            );
        }
    }

    public static TrackSource Read(string path)
    {
        using var file = new MapFile(path);
        if (file.LooksLikeAMap)
        {
            return MapConverter.Convert(file.Read(), TrackMode.All);
        }

        SourceText text = file.ReadAsText();
        if (text.Text.AsSpan().TrimStart().StartsWith('<'))
        {
            return RailmlFile.Import(new XmlSource(text));
        }

        return TrackPlanReader.IsTrackPlan(text)
            ? TrackSource.OfPlan(text)
            : throw new InputException("This is neither OpenStreetMap data, nor railML, nor a track plan", path);
    }
}
