using RailwaySim.Formats.Text;

namespace RailwaySim.Studies;

/// <summary>Checks that some files are all the shards of one study, each once.</summary>
internal static class ShardSet
{
    /// <returns>Them in order.</returns>
    /// <exception cref="InputException">With every shard that is cut, foreign, doubled or missing.</exception>
    public static List<Shard> Open(IEnumerable<string> paths)
    {
        List<Diagnostic> faults = [];
        List<Shard> shards = OpenEach(paths, faults);

        // The study that most of them belong to is the one meant.
        List<Shard> own = shards
            .GroupBy(shard => (shard.Header.Outline.Identity, shard.Header.Part.Count))
            .MaxBy(study => study.Count())
            ?.ToList()
            ?? [];
        foreach (Shard foreign in shards.Except(own))
        {
            const string Hint = "all shards need the same files, seed, flags and number of shards";
            faults.Add(
                new Diagnostic(
                    $"'{foreign.Path}' is foreign: it is not of the same study as '{own[0].Path}'",
                    foreign.Path,
                    Hint: Hint
                )
            );
        }

        ILookup<Part, Shard> byPart = own.ToLookup(shard => shard.Header.Part);
        foreach (IGrouping<Part, Shard> twins in byPart)
        {
            faults.AddRange(
                twins
                    .Skip(1)
                    .Select(twin => new Diagnostic(
                        $"Shard {twins.Key} is given twice: '{twins.First().Path}' and '{twin.Path}'",
                        twin.Path
                    ))
            );
        }

        int count = own.FirstOrDefault()?.Header.Part.Count ?? 0;
        IEnumerable<Part> missing = Enumerable
            .Range(0, count)
            .Select(index => new Part(index, count))
            .Where(part => !byPart.Contains(part));
        faults.AddRange(
            missing
                .Take(FaultList.MostPerFile)
                .Select(part => new Diagnostic($"Shard {part} is missing", Hint: $"run the study with --shard={part}"))
        );
        return faults.Count == 0
            ? [.. own.OrderBy(shard => shard.Header.Part.Index)]
            : throw new InputException([.. faults.Take(FaultList.MostPerFile)]);
    }

    private static List<Shard> OpenEach(IEnumerable<string> paths, List<Diagnostic> faults)
    {
        List<Shard> shards = [];
        Dictionary<string, Outline> outlines = [];
        foreach (string path in paths)
        {
            try
            {
                // Shards of one study share one outline, which is most of a header.
                ShardHeader header = Shard.Open(path).Header;
                outlines.TryAdd(header.Outline.Identity, header.Outline);
                shards.Add(new Shard(path, header with { Outline = outlines[header.Outline.Identity] }));
            }
            catch (InputException refused)
            {
                faults.AddRange(refused.Faults);
            }
        }

        return shards;
    }
}
