namespace RailwaySim.Tests.Commands;

public sealed class ImportAgainTests : IDisposable
{
    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Theory]
    [InlineData("osm", "examples/tramway.osm", "out/")]
    [InlineData("gtfs", "examples/feed", "")]
    public void AMendedFile_IsReplaced_ButKeptUnderAnotherName(string format, string source, string folder)
    {
        string[] flags = folder == "" ? [] : [$"--output-dir={folder}"];
        string Import() => here.Run(["import", format, Repository.PathOf(source), .. flags]).ShouldExit(0).Out;
        Import();
        string imported = here.Read($"{folder}network.txt");

        Assert.DoesNotContain("is kept as", Import());
        here.With($"{folder}network.txt", $"{imported}# mended\n");
        Assert.Contains("network.old-1.txt", Import());
        here.With($"{folder}network.txt", $"{imported}# mended again\n");
        Assert.Contains("network.old-2.txt", Import());

        Assert.Equal(imported, here.Read($"{folder}network.txt"));
        Assert.Equal($"{imported}# mended\n", here.Read($"{folder}network.old-1.txt"));
        Assert.Equal($"{imported}# mended again\n", here.Read($"{folder}network.old-2.txt"));
    }
}
