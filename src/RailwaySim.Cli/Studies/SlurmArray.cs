using System.Diagnostics;
using RailwaySim.Formats.Text;
using RailwaySim.Studies;

namespace RailwaySim.Cli.Studies;

/// <summary>
/// Runs a study's shards as a Slurm job array. They gather in a folder named after the study, which stays until they are merged;
/// so the same command, given again, finds what is there and submits only the rest.
/// </summary>
internal sealed class SlurmArray
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(250);

    private readonly StudyCommandLine study;
    private readonly int shards;
    private readonly string folder;

    public SlurmArray(StudyCommandLine study, int shards, string parent, bool isSeeded)
    {
        this.shards = shards;
        folder = Path.GetFullPath(
            Path.Join(parent, $"study-{study.Identify($"{shards} {(isSeeded ? study.Settings.Seed : "")}")[..12]}")
        );

        // A seed that was drawn for the first attempt serves the later ones.
        this.study = ulong.TryParse(Note("seed"), out ulong seed)
            ? study with
            {
                Settings = study.Settings with { Seed = seed },
            }
            : study;
        OutputPath.CreateFolder(parent);
    }

    public int Run(string[] sbatchOptions, Func<List<Shard>, int> merge)
    {
        Terminal.Out.WriteLine($"Seed: {study.Settings.Seed}");
        Terminal.Flush();
        using (var interruption = new Interruption())
        {
            // A job may have outlived the process that submitted it.
            Await(Note("job"), interruption);
            if (Missing() is { Count: > 0 } missing)
            {
                Await(Submit(missing, sbatchOptions), interruption);
            }
        }

        if (Missing() is [var first, ..] failed)
        {
            string log = Path.Join(folder, $"{first}.log");
            string said = File.Exists(log)
                ? File.ReadLines(log).FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? ""
                : "";
            throw new InputException(
                $"{failed.Count} of {shards} shards were not made ({Slurm.Ranges(failed)}). {said}".TrimEnd(),
                log,
                "run the same command again to do only those"
            );
        }

        int code = merge(ShardSet.Open(Enumerable.Range(0, shards).Select(PathOf)));
        Directory.Delete(folder, recursive: true);
        return code;
    }

    private string PathOf(int shard) => Path.Join(folder, $"{shard}.shard");

    private string? Note(string name) =>
        File.Exists(Path.Join(folder, name)) ? File.ReadAllText(Path.Join(folder, name)).Trim() : null;

    private List<int> Missing() => [.. Enumerable.Range(0, shards).Where(shard => !IsMade(shard))];

    private bool IsMade(int shard)
    {
        try
        {
            ShardHeader header = Shard.Open(PathOf(shard)).Header;
            return header.Part == new Part(shard, shards) && header.Outline.Identity == study.Identity;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private string Submit(List<int> missing, string[] options)
    {
        bool isFirstAttempt = !Directory.Exists(folder);
        OutputPath.CreateFolder(folder);
        OutputFile.Write(Path.Join(folder, "seed"), writer => writer.Write(study.Settings.Seed));
        OutputFile.Write(Path.Join(folder, "task.sh"), writer => writer.Write(study.Script(shards, folder)));
        try
        {
            string job = Slurm.SubmitArray(Path.Join(folder, "task.sh"), missing, options);
            OutputFile.Write(Path.Join(folder, "job"), writer => writer.Write(job));
            Terminal.Error.WriteLine(
                $"Submitted {missing.Count} of {shards} shards as Slurm job {job}; they gather in {Diagnostic.Printable(folder)}"
            );
            return job;
        }
        catch (InputException) when (isFirstAttempt)
        {
            Directory.Delete(folder, recursive: true);
            throw;
        }
    }

    private void Await(string? job, Interruption interruption)
    {
        if (job is null)
        {
            return;
        }

        long began = Stopwatch.GetTimestamp();
        TimeSpan nextQuestion = TimeSpan.Zero;
        Progress.Run("Waiting for Slurm", () =>
        {
            if (interruption.IsRequested)
            {
                Slurm.Cancel(job);
                throw new InputException(
                    $"Interrupted; Slurm job {job} is cancelled",
                    hint: "run the same command again to do only the shards that are missing"
                );
            }

            // The longer a job has taken, the less often the controller is asked.
            TimeSpan waited = Stopwatch.GetElapsedTime(began);
            if (waited >= nextQuestion && !Slurm.IsQueued(job))
            {
                return null;
            }

            nextQuestion =
                waited < nextQuestion ? nextQuestion : waited + TimeSpan.FromSeconds(Math.Min(30, waited.TotalSeconds / 20));
            Thread.Sleep(Glance);
            return (double)Directory.EnumerateFiles(folder, "*.shard").Count() / shards;
        });
        File.Delete(Path.Join(folder, "job"));
    }
}
