using RailwaySim.Formats.Reports;

namespace RailwaySim.Live.Reloading;

/// <summary>What a reload did, in words.</summary>
internal sealed class ReloadSummary
{
    private readonly List<string> parts = [];

    public void Add(string noun, int added = 0, int changed = 0, int removed = 0)
    {
        Add(added, noun, "added");
        Add(changed, noun, "changed");
        Add(removed, noun, "removed");
    }

    public override string ToString() => parts.Count == 0 ? "nothing that affects the run" : string.Join(", ", parts);

    private void Add(int count, string noun, string verb)
    {
        if (count > 0)
        {
            parts.Add($"{Wording.Count(count, noun)} {verb}");
        }
    }
}
