namespace RailwaySim.Bench;

/// <summary>What it costs to refuse an input that is over a limit.</summary>
internal static class Refusals
{
    public static void Run()
    {
        string folder = Measurement.NewFolder("limits");
        Measurement.PrintHeader("Input", "Refused after", "Memory");
        foreach (Oversized input in Oversized.All)
        {
            input.WriteInto(folder);
            string[] arguments =
            [
                $"{Oversized.HeapCap.Name}={Oversized.HeapCap.Value}",
                Measurement.Launcher,
                .. input.Arguments,
            ];
            Measurement run = Measurement.Of(folder, "env", arguments, refusal: input.Cause);
            Measurement.PrintRow(input.Title, $"{run.Seconds:F2} s", $"{run.Megabytes:F0} MB");
        }

        Directory.Delete(folder, recursive: true);
    }
}
