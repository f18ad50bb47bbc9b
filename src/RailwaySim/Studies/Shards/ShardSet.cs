using RailwaySim.Formats.Text;

namespace RailwaySim.Studies.Shards;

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
        List<Shard> own = [.. shards.GroupBy(StudyOf).MaxBy(study => study.Count()) ?? Enumerable.Empty<Shard>()];
        faults.AddRange(shards.Except(own).Select(shard => Foreign(shard, own[0])));

        ILookup<Part, Shard> byPart = own.ToLookup(shard => shard.Header.Part);
        faults.AddRange(byPart.SelectMany(twins => twins.Skip(1).Select(twin => Doubled(twins.First(), twin))));

        int count = own.FirstOrDefault()?.Header.Part.Count ?? 0;
        IEnumerable<Part> parts = Enumerable.Range(0, count).Select(index => new Part(index, count));
        faults.AddRange(parts.Where(part => !byPart.Contains(part)).Take(FaultList.MostPerFile).Select(Missing));
        return faults.Count == 0
            ? [.. own.OrderBy(shard => shard.Header.Part.Index)]
            : throw new InputException([.. faults.Take(FaultList.MostPerFile)]);
    }

    private static (string, int) StudyOf(Shard shard) => (shard.Header.Outline.Identity, shard.Header.Part.Count);

    private static Diagnostic Foreign(Shard shard, Shard own) =>
        new(
            $"'{shard.Path}' is foreign: it is not of the same study as '{own.Path}'",
            shard.Path,
            hint: "all shards need the same files, seed, flags and number of shards"
        );

    private static Diagnostic Doubled(Shard first, Shard twin) =>
        new($"Shard {twin.Header.Part} is given twice: '{first.Path}' and '{twin.Path}'", twin.Path);

    private static Diagnostic Missing(Part part) => new($"Shard {part} is missing", hint: $"run the study with --shard={part}");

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
