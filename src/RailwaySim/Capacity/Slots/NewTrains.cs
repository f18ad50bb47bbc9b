using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;
using RailwaySim.Routing;
using RailwaySim.Track;
using RailwaySim.Trains;
using RailwaySim.Units;

namespace RailwaySim.Capacity.Slots;

/// <summary>The file of the trains that want a slot. It is read as a train file, and written again with their times.</summary>
internal sealed class NewTrains
{
    private const int DepartureField = 7;

    private readonly Dictionary<string, SourceText> stock = [];
    private readonly Dictionary<Itinerary, Line> lines;

    /// <exception cref="InputException">The file has faults.</exception>
    public NewTrains(SourceText source, Network network, IRouter router, StockOpener? openStock = null)
    {
        var faults = new FaultList();
        foreach (Line link in source.Lines(faults).Where(LinkReader.IsLinkLine))
        {
            link.Fault($"A new train cannot have a {link[0].Text} line", "add it when the train has its slot");
        }

        faults.ThrowIfAny();
        var stockFiles = new StockFileCache(stock, source.Name, faults, openStock ?? StockFileCache.OpenAnywhere);
        var reader = new TrainReader(network, stockFiles);
        reader.Read(source, faults);
        Itineraries = reader.Route(router);
        faults.ThrowIfAny();
        if (Itineraries.Count == 0)
        {
            throw new InputException("The file of new trains has no trains", source.Name, Forms.Train.Hint);
        }

        lines = Itineraries.Zip(reader.TrainLines).ToDictionary();
    }

    public List<Itinerary> Itineraries { get; }

    public IEnumerable<string> StockFiles => stock.Values.Select(file => file.Name);

    /// <param name="trainFile">
    /// The file that they are to be appended to. Stock files are named as seen from there or, with null, as they were.
    /// </param>
    public void Write(TextWriter writer, List<TrainSlot> slots, string? trainFile)
    {
        foreach (TrainSlot slot in slots)
        {
            // The blank line also ends the last line of a file that lacks a line end.
            writer.WriteLine();
            writer.WriteLine(TrainLine(slot, trainFile));
            slot.Points.ForEach(point => writer.WriteLine(LineOf(point.Stop)));
        }
    }

    private static string LineOf(Stop stop)
    {
        static string Time(SimTime? time) => time is { } known ? TimeText.TimeOfDay(known) : "-";

        string node = Tokenizer.Quote(stop.Node.Name);
        string platform = stop.Platform is { } id ? $" platform={Tokenizer.Quote(id)}" : "";
        return stop.IsPass
            ? $"  {Forms.Pass.Keyword} {node} {Time(stop.Arrival)}"
            : $"  {Forms.Stop.Keyword} {node} {Time(stop.Arrival)} {Time(stop.Departure)}{platform}";
    }

    /// <summary>The train's own line with its new departure. The Pass lines take the place of its via nodes.</summary>
    private string TrainLine(TrainSlot slot, string? trainFile)
    {
        Line line = lines[slot.Train.Asked];
        List<string> words = [.. Enumerable.Range(0, line.Count).Select(field => Word(line[field].Text))];
        words[DepartureField] = TimeText.TimeOfDay(slot.Departure);
        foreach (string key in Forms.Train.Options.Where(key => key is not ("via" or "driving")))
        {
            if (line.Option(key)?.Text is { } value)
            {
                words.Add($"{key}={Word(key == "stock" && trainFile is not null ? StockAsSeenFrom(trainFile, value) : value)}");
            }
        }

        return string.Join(' ', slot.Driving == Driving.Timed ? [.. words, "driving=timed"] : words);
    }

    /// <summary>With forward slashes, which every system reads.</summary>
    private string StockAsSeenFrom(string trainFile, string name) =>
        Path.GetRelativePath(Path.GetDirectoryName(Path.GetFullPath(trainFile))!, Path.GetFullPath(stock[name].Name))
            .Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>A decimal comma needs no quotes.</summary>
    private static string Word(string text) => NumberText.Parse(text) is null ? Tokenizer.Quote(text) : text;
}
