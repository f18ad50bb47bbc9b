namespace RailwaySim.Api;

/// <summary>Joins progress and cancellation into the one callback that the modules take.</summary>
internal static class Reporting
{
    /// <summary>The callback throws once the work is cancelled.</summary>
    public static Action<double> To(IProgress<double>? progress, CancellationToken cancellationToken) =>
        share =>
        {
            cancellationToken.ThrowIfCancellationRequested();
            progress?.Report(share);
        };
}
