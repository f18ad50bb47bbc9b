namespace RailwaySim.Bench;

/// <summary>Deriving and proving control tables.</summary>
internal static class Proofs
{
    public static void Run()
    {
        string folder = Measurement.NewFolder("interlocking");
        Measurement.PrintHeader("Network", "Routes", "Derived", "Derived and proved", "States");
        Row("Eidsvoll", Measurement.Data("railml/eidsvoll.railml"));
        foreach (int loops in (int[])[50, 500])
        {
            File.WriteAllText(Path.Join(folder, "chain.txt"), LoopChain.Of([.. Enumerable.Repeat(1, loops)]));
            Row($"A chain of {loops} loops", "chain.txt");
        }

        void Row(string title, string file)
        {
            Measurement derived = Measurement.OfRailwaySim(folder, runs: 5, "interlock", file, "--all", "--output=table.csv");
            Measurement proved = Measurement.OfRailwaySim(folder, runs: 5, "interlock", file, "--all", "--verify");
            Measurement.PrintRow(
                title,
                $"{File.ReadLines(Path.Join(folder, "table.csv")).Count() - 1:N0}",
                $"{derived.Seconds:F2} s",
                $"{proved.Seconds:F2} s",
                proved.Output.Split(" states explored")[0].Split(' ')[^1]
            );
        }
    }
}
