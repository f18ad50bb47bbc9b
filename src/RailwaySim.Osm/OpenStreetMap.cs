using RailwaySim.Api;
using RailwaySim.Formats.Text;
using RailwaySim.Osm.Converting;
using RailwaySim.Osm.Reading;
using RailwaySim.TrackPlans.Editing;

namespace RailwaySim.Osm;

/// <summary>The kinds of track that are taken from a map.</summary>
[Flags]
public enum TrackKinds
{
    /// <summary>Main lines and branches.</summary>
    Rail = 1,

    /// <summary>Underground and other rapid transit.</summary>
    Metro = 2,

    /// <summary>Tramways.</summary>
    Tram = 4,

    /// <summary>All of these.</summary>
    All = Rail | Metro | Tram,
}

/// <summary>Reads the railways of an OpenStreetMap extract: PBF, XML (also gzipped), or JSON from Overpass.</summary>
/// <remarks>
/// The data is © OpenStreetMap contributors under the Open Database License, as each plan that is made of it says.
/// </remarks>
public static class OpenStreetMap
{
    /// <summary>Reads a file, whose content tells its format.</summary>
    /// <exception cref="InputException">It is no map, is damaged, is over a limit, or has no such track.</exception>
    public static TrackData FromFile(string path, TrackKinds kinds = TrackKinds.All)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(path, stream: null, kinds);
    }

    /// <summary>
    /// Reads a stream to its end, and leaves it open. A map is read twice, so it is copied to a temporary file.
    /// </summary>
    /// <param name="name">What faults and the plan call the map.</param>
    /// <exception cref="InputException">It is no map, is damaged, is over a limit, or has no such track.</exception>
    public static TrackData FromStream(Stream stream, string name, TrackKinds kinds = TrackKinds.All)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(name);
        return Read(name, stream, kinds);
    }

    private static TrackData Read(string name, Stream? stream, TrackKinds kinds)
    {
        if (kinds is < TrackKinds.Rail or > TrackKinds.All)
        {
            throw new ArgumentOutOfRangeException(nameof(kinds), kinds, "Give at least one kind of track.");
        }

        TrackMode[] modes = Array.FindAll(TrackMode.All, mode => kinds.HasFlag(KindOf(mode)));
        using var file = new MapFile(name, stream);
        RailwayMap map = file.Read();
        return new TrackData(() => MapConverter.Convert(map, modes));
    }

    private static TrackKinds KindOf(TrackMode mode) =>
        mode == TrackMode.Rail ? TrackKinds.Rail
        : mode == TrackMode.Metro ? TrackKinds.Metro
        : TrackKinds.Tram;
}
