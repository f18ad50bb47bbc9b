using System.Diagnostics.CodeAnalysis;
using RailwaySim.Cli.Arguments;

namespace RailwaySim.Cli.Simulate;

/// <summary>
/// The native program runs only plain days and studies, and the launcher sends it nothing else. Live runs and Slurm jobs
/// need reflection, which native code lacks, and every further command would make the first build longer.
/// </summary>
internal static class NativeProgram
{
    private const string Switch = "RailwaySim.IsNative";

    /// <summary>The native compiler takes this for a constant, and leaves out the code that it guards.</summary>
    [FeatureSwitchDefinition(Switch)]
    public static bool IsThis => AppContext.TryGetSwitch(Switch, out bool isSet) && isSet;

    public static UsageException Lacks(string what) => new($"The native program has no {what}; start it through ./railway_sim");
}
