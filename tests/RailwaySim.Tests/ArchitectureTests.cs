using System.Reflection;
using System.Runtime.CompilerServices;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;
using RailwaySim.Engine;

namespace RailwaySim.Tests;

public class ArchitectureTests
{
    // A module uses only those in rows above it.
    private static readonly string[][] Layers =
    [
        ["Units", "Collections"],
        ["Solving"],
        ["Track"],
        ["Trains"],
        ["Routing"],
        ["Motion"],
        ["Paths"],
        ["Planning"],
        ["Signalling"],
        ["Disruptions"],
        ["Engine"],
        ["Logs"],
        ["Formats.Text"],
        ["TrackPlans"],
        ["PlanTraffic"],
        ["Formats"],
        ["Charts", "Control"],
        ["RunningTimes", "Gtfs", "Live", "Studies", "Calibration", "Capacity", "Interlocking", "Dispatch", "ModelRailway"],
        ["Api"],
    ];

    private static readonly Architecture Library = new ArchLoader().LoadAssembly(typeof(TrafficRun).Assembly).Build();

    [Fact]
    public void EveryModule_HasItsLayer() =>
        Assert.Equal(
            Layers.SelectMany(layer => layer).Order(),
            Library.Types.Select(type => ModuleOf(type.FullName)).OfType<string>().Distinct().Order()
        );

    [Fact]
    public void AModule_UsesOnlyThoseAboveIt() =>
        Assert.DoesNotContain(Uses(), use =>
            ModuleOf(use.Used) is { } used && used != ModuleOf(use.User) && LayerOf(use.Used) >= LayerOf(use.User)
        );

    [Fact]
    public void TheEngine_TouchesNoFileConsoleClockOrThread() =>
        Assert.DoesNotContain(Uses(), use => IsEngine(use.User) && IsOutsideWorld(use.Used));

    [Fact]
    public void TheProof_SharesNoLogicWithTheDerivation() =>
        Assert.DoesNotContain(Uses(), use =>
            use.Used.Contains(".TrackPlans.Deriving.")
            && !use.User.Contains(".TrackPlans.Deriving.")
            && !use.User.Contains(".ControlTables")
            && !use.User.Contains(".Api.InterlockingTable")
            && !use.User.Contains(".PlanTraffic.SignalledPlan")
        );

    [Fact]
    public void TrackPlans_NeedNothingOfTheEngine() =>
        Assert.DoesNotContain(Uses(), use =>
            ModuleOf(use.User) is "TrackPlans" or "Formats.Text"
            && ModuleOf(use.Used) is not (null or "TrackPlans" or "Formats.Text" or "Units" or "Collections")
        );

    [Fact]
    public void Control_TheSameSearchFindsThatFormatsTouchFilesAndTheEngine()
    {
        Assert.Contains(Uses(), use => ModuleOf(use.User) == "Formats.Text" && IsOutsideWorld(use.Used));
        Assert.Contains(Uses(), use => ModuleOf(use.User) == "Formats" && ModuleOf(use.Used) == "Engine");
    }

    [Fact]
    public void TheEngine_HasNoStaticStateThatChanges() =>
        Assert.DoesNotContain(
            typeof(TrafficRun)
                .Assembly.GetTypes()
                .Where(type => IsEngine(type.FullName) && !type.IsDefined(typeof(CompilerGeneratedAttribute)))
                .SelectMany(type => type.GetFields(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)),
            field => !field.IsInitOnly && !field.IsLiteral
        );

    private static IEnumerable<(string User, string Used)> Uses() =>
        Library.Types
            .Where(type => ModuleOf(type.FullName) is not null)
            .SelectMany(type => type.Dependencies.Select(dependency => (type.FullName, dependency.Target.FullName)))
            .Distinct();

    private static string ModuleOf(string type) =>
        type.Split('.') switch
        {
            ["RailwaySim", "Formats", "Text", _, ..] => "Formats.Text",
            ["RailwaySim", var module, _, ..] => module,
            _ => null,
        };

    private static int LayerOf(string type) => Array.FindIndex(Layers, layer => layer.Contains(ModuleOf(type)));

    private static bool IsEngine(string type) =>
        ModuleOf(type) is not null && LayerOf(type) <= LayerOf("RailwaySim.Logs.Logbook");

    private static bool IsOutsideWorld(string type) =>
        type.StartsWith("System.IO.", StringComparison.Ordinal)
        || type.StartsWith("System.Threading.T", StringComparison.Ordinal)
        || type
            is "System.Console"
                or "System.DateTime"
                or "System.DateTimeOffset"
                or "System.Diagnostics.Stopwatch"
                or "System.Random"
                or "System.TimeProvider";
}
