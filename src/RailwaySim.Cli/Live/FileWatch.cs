using System.Diagnostics;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;

namespace RailwaySim.Cli.Live;

/// <summary>
/// Notices when input files have been saved. It looks at the paths, not at open files, so a save by rename is a save like any other,
/// and it waits for them to lie still, so a save in several writes is seen whole.
/// </summary>
internal sealed class FileWatch(ScenarioSource source)
{
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(500);

    private readonly string?[] paths = [source.Network.Name, source.Trains.Name, source.Events?.Name];
    private string? lastSeen;
    private long changedAt;
    private string?[] lastRead = [source.Network.Text, source.Trains.Text, source.Events?.Text];

    /// <summary>Whether a save has been seen that is not yet taken.</summary>
    public bool IsSettling { get; private set; }

    /// <summary>The files, if they have been saved with new content and have lain still since.</summary>
    /// <exception cref="InputException">One cannot be read.</exception>
    public ScenarioSource? Poll(ScenarioSource present)
    {
        string seen = string.Join('\n', paths.OfType<string>().Select(Stamp));
        if (seen != lastSeen)
        {
            // The first look only makes sure that nothing was saved while the run was starting.
            (changedAt, lastSeen, IsSettling) = (lastSeen is null && !HasNewContent() ? 0 : Stopwatch.GetTimestamp(), seen, true);
        }

        if (!IsSettling || Stopwatch.GetElapsedTime(changedAt) < Settling)
        {
            return null;
        }

        IsSettling = false;
        SourceText?[] files = Load();
        string?[] before = lastRead;
        lastRead = Array.ConvertAll(files, file => file?.Text);
        return lastRead.SequenceEqual(before) ? null : present with { Network = files[0]!, Trains = files[1]!, Events = files[2] };
    }

    public bool HasRead(ScenarioSource files) => lastRead.SequenceEqual([files.Network.Text, files.Trains.Text, files.Events?.Text]);

    private static string Stamp(string path)
    {
        var file = new FileInfo(path);
        try
        {
            file = (FileInfo?)file.ResolveLinkTarget(returnFinalTarget: true) ?? file;
            return $"{file.Length} {file.LastWriteTimeUtc.Ticks} {file.CreationTimeUtc.Ticks}";
        }
        catch (IOException)
        {
            return "missing";
        }
    }

    private bool HasNewContent() => !Array.ConvertAll(Load(), file => file?.Text).SequenceEqual(lastRead);

    private SourceText?[] Load() => Array.ConvertAll(paths, path => path is null ? null : SourceText.Load(path));
}
