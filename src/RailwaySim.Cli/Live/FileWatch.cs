using System.Diagnostics;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Live;

/// <summary>
/// Notices when input files have been saved. It looks at the paths, not at open files, so a save by rename is a save like any
/// other, and it waits for them to lie still, so a save in several writes is seen whole.
/// </summary>
internal sealed class FileWatch(IReadOnlyList<SourceText> files)
{
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(500);

    private IReadOnlyList<SourceText> lastRead = files;
    private string? lastSeen;
    private long changedAt;

    /// <summary>Whether a save has been seen that is not yet taken.</summary>
    public bool IsSettling { get; private set; }

    /// <summary>The files, if they have been saved with new content and have lain still since.</summary>
    /// <exception cref="InputException">One cannot be read.</exception>
    public IReadOnlyList<SourceText>? Poll()
    {
        string seen = string.Join('\n', lastRead.Select(file => Stamp(file.Name)));
        if (seen != lastSeen)
        {
            // The first look only makes sure that nothing was saved while the run was starting.
            bool isFirst = lastSeen is null;
            lastSeen = seen;
            IsSettling = true;
            changedAt = isFirst && HasRead(Load()) ? 0 : Stopwatch.GetTimestamp();
        }

        if (!IsSettling || Stopwatch.GetElapsedTime(changedAt) < Settling)
        {
            return null;
        }

        IsSettling = false;
        SourceText[] saved = Load();
        if (HasRead(saved))
        {
            return null;
        }

        lastRead = saved;
        return saved;
    }

    public bool HasRead(IReadOnlyList<SourceText> others) =>
        lastRead.Select(file => file.Text).SequenceEqual(others.Select(file => file.Text));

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

    private SourceText[] Load() => [.. lastRead.Select(file => SourceText.Load(file.Name))];
}
