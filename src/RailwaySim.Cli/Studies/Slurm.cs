using System.ComponentModel;
using System.Diagnostics;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Studies;

/// <summary>Slurm's own commands. They are started without a shell, so no word is ever run.</summary>
internal static class Slurm
{
    /// <summary>As sbatch takes them: <c>0-3,7</c>.</summary>
    public static string Ranges(List<int> numbers)
    {
        IEnumerable<IGrouping<int, int>> runs = numbers.Index().GroupBy(each => each.Item - each.Index, each => each.Item);
        return string.Join(',', runs.Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));
    }

    /// <summary>The tasks run in the script's folder, and each leaves its log there.</summary>
    /// <returns>The job's id.</returns>
    public static string SubmitArray(string script, List<int> tasks, string[] options)
    {
        string folder = Path.GetDirectoryName(script)!;
        string logs = $"{folder.Replace("%", "%%", StringComparison.Ordinal)}/%a.log";
        (int code, string said) = Call(
            "sbatch",
            [
                "--job-name=railway_sim",
                .. options,
                "--parsable",
                $"--array={Ranges(tasks)}",
                $"--chdir={folder}",
                $"--output={logs}",
                script,
            ]
        );
        string job = said.Split('\n')[^1].Split(';')[0];
        return code == 0 && ulong.TryParse(job, out _)
            ? job
            : throw new InputException($"sbatch refused the job: {said.ReplaceLineEndings(" ")}");
    }

    public static bool IsQueued(string job)
    {
        // A controller that does not answer has not said that the job is over.
        (int code, string said) = Call("squeue", "--noheader", "--format=%i", $"--jobs={job}");
        return code == 0 ? said.Length > 0 : !said.Contains("Invalid job id", StringComparison.OrdinalIgnoreCase);
    }

    public static void Cancel(string job) => Call("scancel", job);

    private static (int Code, string Said) Call(string program, params string[] arguments)
    {
        try
        {
            var start = new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            using Process process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> complaint = process.StandardError.ReadToEndAsync();
            string said = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, (process.ExitCode == 0 ? said : complaint.Result).Trim());
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"{program} was not found, so this is not a machine from which Slurm jobs can be submitted",
                hint: "without Slurm, use --shard and railway_sim merge"
            );
        }
    }
}
