using System.Reflection;
using System.Text.RegularExpressions;
using RailwaySim.Api;
using RailwaySim.Osm;

namespace RailwaySim.Tests.Library;

public class PublicSurfaceTests
{
    /// <summary>A simulation hands live control to this type, which is no part of the library.</summary>
    private const string LiveControl = "LiveTraffic";

    private static readonly Assembly Core = typeof(Scenario).Assembly;
    private static readonly Type[] PublicTypes =
    [
        .. Core.GetExportedTypes(),
        .. typeof(OpenStreetMap).Assembly.GetExportedTypes(),
    ];
    private static readonly string[] NamespacesOfRelease1 = ["RailwaySim", "RailwaySim.Dispatch", "RailwaySim.Interlocking"];

    private static Assembly Program => field ??= Assembly.LoadFrom(Path.Join(Repository.ProgramFolder, "railway_sim.dll"));

    [Theory]
    [InlineData("SimulateCommand", "SlurmArray")]
    [InlineData("MergeCommand", "StudyOutputs")]
    [InlineData("CapacityCommand", "Flags")]
    [InlineData("SlotCommand", "Terminal")]
    public void ACommand_AndAllThatItCalls_UseNothingInternal(string command, string oneThatItCalls)
    {
        List<Type> parts = PartsOf(command);

        Assert.Contains(oneThatItCalls, parts.Select(part => part.Name));
        Assert.Empty(parts.SelectMany(InternalsUsedBy));
    }

    [Theory]
    [InlineData(LiveControl, "LiveTraffic uses LiveRun")]
    [InlineData(LiveControl, "LiveTraffic uses RunResult..ctor")]
    [InlineData(LiveControl, "LiveTraffic uses TrafficCommands.UsualSpeed")]
    public void Control_TheSameSearchFindsInternalTypesMembersAndConstants(string type, string use) =>
        Assert.Contains(use, PartsOf(type).SelectMany(InternalsUsedBy));

    /// <summary>
    /// A program for 1.0 imports only these namespaces, so a new type elsewhere cannot clash with any of its names.
    /// </summary>
    [Fact]
    public void TheNamespacesOfRelease1_HaveGainedNoType() =>
        Assert.Equal(
            "Conflict ControlTables DispatchOptions DispatchResult FreightDispatch TableRow Traffic TrainResult Trip TripLeg",
            string.Join(' ', PublicTypes.Where(IsOfRelease1).Select(type => type.Name).Order(StringComparer.Ordinal))
        );

    [Fact]
    public void NoTwoPublicTypes_ShareAName_AndNoNewOneIsPositional()
    {
        Assert.Distinct(PublicTypes.Select(type => type.Name));
        Assert.All(PublicTypes.Where(type => type.GetMethod("Deconstruct") is not null), type => Assert.True(IsOfRelease1(type)));
    }

    [Theory]
    [InlineData(typeof(JourneyStatus), typeof(RailwaySim.Engine.Journeys.TrainStatus))]
    [InlineData(typeof(WaitCause), typeof(RailwaySim.Signalling.Explaining.WaitReason))]
    public void APublicEnum_MatchesTheOneThatItIsCastFrom(Type shown, Type inner) =>
        Assert.Equal(Enum.GetNames(inner), Enum.GetNames(shown));

    [Fact]
    public void TheKindsOfIncident_AreThoseOfDisruptions_AndHazards() =>
        Assert.Equal([.. Enum.GetNames<RailwaySim.Disruptions.DisruptionKind>(), "Hazard"], Enum.GetNames<IncidentKind>());

    [Theory]
    [InlineData("docs/library.md")]
    [InlineData("packaging/README.md")]
    public void EachExampleOfAPage_IsFromASample(string page)
    {
        string samples = string.Concat(
            Directory.GetFiles(Repository.PathOf("samples"), "Program.cs", SearchOption.AllDirectories).Select(File.ReadAllText)
        );
        MatchCollection examples = Regex.Matches(File.ReadAllText(Repository.PathOf(page)), "(?s)```csharp\n(.*?)```");

        Assert.NotEmpty(examples);
        Assert.All(examples, example => Assert.Contains(example.Groups[1].Value, samples));
    }

    private static bool IsOfRelease1(Type type) => NamespacesOfRelease1.Contains(type.Namespace);

    /// <summary>A type of the program, and all others of the program that it leads to.</summary>
    private static List<Type> PartsOf(string name)
    {
        static Type Outermost(Type type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

        HashSet<Type> parts = [Program.GetTypes().Single(type => type.Name == name)];
        Queue<Type> unread = new(parts);
        while (unread.TryDequeue(out Type part))
        {
            IEnumerable<Type> used = CompiledUses
                .Of(part)
                .OfType<Type>()
                .Where(type => type.Assembly == Program)
                .Select(Outermost);
            foreach (Type next in used.Where(type => type.Name != LiveControl && parts.Add(type)))
            {
                unread.Enqueue(next);
            }
        }

        return [.. parts];
    }

    private static IEnumerable<string> InternalsUsedBy(Type part) =>
        CompiledUses
            .Of(part)
            .Where(member => member.Module.Name.StartsWith("RailwaySim", StringComparison.Ordinal) && !IsPublic(member))
            .Select(member => member is Type ? member.Name : $"{member.DeclaringType.Name}.{member.Name}")
            .Concat(InternalConstantsIn(part))
            .Select(name => $"{part.Name} uses {name}");

    /// <summary>The compiler copies a constant's value, so only the source shows its use.</summary>
    private static IEnumerable<string> InternalConstantsIn(Type part)
    {
        string[] files = Directory.GetFiles(
            Repository.PathOf("src/RailwaySim.Cli"),
            $"{part.Name}.cs",
            SearchOption.AllDirectories
        );
        HashSet<string> named =
        [
            .. Regex
                .Matches(string.Concat(files.Select(File.ReadAllText)), @"\b(?=(\w+\.\w+))")
                .Select(name => name.Groups[1].Value),
        ];
        return Core.GetTypes()
            .SelectMany(type => type.GetFields(CompiledUses.Declared))
            .Where(field => field.IsLiteral && !(IsPublic(field) && IsPublic(field.DeclaringType)))
            .Select(field => $"{field.DeclaringType.Name}.{field.Name}")
            .Where(named.Contains);
    }

    private static bool IsPublic(MemberInfo member) =>
        member switch
        {
            Type type => type.IsVisible,
            FieldInfo field => field.IsPublic,
            MethodBase method => method.IsPublic,
            _ => true,
        };
}
