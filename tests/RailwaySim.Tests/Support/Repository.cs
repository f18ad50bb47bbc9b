namespace RailwaySim.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Join(Root, relative);

    /// <summary>The name of the folder that each project is built into, such as <c>release</c>.</summary>
    public static string Configuration => new DirectoryInfo(AppContext.BaseDirectory).Name;

    /// <summary>Where the program has been built along with the tests.</summary>
    public static string ProgramFolder => Path.GetFullPath($"../../RailwaySim.Cli/{Configuration}", AppContext.BaseDirectory);

    /// <summary>The command under test. RAILWAYSIM_PROGRAM names another build of it.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("RAILWAYSIM_PROGRAM")
        ?? Path.Join(ProgramFolder, OperatingSystem.IsWindows() ? "railway_sim.exe" : "railway_sim");

    public static string NativeProgram => PathOf("artifacts/native/railway_sim");

    public static string DataFolder => Environment.GetEnvironmentVariable("RAILWAYSIM_DATA") ?? PathOf("../shared/data");

    /// <summary>A real file from elsewhere, for a test that is marked <c>[Needs(Need.RealData)]</c>.</summary>
    public static string Data(string relative)
    {
        NeedsAttribute.ShouldBeDeclared(Need.RealData);
        return Path.GetFullPath(Path.Join(DataFolder, relative));
    }

    /// <summary>The seeds of a random test. RAILWAYSIM_SOAK=100 multiplies their number, for a long search.</summary>
    /// <remarks>RAILWAYSIM_FIRST_SEED starts them elsewhere, so that such a search can be run in parts.</remarks>
    public static IEnumerable<int> Seeds(int usual) =>
        Enumerable.Range(Setting("RAILWAYSIM_FIRST_SEED") ?? 0, usual * (Setting("RAILWAYSIM_SOAK") ?? 1));

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int number) ? number : null;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(folder.FullName, "RailwaySim.slnx")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
