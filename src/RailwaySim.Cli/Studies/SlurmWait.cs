using System.Diagnostics;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Studies;

/// <summary>Waits until a job has left Slurm's queue, and cancels it on Ctrl-C.</summary>
/// <param name="shareDone">How much of the study's shards have been written, from 0 to 1.</param>
internal sealed class SlurmWait(SlurmJob job, Interruption interruption, Func<double> shareDone)
{
    // The pause doubles with each failure, so this rides out half a minute, besides the time for which squeue itself tries.
    private const int MostFailuresInARow = 6;

    private const string Again = "run the same command again to do only the shards that are missing";

    private static readonly TimeSpan OnSample = TimeSpan.FromMilliseconds(250);

    private readonly Stopwatch waited = Stopwatch.StartNew();
    private TimeSpan nextQuestion;
    private int failures;
    private double doneAtLastFailure;

    /// <exception cref="InputException">The user has interrupted the wait, or squeue keeps failing.</exception>
    public void Run() => Progress.Run("Waiting for Slurm", () =>
        {
            if (interruption.IsRequested)
            {
                throw Cancel();
            }

            if (waited.Elapsed >= nextQuestion && IsOver())
            {
                return null;
            }

            Thread.Sleep(OnSample);
            return shareDone();
        });

    private InputException Cancel() =>
        Slurm.Cancel(job) is { } complaint
            ? new InputException(
                $"Interrupted, but Slurm job {job} could not be cancelled and may still run: {complaint}",
                hint: $"cancel it with scancel {string.Join(' ', [.. job.ClusterOption, $"{job.Id}"])}, or {Again}"
            )
            : new InputException($"Interrupted; Slurm job {job} is cancelled", hint: Again);

    private bool IsOver()
    {
        (bool isQueued, string? complaint) = Slurm.Find(job);
        if (complaint is not null)
        {
            return IsOverDespite(complaint);
        }

        // The longer a job has taken, the less often the controller is asked.
        failures = 0;
        nextQuestion = waited.Elapsed + TimeSpan.FromSeconds(Math.Min(30, waited.Elapsed.TotalSeconds / 20));
        return !isQueued;
    }

    /// <summary>A controller that does not answer has not said that the job is over, but the shards may show it.</summary>
    private bool IsOverDespite(string complaint)
    {
        double done = shareDone();
        if (done >= 1)
        {
            return true;
        }

        if (failures == 0)
        {
            Terminal.Warn($"squeue failed, and will be tried again: {complaint.TrimEnd('.')}");
        }

        // While shards keep coming, the job is alive and worth waiting for.
        failures = done > doneAtLastFailure ? 1 : failures + 1;
        doneAtLastFailure = done;
        if (failures == MostFailuresInARow)
        {
            throw new InputException(
                $"squeue keeps failing, so it is not known whether Slurm job {job} is still running: {complaint}",
                hint: "the job is not cancelled; once Slurm answers, run the same command again to wait for it"
            );
        }

        nextQuestion = waited.Elapsed + TimeSpan.FromSeconds(1 << (failures - 1));
        return false;
    }
}
