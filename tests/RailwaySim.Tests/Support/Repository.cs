namespace RailwaySim.Tests.Support;

internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string PathOf(string relative) => Path.Join(Root, relative);

    /// <summary>A real file from elsewhere. The test is skipped without it, except in CI.</summary>
    public static string Data(string relative)
    {
        string folder = Environment.GetEnvironmentVariable("RAILWAYSIM_DATA") ?? PathOf("../shared/data");
        Require(Directory.Exists(folder), $"No real data in {folder}: set RAILWAYSIM_DATA");
        return Path.GetFullPath(Path.Join(folder, relative));
    }

    /// <summary>How many random cases to try. RAILWAYSIM_SOAK=100 multiplies their number, for a long search.</summary>
    public static int Seeds(int usual) =>
        usual * (int.TryParse(Environment.GetEnvironmentVariable("RAILWAYSIM_SOAK"), out int factor) ? factor : 1);

    public static void Require(bool isThere, string reason)
    {
        if (!isThere)
        {
            Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), reason);
            Assert.Fail(reason);
        }
    }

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
