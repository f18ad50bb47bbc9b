using RailwaySim.Api;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Studies;

/// <summary>
/// Runs a study's shards as Slurm job arrays. They gather in a folder named after the study, which stays until they are merged;
/// so the same command, given again, finds what is there and submits only the rest.
/// </summary>
internal sealed class SlurmArray
{
    private readonly StudyCommandLine study;
    private readonly int shards;
    private readonly string folder;

    public SlurmArray(StudyCommandLine study, int shards, string parent, bool isSeeded)
    {
        this.shards = shards;
        folder = Path.GetFullPath(Path.Join(parent, $"study-{study.Identify(shards, isSeeded)[..12]}"));

        // A seed that was drawn for the first attempt serves the later ones.
        this.study = ulong.TryParse(Note("seed"), out ulong seed) ? study.WithSeed(seed) : study;
        OutputPath.CreateFolder(parent);
    }

    public int Run(SlurmOptions options, Func<StudyShards, int> merge)
    {
        Terminal.Out.WriteLine($"Seed: {study.Options.Seed}");
        Terminal.Flush();
        int arraySize = Slurm.LargestArray(options);
        using (var interruption = new Interruption())
        {
            // A job may have outlived the process that submitted it.
            if (SlurmJob.Parse(Note("job") ?? "") is { } earlier)
            {
                Await(earlier, interruption);
            }

            // The arrays take turns, so that the throttle and a site's limit on queued jobs hold for the study as a whole.
            foreach (IGrouping<int, int> array in Missing().GroupBy(shard => OffsetOf(shard, arraySize)))
            {
                Await(Submit([.. array], array.Key, options), interruption);
                if (!array.Any(IsMade))
                {
                    // Whatever made every task fail would do the same to the next array.
                    break;
                }
            }
        }

        if (Missing() is [var first, ..] failed)
        {
            int offset = OffsetOf(first, arraySize);
            string log = Path.Join(folder, $"{PrefixOf(offset)}{first - offset}.log");
            string said = File.Exists(log)
                ? File.ReadLines(log).FirstOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase)) ?? ""
                : "";
            throw new InputException(
                $"{failed.Count} of {shards} shards were not made ({Slurm.Ranges(failed)}). {said}".TrimEnd(),
                log,
                "run the same command again to do only those"
            );
        }

        int code = merge(StudyShards.Open(Enumerable.Range(0, shards).Select(PathOf)));
        Directory.Delete(folder, recursive: true);
        return code;
    }

    /// <summary>Slurm limits the numbers of tasks, so each array counts from 0 and its script adds this offset.</summary>
    private static int OffsetOf(int shard, int arraySize) => shard - (shard % arraySize);

    /// <summary>Keeps the script and logs of one array apart from another's. The log of shard 1003 may be 1001+2.log.</summary>
    private static string PrefixOf(int offset) => offset == 0 ? "" : $"{offset}+";

    private string PathOf(int shard) => Path.Join(folder, $"{shard}.shard");

    private string? Note(string name) =>
        File.Exists(Path.Join(folder, name)) ? File.ReadAllText(Path.Join(folder, name)).Trim() : null;

    private List<int> Missing() => [.. Enumerable.Range(0, shards).Where(shard => !IsMade(shard))];

    private bool IsMade(int shard) => study.Study.HasShard(PathOf(shard), new StudyPart(shard, shards));

    private SlurmJob Submit(List<int> missing, int offset, SlurmOptions options)
    {
        bool isFirstAttempt = !Directory.Exists(folder);
        OutputPath.CreateFolder(folder);
        OutputFile.Write(Path.Join(folder, "seed"), writer => writer.Write(study.Options.Seed));
        string script = Path.Join(folder, $"{PrefixOf(offset)}task.sh");
        OutputFile.Write(script, writer => writer.Write(study.Script(offset, shards, folder)));
        try
        {
            SlurmJob job = Slurm.SubmitArray(script, missing.Select(shard => shard - offset), PrefixOf(offset), options);
            OutputFile.Write(Path.Join(folder, "job"), writer => writer.Write(job.Parsable));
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

    private void Await(SlurmJob job, Interruption interruption)
    {
        new SlurmWait(job, interruption, () => (double)Directory.EnumerateFiles(folder, "*.shard").Count() / shards).Run();
        File.Delete(Path.Join(folder, "job"));
    }
}
