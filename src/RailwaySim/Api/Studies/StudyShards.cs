using RailwaySim.Formats.Text;
using RailwaySim.Studies;
using RailwaySim.Studies.Shards;

namespace RailwaySim.Api;

/// <summary>One of the equal parts into which the days of a study are cut, so that other machines can run them.</summary>
public sealed record StudyPart
{
    /// <summary>Part <paramref name="index"/>, counted from 0, of <paramref name="count"/>.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such part.</exception>
    public StudyPart(int index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        Part = new Part(index, count);
    }

    /// <summary>Which part it is, from 0.</summary>
    public int Index => Part.Index;

    /// <summary>How many parts there are.</summary>
    public int Count => Part.Count;

    internal Part Part { get; }

    /// <summary>How many days it has of a study of so many.</summary>
    public long DaysOf(long days) => Part.DaysOf(days);

    /// <summary>Such as <c>0/4</c>.</summary>
    public override string ToString() => Part.ToString();
}

/// <summary>All the shards of one study, as <see cref="Study.WriteShard"/> wrote them. Merging needs no other file.</summary>
public sealed class StudyShards
{
    private readonly List<Shard> shards;

    private StudyShards(List<Shard> shards) => this.shards = shards;

    /// <summary>Checks that some files, in any order, are all the shards of one study, each once.</summary>
    /// <exception cref="InputException">With every shard that is cut, foreign, doubled or missing.</exception>
    public static StudyShards Open(params IEnumerable<string> paths)
    {
        ArgumentNullException.ThrowIfNull(paths);
        List<Shard> shards = ShardSet.Open(paths);
        return shards.Count > 0 ? new StudyShards(shards) : throw new ArgumentException("No shard is given.", nameof(paths));
    }

    /// <summary>Gives just the result that the study gives when it is run in one piece.</summary>
    /// <param name="onDay">Is given each day, in order.</param>
    /// <param name="progress">Is told the share of the days that have been read, from 0 to 1.</param>
    public StudyResult Merge(
        Action<StudyDay>? onDay = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Outline outline = shards[0].Header.Outline;
        var result = new StudyResult(outline);
        foreach (Day day in shards.SelectMany(shard => shard.Days()))
        {
            cancellationToken.ThrowIfCancellationRequested();
            result.Add(day, onDay);
            progress?.Report((double)result.Days / outline.Runs);
        }

        return result;
    }
}
