using RailwaySim.Engine;
using RailwaySim.Formats.Text;
using RailwaySim.Studies;
using RailwaySim.Studies.Shards;

namespace RailwaySim.Api;

/// <summary>Many days of one scenario with different luck, and perhaps of a variant under the same luck.</summary>
/// <remarks>
/// Making one costs nothing. The first plans are made when it is first run or asked for its warnings, and that step cannot be
/// cancelled. A day depends only on its number, so a study gives the same results on any number of threads or machines.
/// </remarks>
public sealed class Study
{
    private readonly Scenario scenario;
    private readonly Scenario? variant;
    private readonly RunSettings settings;

    /// <summary>A study that is ready to run.</summary>
    /// <exception cref="ArgumentException">The scenario has no trains.</exception>
    public Study(Scenario scenario, StudyOptions options)
    {
        Scenario.RequireTrains(scenario);
        ArgumentNullException.ThrowIfNull(options);
        this.scenario = scenario;
        Options = options;
        variant = options.Variant ?? (options.VariantOrder is null ? null : scenario);
        settings = new RunSettings(options.Seed, options.Timestep.ToSimTime(), options.Order.Order, options.Reroutes)
        {
            OwnRule = options.Order.OwnRule,
        };
    }

    /// <summary>Its settings.</summary>
    public StudyOptions Options { get; }

    /// <summary>What is doubtful about the scenario or the variant, in sentences without their full stops.</summary>
    /// <exception cref="InputException">The variant has no train in common with the scenario.</exception>
    public IReadOnlyList<string> Warnings => field ??= [.. FindWarnings()];

    private StudyRunner Prepared =>
        field ??= new StudyRunner(
            scenario.Source,
            variant?.Source,
            settings,
            Options.Days,
            Options.VariantOrder?.Order,
            Options.VariantOrder?.OwnRule,
            scenario.TakeModel(),
            variant?.TakeModel()
        );

    /// <summary>Runs all its days.</summary>
    /// <param name="onDay">Is given each day, in order, on the calling thread.</param>
    /// <param name="progress">Is told the share of the days that are done, from 0 to 1, on the calling thread.</param>
    /// <exception cref="StudyCanceledException">With the result of the days that were done, which are at least one.</exception>
    /// <exception cref="InputException">The variant has no train in common with the scenario.</exception>
    public StudyResult Run(
        Action<StudyDay>? onDay = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Outline outline = Options.VariantOrder is { } other
            ? Prepared.Outline with
            {
                Orders = [Options.Order.Name, other.Name],
            }
            : Prepared.Outline;
        var result = new StudyResult(outline);
        bool isComplete = RunDays(new Part(0, 1), day => result.Add(day, onDay), progress, cancellationToken);
        return isComplete ? result : throw new StudyCanceledException(result, cancellationToken);
    }

    /// <summary>Runs one part of its days, and writes them as a shard for <see cref="StudyShards"/> to merge.</summary>
    /// <param name="progress">Is told the share of the part that is done, from 0 to 1, on the calling thread.</param>
    /// <exception cref="OperationCanceledException">What has been written is no shard.</exception>
    /// <exception cref="InvalidOperationException">The study has a rule of your own, which a shard cannot identify.</exception>
    public void WriteShard(
        Stream stream,
        StudyPart part,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(part);
        RequireBuiltInOrders();
        Shard.Write(stream, Prepared.Outline, part.Part, take =>
        {
            if (!RunDays(part.Part, take, progress, cancellationToken))
            {
                throw new OperationCanceledException(cancellationToken);
            }
        });
    }

    /// <summary>Whether a file is a whole and sound shard of just this part of just this study.</summary>
    /// <exception cref="InvalidOperationException">The study has a rule of your own, which a shard cannot identify.</exception>
    public bool HasShard(string path, StudyPart part)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(part);
        RequireBuiltInOrders();
        try
        {
            ShardHeader header = Shard.Open(path).Header;
            return header.Part == part.Part && header.Outline.Identity == Fingerprint();
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>A digest in hexadecimal of all that the results depend on, by which to name or find stored results.</summary>
    /// <param name="extra">A text of your own that the digest is to depend on too.</param>
    /// <exception cref="InvalidOperationException">The study has a rule of your own, which a digest cannot identify.</exception>
    public string Fingerprint(string extra = "")
    {
        RequireBuiltInOrders();
        return StudyRunner.Identify(
            [scenario.Source, variant?.Source],
            settings,
            $"{Options.Days}{Options.VariantOrder?.Order}{extra}"
        );
    }

    private void RequireBuiltInOrders()
    {
        if ((Options.Order.Rule ?? Options.VariantOrder?.Rule) is not null)
        {
            throw new InvalidOperationException("A study under a rule of your own has no fingerprint and no shards.");
        }
    }

    private IEnumerable<string> FindWarnings()
    {
        if (Prepared.LinkWarning is { } warning)
        {
            yield return warning;
        }

        if (Prepared.VariantLinkWarning is { } ofVariant)
        {
            yield return $"In the variant, {ofVariant}";
        }

        if (Prepared.IgnoresVariantRates)
        {
            yield return "The variant's own Rate and Variation lines are not used, as it meets the random events of the base. "
                + "To compare rates, run two studies";
        }
    }

    /// <returns>Whether all days were done. Cancelling makes them fewer, but never none of some.</returns>
    private bool RunDays(Part part, Action<Day> take, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        long first = part.FirstOf(Options.Days);
        long end = part.EndOf(Options.Days);
        long done = 0;
        progress?.Report(end == first ? 1 : 0);
        foreach (Day day in ParallelDays.Run(first, end, Options.Threads ?? Environment.ProcessorCount, Prepared.Simulate))
        {
            take(day);
            done++;
            progress?.Report((double)done / (end - first));
            if (cancellationToken.IsCancellationRequested)
            {
                break;
            }
        }

        return done == end - first;
    }
}
