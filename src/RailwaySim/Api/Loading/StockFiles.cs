using RailwaySim.Formats.Text;
using RailwaySim.Formats.Text.Lines;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Api;

/// <summary>
/// Says which files a train line may name with <c>stock=</c>. That is the only way in which one input can refer to another file.
/// </summary>
public sealed class StockFiles
{
    internal StockFiles(StockOpener open) => Open = open;

    /// <summary>
    /// No file is opened, and <c>stock=</c> is a fault. This is the default for trains from a text or a stream.
    /// </summary>
    public static StockFiles None => new((name, _) => Refuse(name, "allow a folder with ScenarioOptions.StockFiles"));

    /// <summary>
    /// Any file that the process can read: by its full path, beside the train file, or in the current folder. The command does
    /// this. Use it only for inputs that you trust, because a fault quotes the line of the file in which it was found.
    /// </summary>
    public static StockFiles Anywhere => new(StockFileCache.OpenAnywhere);

    internal StockOpener Open { get; }

    /// <summary>
    /// The files in a folder and below it, named from there. Neither <c>..</c>, a full path nor a link can lead out of it.
    /// This is the default for trains from a file, with the folder of that file.
    /// </summary>
    public static StockFiles In(string folder)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        string root = Path.GetFullPath(folder);
        return new StockFiles((name, _) => OpenIn(root, name));
    }

    /// <summary>
    /// Whatever a function of your own returns for the name on the line. Null means that there is no such stock.
    /// </summary>
    public static StockFiles From(Func<string, InputText?> find)
    {
        ArgumentNullException.ThrowIfNull(find);
        return new StockFiles((name, _) => find(name.Text)?.Source ?? NotFound(name));
    }

    internal static StockFiles DefaultFor(InputText trains) => trains.Folder is { } folder ? In(folder) : None;

    private static SourceText? OpenIn(string root, Field name)
    {
        if (ResolveWithin(root, Path.GetFullPath(name.Text, root)) is not { } path)
        {
            return Refuse(name, "it is outside the folder that is allowed");
        }

        return File.Exists(path) ? SourceText.Load(path) : NotFound(name);
    }

    /// <summary>The path is judged as it is written first, so that a fault says nothing of what lies outside.</summary>
    private static string? ResolveWithin(string root, string path)
    {
        try
        {
            string? resolved = IsWithin(root, path) ? OutputPath.Resolve(path) : null;
            return resolved is not null && IsWithin(OutputPath.Resolve(root), resolved) ? resolved : null;
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    private static bool IsWithin(string folder, string path)
    {
        string relative = Path.GetRelativePath(folder, path);
        return !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] != "..";
    }

    private static SourceText? Refuse(Field name, string hint)
    {
        name.Line.Fault($"Stock file '{name.Text}' may not be opened", hint);
        return null;
    }

    private static SourceText? NotFound(Field name)
    {
        name.Line.Fault($"Stock file '{name.Text}' not found");
        return null;
    }
}
