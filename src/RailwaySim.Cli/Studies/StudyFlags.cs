using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using RailwaySim.Cli.Simulate;
using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Formats.Traffic;
using RailwaySim.Signalling;
using RailwaySim.Studies;

namespace RailwaySim.Cli.Studies;

/// <summary>The flags of a Monte Carlo study, and the running of one.</summary>
internal sealed class StudyFlags
{
    private const ulong MostRuns = 1_000_000_000;
    private const int MostShards = 100_000;

    private readonly Option<string> runs;
    private readonly Option<string> threads;
    private readonly Option<string> compare;
    private readonly Option<string> compareOrder;
    private readonly Option<string> shard;
    private readonly Option<string> slurm;
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        HelpName = "OPTION",
        Description = "Passed on to sbatch, such as --sbatch=--time=30; may be repeated",
    };
    private readonly Option order;
    private readonly OutputFlags outputFlags;
    private readonly StudyOutputs outputs;

    public StudyFlags(Command command, OutputFlags outputFlags, Option order)
    {
        this.order = order;
        this.outputFlags = outputFlags;
        runs = command.Value("--monte-carlo", "N", "Run N days with different seeds, and sum them up");
        threads = command.Value("--threads", "N", "The threads of a study (all cores)");
        compare = command.Value(
            "--compare",
            "NETWORK2,TRAINS2",
            "Run a variant under the same disruptions, and give the paired difference"
        );
        compareOrder = command.Value("--compare-order", "A,B", "Run each day under two orders, and give the paired difference");
        outputs = new StudyOutputs(command, outputFlags.Statistics);
        shard = command.Value("--shard", "I/N", "Do part I (from 0) of N, and write it to --output for railway_sim merge");
        slurm = command.Value("--slurm", "N[%M]", "Submit N shards to Slurm, at most M running at once; wait, and merge them");
        command.Add(sbatch);
    }

    public bool AreGiven(ParseResult parsed)
    {
        if (
            !parsed.Has(runs)
            && Array.Find<Option>([threads, compare, compareOrder, shard, slurm, sbatch, .. outputs.Summaries], parsed.Has)
                is { } stray
        )
        {
            throw new UsageException($"{stray.Name} is for a study, so it needs --monte-carlo=N");
        }

        return parsed.Has(runs);
    }

    /// <param name="isSeeded">Whether the seed was given rather than drawn.</param>
    /// <param name="forOneRun">The flags that make no sense for many runs.</param>
    public int Run(ParseResult parsed, ScenarioSource source, RunSettings settings, bool isSeeded, Option[] forOneRun)
    {
        Refuse(parsed, "--monte-carlo", forOneRun, "repeat one day with its seed for that");
        long days = (long)parsed.Whole(runs, 1, MostRuns)!;
        int? workers = (int?)parsed.Whole(threads, 1, 4096);
        ScenarioSource? variant = ReadVariant(parsed, source);
        Order? variantOrder = null;
        if (
            parsed.Read(compareOrder, $"two of {string.Join(", ", OrderWords.All)}, with a comma between", ParseOrders)
            is var (first, second)
        )
        {
            Refuse(parsed, "--compare-order", [order], "it names the orders itself");
            settings = settings with { Order = first };
            variantOrder = second;
            variant ??= source;
        }

        string?[] Inputs() => [.. source.Files, .. variant?.Files ?? []];
        string folder = parsed.Text(outputFlags.Folder) ?? ".";
        if (parsed.Read(slurm, $"N or N%M, with whole numbers from 1 to {MostShards}", ParseSlurm) is var (shards, mostAtOnce))
        {
            Refuse(parsed, "--slurm", [shard], "it makes its own shards");

            // Faults and warnings belong on this terminal, and not in the logs of the tasks.
            WarnOf(new Study(source, variant, settings, days, variantOrder));
            var array = new SlurmArray(
                new StudyCommandLine(source, variant, settings, days, workers, FlagsForShards(parsed))
                {
                    VariantOrder = variantOrder,
                },
                (int)Math.Min(shards, days),
                folder,
                isSeeded
            );
            outputs.Check(parsed, Inputs());
            return array.Run(new SlurmOptions(mostAtOnce, parsed.GetValue(sbatch) ?? []), all => outputs.Merge(parsed, all));
        }

        Refuse(parsed, "a study without --slurm", [sbatch], "there is no job to pass it to");
        Part? part = parsed.Read(shard, "I/N, with I from 0 to N - 1", ParsePart);
        Refuse(parsed, "--shard", part is null ? [] : outputs.Summaries, "give it to railway_sim merge");
        if (part is not null && !isSeeded)
        {
            throw new UsageException("--shard needs --seed, so that all shards are of one study");
        }

        var study = new Study(source, variant, settings, days, variantOrder);
        WarnOf(study);
        OutputPath.CreateFolder(folder);
        if (part is { } own)
        {
            parsed.WarnOfEnding(outputFlags.Statistics, OutputFormat.Shard);
            return WriteShard(
                study,
                own,
                workers,
                parsed.Text(outputFlags.Statistics) ?? Path.Join(folder, $"{own.Index}-of-{own.Count}.shard"),
                Inputs()
            );
        }

        outputs.Check(parsed, Inputs());
        Terminal.Out.WriteLine($"Seed: {settings.Seed}");
        Terminal.Flush();
        return outputs.Write(parsed, study.Outline, take =>
        {
            if (Simulate(study, new Part(0, 1), workers, take) is var done && done < days)
            {
                Terminal.Warn($"The study was interrupted after {done} of {days} days. The results are of those");
            }
        });
    }

    private static void WarnOf(Study study)
    {
        if (study.LinkWarning is { } warning)
        {
            Terminal.Warn(warning);
        }

        if (study.VariantLinkWarning is { } ofVariant)
        {
            Terminal.Warn($"In the variant, {ofVariant}");
        }

        if (study.IgnoresVariantRates)
        {
            Terminal.Warn(
                "The variant's own Rate and Variation lines are not used, as it meets the random events of the base. "
                    + "To compare rates, run two studies"
            );
        }
    }

    private static void Refuse(ParseResult parsed, string mode, Option[] flags, string why)
    {
        if (Array.Find(flags, parsed.Has) is { } given)
        {
            throw new UsageException($"{given.Name} does not go with {mode}: {why}");
        }
    }

    /// <summary>The whole numbers between separators, with -1 for anything else.</summary>
    private static int[] Numbers(string text, char separator) =>
        Array.ConvertAll(text.Split(separator), digits =>
            int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : -1
        );

    private static (Order Base, Order Variant)? ParseOrders(string text) =>
        Array.ConvertAll(text.Split(','), OrderWords.Parse) is [{ } first, { } second] ? (first, second) : null;

    private static Part? ParsePart(string text) =>
        Numbers(text, '/') is [>= 0 and int index, <= MostShards and int count] && index < count ? new Part(index, count) : null;

    private static (int Shards, int? MostAtOnce)? ParseSlurm(string text) =>
        Numbers(text, '%') switch
        {
            [>= 1 and <= MostShards and int shards] => (shards, null),
            [>= 1 and <= MostShards and int shards, >= 1 and <= MostShards and int mostAtOnce] => (shards, mostAtOnce),
            _ => null,
        };

    private static int WriteShard(Study study, Part part, int? workers, string path, string?[] inputs)
    {
        long days = part.DaysOf(study.Outline.Runs);
        OutputPath.CheckAll([path], inputs);
        OutputFile.WriteBytes(path, file => Shard.Write(file, study.Outline, part, take =>
            {
                if (Simulate(study, part, workers, take) < days)
                {
                    throw new InputException($"Shard {part} was interrupted, so it is not written", path);
                }
            }));
        Terminal.Out.WriteLine($"Wrote shard {part}, with {days} of {study.Outline.Runs} days, to {Diagnostic.Printable(path)}.");
        return ExitCode.Done;
    }

    /// <returns>The number of days done, which Ctrl-C makes fewer than asked for, but never none of some.</returns>
    private static long Simulate(Study study, Part part, int? workers, Action<Day> take)
    {
        long first = part.FirstOf(study.Outline.Runs);
        long end = part.EndOf(study.Outline.Runs);
        using var interruption = new Interruption();
        var workforce = new OrderedWorkers<Day>(first, end, workers ?? Environment.ProcessorCount, study.Simulate, take);
        Progress.Run("Simulating", () =>
        {
            if (interruption.IsRequested && workforce.Delivered > 0)
            {
                workforce.Stop();
            }

            return workforce.Wait(TimeSpan.FromMilliseconds(100)) ? null : (double)workforce.Delivered / Math.Max(1, end - first);
        });
        return workforce.Delivered;
    }

    /// <summary>
    /// Every flag that was given, but for those that a task sets itself or that are for the merge. A new flag of the simulation
    /// thus reaches the shards without being named here.
    /// </summary>
    private List<string> FlagsForShards(ParseResult parsed)
    {
        Option[] kept = [threads, slurm, sbatch, outputFlags.Folder, outputFlags.Statistics, .. outputs.Summaries];
        return
        [
            .. from given in parsed.CommandResult.Children.OfType<OptionResult>()
            where !given.Implicit && !kept.Contains(given.Option) && given.Option.Name != "--seed"
            from value in given.Tokens.Select(token => $"={token.Value}").DefaultIfEmpty("")
            select given.Option.Name + value,
        ];
    }

    private ScenarioSource? ReadVariant(ParseResult parsed, ScenarioSource source)
    {
        if (parsed.Text(compare) is not { } both)
        {
            return null;
        }

        // A path may have a comma in it, so the cut is made where it leaves two files.
        List<(string Network, string Trains)> cuts =
        [
            .. Enumerable.Range(0, both.Length).Where(at => both[at] == ',').Select(at => (both[..at], both[(at + 1)..])),
        ];
        (string network, string trains) =
            cuts.Count == 0
                ? throw new UsageException("--compare takes two files with a comma between: NETWORK2,TRAINS2")
                : cuts.FirstOrDefault(cut => File.Exists(cut.Network) && File.Exists(cut.Trains), cuts[0]);
        return source with { Network = SourceText.Load(network), Trains = SourceText.Load(trains), Stock = [] };
    }
}
