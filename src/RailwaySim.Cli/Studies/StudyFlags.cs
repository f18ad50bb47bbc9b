using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using RailwaySim.Api;
using RailwaySim.Cli.Arguments;
using RailwaySim.Cli.Simulate;
using RailwaySim.Formats.Text;

namespace RailwaySim.Cli.Studies;

/// <summary>The flags of a Monte Carlo study, and the running of one.</summary>
internal sealed class StudyFlags
{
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
    public int Run(ParseResult parsed, ScenarioFiles files, RunOptions day, bool isSeeded, Option[] forOneRun)
    {
        Refuse(parsed, "--monte-carlo", forOneRun, "repeat one day with its seed for that");
        var options = new StudyOptions
        {
            Days = (long)parsed.Whole(runs, 1, (ulong)StudyOptions.MostDays)!,
            Threads = (int?)parsed.Whole(threads, 1, (ulong)StudyOptions.MostThreads),
            Seed = day.Seed!.Value,
            Timestep = day.Timestep,
            Order = day.Order,
            Reroutes = day.Reroutes,
        };
        ScenarioFiles? variant = OpenVariant(parsed, files);
        string twoOrders = $"two of {string.Join(", ", SimulateCommand.OrderNames)}, with a comma between";
        if (parsed.ReadObject(compareOrder, twoOrders, ParseOrders) is [var first, var second])
        {
            Refuse(parsed, "--compare-order", [order], "it names the orders itself");
            options = options with { Order = first, VariantOrder = second };
        }

        string folder = parsed.Text(outputFlags.Folder) ?? ".";
        (int Shards, int? MostAtOnce)? cluster = parsed.Read(
            slurm,
            $"N or N%M, with whole numbers from 1 to {MostShards}",
            ParseSlurm
        );
        StudyPart? part = ReadPart(parsed, isOnSlurm: cluster is not null, isSeeded);
        Scenario scenario = files.Load();
        var study = new Study(scenario, options with { Variant = variant?.Load() });
        string?[] inputs = [.. scenario.InputNames, .. study.Options.Variant?.InputNames ?? []];

        // Under Slurm too, faults and warnings belong on this terminal, and not in the logs of the tasks.
        Terminal.WarnOfAll(study.Warnings);
        if (cluster is var (shards, mostAtOnce))
        {
            if (NativeProgram.IsThis)
            {
                throw NativeProgram.Lacks("Slurm jobs");
            }

            var commandLine = new StudyCommandLine(scenario, study.Options, FlagsForShards(parsed));
            var array = new SlurmArray(commandLine, (int)Math.Min(shards, options.Days), folder, isSeeded);
            outputs.Check(parsed, inputs);
            return array.Run(new SlurmOptions(mostAtOnce, parsed.GetValue(sbatch) ?? []), all => outputs.Merge(parsed, all));
        }

        OutputPath.CreateFolder(folder);
        if (part is not null)
        {
            parsed.WarnOfEnding(outputFlags.Statistics, OutputFormat.Shard);
            string path = parsed.Text(outputFlags.Statistics) ?? Path.Join(folder, $"{part.Index}-of-{part.Count}.shard");
            return NativeProgram.IsThis ? throw NativeProgram.Lacks("shards") : WriteShard(study, part, path, inputs);
        }

        outputs.Check(parsed, inputs);
        Terminal.Out.WriteLine($"Seed: {options.Seed}");
        Terminal.Flush();
        return outputs.Write(parsed, onDay => RunUnlessInterrupted(study, onDay));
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

    private static TrainOrder[]? ParseOrders(string text) =>
        Array.ConvertAll(text.Split(','), TrainOrder.Find) is [{ } first, { } second] ? [first, second] : null;

    private static StudyPart? ParsePart(string text) =>
        Numbers(text, '/') is [>= 0 and int index, <= MostShards and int count] && index < count
            ? new StudyPart(index, count)
            : null;

    private static (int Shards, int? MostAtOnce)? ParseSlurm(string text) =>
        Numbers(text, '%') switch
        {
            [>= 1 and <= MostShards and int shards] => (shards, null),
            [>= 1 and <= MostShards and int shards, >= 1 and <= MostShards and int mostAtOnce] => (shards, mostAtOnce),
            _ => null,
        };

    private static int WriteShard(Study study, StudyPart part, string path, string?[] inputs)
    {
        OutputPath.CheckAll([path], inputs);
        try
        {
            OutputFile.WriteBytes(path, file =>
            {
                using var interruption = new Interruption();
                using var bar = new ProgressBar("Simulating");
                study.WriteShard(file, part, bar, interruption.Token);
            });
        }
        catch (OperationCanceledException)
        {
            throw new InputException($"Shard {part} was interrupted, so it is not written", path);
        }

        long days = study.Options.Days;
        Terminal.Out.WriteLine($"Wrote shard {part}, with {part.DaysOf(days)} of {days} days, to {Diagnostic.Printable(path)}.");
        return ExitCode.Done;
    }

    private static StudyResult RunUnlessInterrupted(Study study, Action<StudyDay>? onDay)
    {
        try
        {
            using var interruption = new Interruption();
            using var bar = new ProgressBar("Simulating");
            return study.Run(onDay, bar, interruption.Token);
        }
        catch (StudyCanceledException cut)
        {
            long done = cut.PartialResult.Days;
            Terminal.Warn($"The study was interrupted after {done} of {study.Options.Days} days. The results are of those");
            return cut.PartialResult;
        }
    }

    /// <summary>Null unless this process is to write one shard.</summary>
    private StudyPart? ReadPart(ParseResult parsed, bool isOnSlurm, bool isSeeded)
    {
        if (isOnSlurm)
        {
            Refuse(parsed, "--slurm", [shard], "it makes its own shards");
            return null;
        }

        Refuse(parsed, "a study without --slurm", [sbatch], "there is no job to pass it to");
        StudyPart? part = parsed.ReadObject(shard, "I/N, with I from 0 to N - 1", ParsePart);
        Refuse(parsed, "--shard", part is null ? [] : outputs.Summaries, "give it to railway_sim merge");
        return part is null || isSeeded
            ? part
            : throw new UsageException("--shard needs --seed, so that all shards are of one study");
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

    private ScenarioFiles? OpenVariant(ParseResult parsed, ScenarioFiles files)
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
        return ScenarioFiles.Open(network, trains, files.Options);
    }
}
