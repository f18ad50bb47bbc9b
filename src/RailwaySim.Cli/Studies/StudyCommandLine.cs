using System.Globalization;
using RailwaySim.Engine;
using RailwaySim.Formats.Traffic;
using RailwaySim.Signalling;
using RailwaySim.Studies;

namespace RailwaySim.Cli.Studies;

/// <summary>A study as a shell script runs it on another machine that sees the same files.</summary>
/// <param name="Flags">Those that the shards are given as they were typed.</param>
internal sealed record StudyCommandLine(
    ScenarioSource Source,
    ScenarioSource? Variant,
    RunSettings Settings,
    long Runs,
    int? Threads,
    List<string> Flags
)
{
    public Order? VariantOrder { get; init; }

    /// <summary>What the shards of this study will say that they are of.</summary>
    public string Identity => Study.Identify([Source, Variant], Settings, $"{Runs}{VariantOrder}");

    /// <summary>Tells this study from others, before it has a seed if that is to be drawn.</summary>
    public string Identify(int shards, bool isSeeded) =>
        Study.Identify(
            [Source, Variant],
            isSeeded ? Settings : Settings with { Seed = 0 },
            $"{Runs}{VariantOrder} {shards} {isSeeded}"
        );

    /// <summary>The script for the task that Slurm numbers. Every word from outside is quoted, so none is ever run.</summary>
    /// <param name="offset">The shard that task 0 makes.</param>
    public string Script(int offset, int shards, string folder)
    {
        // The program runs either by itself, or as a library that dotnet is given.
        string host = Environment.ProcessPath!;
        string[] program =
            Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, Environment.GetCommandLineArgs()[0]] : [host];
        string threads = Threads?.ToString(CultureInfo.InvariantCulture) ?? "${SLURM_CPUS_PER_TASK:-1}";
        string[] arguments =
        [
            Path.GetFullPath(Source.Network.Name),
            Path.GetFullPath(Source.Trains.Name),
            $"--seed={Settings.Seed}",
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
