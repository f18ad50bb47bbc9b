using System.Globalization;
using RailwaySim.Api;

namespace RailwaySim.Cli.Studies;

/// <summary>A study as a shell script runs it on another machine that sees the same files.</summary>
/// <param name="Flags">Those that the shards are given as they were typed.</param>
internal sealed record StudyCommandLine(Scenario Scenario, StudyOptions Options, List<string> Flags)
{
    public Study Study => new(Scenario, Options);

    public StudyCommandLine WithSeed(ulong seed) => this with { Options = Options with { Seed = seed } };

    /// <summary>Tells this study from others, before it has a seed if that is to be drawn.</summary>
    public string Identify(int shards, bool isSeeded) =>
        (isSeeded ? this : WithSeed(0)).Study.Fingerprint($" {shards} {isSeeded}");

    /// <summary>The script for the task that Slurm numbers. Every word from outside is quoted, so none is ever run.</summary>
    /// <param name="offset">The shard that task 0 makes.</param>
    public string Script(int offset, int shards, string folder)
    {
        // The program runs either by itself, or as a library that dotnet is given.
        string host = Environment.ProcessPath!;
        string[] program =
            Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, Environment.GetCommandLineArgs()[0]] : [host];
        string threads = Options.Threads?.ToString(CultureInfo.InvariantCulture) ?? "${SLURM_CPUS_PER_TASK:-1}";
        string[] arguments =
        [
            Path.GetFullPath(Scenario.Network.Name),
            Path.GetFullPath(Scenario.Trains.Name),
            $"--seed={Options.Seed}",
            .. Flags,
        ];
        string target = Quote(folder);
        return $$"""
            #!/bin/sh
            cd {{Quote(Environment.CurrentDirectory)}} || exit
            shard=$((SLURM_ARRAY_TASK_ID + {{offset}}))
            exec {{string.Join(' ', program.Concat(arguments).Select(Quote))}} \
              --threads="{{threads}}" --shard="$shard/{{shards}}" --output={{target}}"/$shard.shard"

            """;
    }

    private static string Quote(string word) => $"'{word.Replace("'", "'\\''", StringComparison.Ordinal)}'";
}
