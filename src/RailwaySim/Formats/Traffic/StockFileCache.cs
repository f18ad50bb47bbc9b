using RailwaySim.Formats.Railtoolkit;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Trains;

namespace RailwaySim.Formats.Traffic;

/// <summary>Opens the stock file that a train line names. Null, with a fault on that line, if it may not or cannot.</summary>
internal delegate SourceText? StockOpener(Field name, string trainFile);

/// <summary>Reads each of the stock files that train lines name once.</summary>
/// <param name="texts">Those that have been opened already. It gains the others.</param>
internal sealed class StockFileCache(Dictionary<string, SourceText> texts, string trainFile, FaultList faults, StockOpener open)
{
    private readonly Dictionary<string, RollingStock?> read = [];

    /// <summary>Looks beside the train file, and else in the current folder.</summary>
    public static SourceText? OpenAnywhere(Field name, string trainFile)
    {
        string beside = Path.Combine(Path.GetDirectoryName(trainFile) ?? "", name.Text);
        if (!File.Exists(beside) && !File.Exists(name.Text))
        {
            name.Line.Fault($"Stock file '{name.Text}' not found", $"it was looked for at '{beside}'");
            return null;
        }

        return SourceText.Load(File.Exists(beside) ? beside : name.Text);
    }

    public RollingStock? Find(Field name)
    {
        string file = name.Text;
        if (read.TryGetValue(file, out RollingStock? known))
        {
            return known;
        }

        try
        {
            if ((texts.GetValueOrDefault(file) ?? open(name, trainFile)) is not { } text)
            {
                return null;
            }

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
