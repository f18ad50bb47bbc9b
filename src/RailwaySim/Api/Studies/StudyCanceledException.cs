namespace RailwaySim.Api;

/// <summary>A study was cancelled. The days that had begun were finished, so their work is not lost.</summary>
public sealed class StudyCanceledException : OperationCanceledException
{
    internal StudyCanceledException(StudyResult partialResult, CancellationToken token)
        : base($"The study was cancelled after {partialResult.Days} of its days.", token) => PartialResult = partialResult;

    /// <summary>The result of the first days, which is just what a study of so many days gives.</summary>
    public StudyResult PartialResult { get; }
}
