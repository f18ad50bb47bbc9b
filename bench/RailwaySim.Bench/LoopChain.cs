namespace RailwaySim.Bench;

/// <summary>A block-and-point file of loops one after another. The tests use it too.</summary>
internal static class LoopChain
{
    /// <param name="lengths">The blocks on each track of each loop.</param>
    public static string Of(params int[] lengths)
    {
        (List<string> lines, int blocks, int signals) = (["Block b1 NA b2 plus NA s1"], 1, 1);
        foreach ((int loop, int length) in lengths.Index())
        {
            (string opening, string closing, int lead) = ($"p{(2 * loop) + 1}", $"p{(2 * loop) + 2}", ++blocks);
            lines.Add($"Block b{lead} b{lead - 1} {opening} plus s{++signals} NA");
            foreach (int place in Enumerable.Range(0, 2 * length))
            {
                blocks++;
                string down = place % length == 0 ? opening : $"b{blocks - 1}";
                string up = place % length == length - 1 ? closing : $"b{blocks + 1}";
                lines.Add($"Block b{blocks} {down} {up} {(place < length ? "minus" : "plus")} s{++signals} s{++signals}");
            }

            lines.Add(
                $"Point {opening} b{lead} b{lead + 1} b{lead + length + 1}\n"
                    + $"Point {closing} b{lead + length} b{blocks} b{++blocks}\n"
                    + $"Block b{blocks} {closing} b{blocks + 1} plus NA s{++signals}"
            );
        }

        return string.Join('\n', [.. lines, $"Block b{blocks + 1} b{blocks} NA plus s{signals + 1} NA\n"]);
    }
}
