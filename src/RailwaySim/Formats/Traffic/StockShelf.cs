using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Text;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Traffic;

/// <summary>
/// Finds the stock files that train lines name, beside the train file or else in the current folder, and reads each once.
/// </summary>
internal sealed class StockShelf(Dictionary<string, SourceText> texts, string trainFile, FaultList faults)
{
    private readonly Dictionary<string, RollingStock?> read = [];

    public RollingStock? Find(Field name)
    {
        string file = name.Text;
        if (read.TryGetValue(file, out RollingStock? known))
        {
            return known;
        }

        string beside = Path.Combine(Path.GetDirectoryName(trainFile) ?? "", file);
        if (!texts.ContainsKey(file) && !File.Exists(beside) && !File.Exists(file))
        {
            name.Line.Fault($"Stock file '{file}' not found", $"it was looked for at '{beside}'");
            return null;
        }

        try
        {
            SourceText text = texts.GetValueOrDefault(file) ?? SourceText.Load(File.Exists(beside) ? beside : file);
            read[file] = StockReader.Read(text);
            texts[file] = text;
        }
        catch (InputException refused)
        {
            read[file] = null;
            foreach (Diagnostic fault in refused.Faults)
            {
                faults.Add(fault);
            }
        }

        return read[file];
    }
}
