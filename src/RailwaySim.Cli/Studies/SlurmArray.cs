using System.ComponentModel;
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
        folder = Path.GetFullPath(Path.Join(parent, $"study-{study.Identify($"{shards} {(isSeeded ? study.Settings.Seed : "")}")[..12]}"));

        // A seed that was drawn for the first attempt serves the later ones.
        this.study = ulong.TryParse(Note("seed"), out ulong seed) ? study with { Settings = study.Settings with { Seed = seed } } : study;
        OutputFile.CreateFolder(parent);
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
            string said = File.Exists(log) ? File.ReadLines(log).FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? "" : "";
            throw new InputException($"{failed.Count} of {shards} shards were not made ({Ranges(failed)}). {said}".TrimEnd(), log, "run the same command again to do only those");
        }

        int code = merge(Shard.OpenAll(Enumerable.Range(0, shards).Select(PathOf)));
        Directory.Delete(folder, recursive: true);
        return code;
    }

    /// <summary>As sbatch takes them: <c>0-3,7</c>.</summary>
    private static string Ranges(List<int> numbers) =>
        string.Join(',', numbers.Index().GroupBy(each => each.Item - each.Index, each => each.Item).Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    private static (int Code, string Said) Call(string program, params string[] arguments)
    {
        try
        {
            using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true })!;
            process.StandardInput.Close();
            Task<string> complaint = process.StandardError.ReadToEndAsync();
            string said = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, (process.ExitCode == 0 ? said : complaint.Result).Trim());
        }
        catch (Win32Exception)
        {
            throw new InputException($"{program} was not found, so this is not a machine from which Slurm jobs can be submitted", hint: "without Slurm, use --shard and railway_sim merge");
        }
    }

    private static bool IsQueued(string job)
    {
        // A controller that does not answer has not said that the job is over.
        (int code, string said) = Call("squeue", "--noheader", "--format=%i", $"--jobs={job}");
        return code == 0 ? said.Length > 0 : !said.Contains("Invalid job id", StringComparison.OrdinalIgnoreCase);
    }

    private string PathOf(int shard) => Path.Join(folder, $"{shard}.shard");

    private string? Note(string name) => File.Exists(Path.Join(folder, name)) ? File.ReadAllText(Path.Join(folder, name)).Trim() : null;

    private List<int> Missing() => [.. Enumerable.Range(0, shards).Where(shard =>
    {
        try
        {
            return Shard.Open(PathOf(shard)).Header is var header && (header.Part != new Part(shard, shards) || header.Outline.Identity != study.Identity);
        }
        catch (InputException)
        {
            return true;
        }
    })];

    private string Submit(List<int> missing, string[] options)
    {
        bool isFirstAttempt = !Directory.Exists(folder);
        OutputFile.CreateFolder(folder);
        OutputFile.Write(Path.Join(folder, "seed"), writer => writer.Write(study.Settings.Seed));
        OutputFile.Write(Path.Join(folder, "task.sh"), writer => writer.Write(study.Script(shards, folder)));
        try
        {
            (int code, string said) = Call("sbatch", ["--job-name=railway_sim", .. options, "--parsable", $"--array={Ranges(missing)}", $"--chdir={folder}", $"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/%a.log", Path.Join(folder, "task.sh")]);
            string job = said.Split('\n')[^1].Split(';')[0];
            OutputFile.Write(Path.Join(folder, "job"), writer => writer.Write(code == 0 && ulong.TryParse(job, out _) ? job : throw new InputException($"sbatch refused the job: {said.ReplaceLineEndings(" ")}")));
            Terminal.Error.WriteLine($"Submitted {missing.Count} of {shards} shards as Slurm job {job}; they gather in {Diagnostic.Printable(folder)}");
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
                Call("scancel", job);
                throw new InputException($"Interrupted; Slurm job {job} is cancelled", hint: "run the same command again to do only the shards that are missing");
            }

            // The longer a job has taken, the less often the controller is asked.
            TimeSpan waited = Stopwatch.GetElapsedTime(began);
            if (waited >= nextQuestion && !IsQueued(job))
            {
                return null;
            }

            nextQuestion = waited < nextQuestion ? nextQuestion : waited + TimeSpan.FromSeconds(Math.Min(30, waited.TotalSeconds / 20));
            Thread.Sleep(Glance);
            return (double)Directory.EnumerateFiles(folder, "*.shard").Count() / shards;
        });
        File.Delete(Path.Join(folder, "job"));
    }
}
