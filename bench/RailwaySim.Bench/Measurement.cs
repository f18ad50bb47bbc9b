using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using nietras.SeparatedValues;

namespace RailwaySim.Bench;

internal sealed class BenchmarkException(string message) : Exception(message);

/// <summary>The wall time and peak resident memory of a whole process, the memory as GNU time reports it.</summary>
internal sealed record Measurement(double Seconds, double Megabytes, string Output)
{
    public static readonly string Launcher = Path.GetFullPath("railway_sim");

    /// <summary>The run of median time, through the launcher.</summary>
    public static Measurement OfRailwaySim(string folder, int runs, params string[] arguments) =>
        Enumerable.Range(0, runs).Select(_ => Of(folder, Launcher, arguments)).OrderBy(run => run.Seconds).ElementAt(runs / 2);

    /// <param name="refusal">For a run that must end in an error: the words that it must have.</param>
    public static Measurement Of(string folder, string program, string[] arguments, string? refusal = null)
    {
        var start = new ProcessStartInfo("time", ["--quiet", "--format=%M", "--output=memory.txt", program, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            long began = Stopwatch.GetTimestamp();
            using Process process = Process.Start(start)!;
            Task<string> complaint = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            double seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
            double kibibytes = double.Parse(File.ReadAllText(Path.Join(folder, "memory.txt")), CultureInfo.InvariantCulture);
            return (refusal is null ? process.ExitCode == 0 : complaint.Result.Contains(refusal, StringComparison.Ordinal))
                ? new Measurement(seconds, kibibytes * 1024 / 1e6, output)
                : throw new BenchmarkException($"{program} ended with code {process.ExitCode}: {complaint.Result}");
        }
        catch (Win32Exception)
        {
            throw new BenchmarkException("The benchmarks need GNU time. On Debian: apt-get install time");
        }
    }

    /// <summary>A real file or folder, under the one that RAILWAYSIM_DATA names.</summary>
    public static string Data(string relative) =>
        Path.GetFullPath(Path.Join(Environment.GetEnvironmentVariable("RAILWAYSIM_DATA") ?? "../shared/data", relative))
            is var path
        && Path.Exists(path)
            ? path
            : throw new BenchmarkException($"No {relative} in the folder of real data: set RAILWAYSIM_DATA");

    public static string NewFolder(string name) => Directory.CreateDirectory(Path.Join("artifacts", "bench", name)).FullName;

    public static List<double> Column(string csvFile, string column)
    {
        using SepReader reader = Sep.New(',').Reader().FromFile(csvFile);
        return [.. reader.Enumerate(row => row[column].Parse<double>())];
    }

    public static void PrintHeader(params string[] headings)
    {
        PrintRow(headings);
        PrintRow([.. headings.Select(_ => "---")]);
    }

    public static void PrintRow(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
