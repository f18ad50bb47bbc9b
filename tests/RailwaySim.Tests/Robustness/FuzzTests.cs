using System.IO.Compression;
using System.Text;
using RailwaySim.Formats.Text;

namespace RailwaySim.Tests.Robustness;

public class FuzzTests
{
    private const int Seeds = 150;

    // These readers share most of their code with those of the main samples.
    private const int FurtherSeeds = 15;

    // Far beyond any honest run of these samples: it is there to end a hang, not to measure.
    private static readonly TimeSpan Patience = Running.Patience;

    [Theory]
    [MemberData(nameof(Samples.Files), MemberType = typeof(Samples))]
    public void ASpoiltFile_IsUsedOrRefused_ButNeverCrashesOrHangs(string file)
    {
        InputFormat format = Samples.Named(file);
        ShouldSurvive(seed => new Mutator(seed).Spoil(format.Sample), format.Use);
    }

    [Theory]
    [MemberData(nameof(FurtherSamples.Names), MemberType = typeof(FurtherSamples))]
    public void AFurtherSpoiltFile_IsUsedOrRefused(string name)
    {
        InputFormat format = FurtherSamples.All.Single(format => format.File == name);

        // If the sound sample were refused, the spoilt ones would try nothing.
        format.Use(format.Bytes);
        ShouldSurvive(seed => new Mutator(seed).Spoil(format.Sample), format.Use, FurtherSeeds);
    }

    [Theory]
    [InlineData("v1", Seeds)]
    [InlineData("v2", FurtherSeeds)]
    public void ASpoiltShard_IsMergedOrRefused(string version, int seeds)
    {
        using var here = new Workspace();
        byte[] shard = File.ReadAllBytes(Repository.PathOf($"tests/samples/{version}/0-of-1.shard"));
        string Merge(byte[] bytes) => Jobs.Merge(here.With("shard", bytes).PathOf("shard"));

        ShouldSurvive(seed => new Mutator(seed).Spoil(shard), Merge, seeds);
    }

    [Fact]
    public void ASpoiltGzippedMap_IsImportedOrRefused()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionMode.Compress))
        {
            gzip.Write(Samples.Named("map.osm").Bytes);
        }

        ShouldSurvive(seed => new Mutator(seed).Spoil(packed.ToArray()), Samples.Named("map.osm").Use, FurtherSeeds);
    }

    [Fact]
    public void ASpoiltPbf_IsImportedOrRefused() =>
        ShouldSurvive(seed => new Mutator(seed).Spoil(RealTrack.MapTests.Pbf()), bytes => Jobs.ImportMap(bytes).Contents());

    [Fact]
    public void ASpoiltZip_IsImportedOrRefused()
    {
        using Workspace here = Samples.Folder();
        ZipFile.CreateFromDirectory(here.PathOf("feed"), here.PathOf("sound.zip"));
        byte[] zip = File.ReadAllBytes(here.PathOf("sound.zip"));
        ShouldSurvive(
            seed => new Mutator(seed).Spoil(zip),
            bytes => Jobs.Import(here.With("feed.zip", bytes).PathOf("feed.zip"))
        );
    }

    [Fact]
    [Needs(Need.Time)]
    public void Found_ATrainEverySecond_IsImportedWithoutEndlessTrials() =>
        Assert.Contains(
            "Imported 7,",
            Samples.Named("feed/frequencies.txt").Use([.. "trip_id,start_time,end_time,headway_secs\nup,06:00:00,08:00:00,1"u8])
        );

    [Fact]
    public void Found_AShardWithAMisspeltKey_IsRefused()
    {
        using Workspace here = Samples.Folder();
        ZipFile.ExtractToDirectory(here.PathOf("0-of-1.shard"), here.PathOf("parts"));
        here.With("parts/study.json", here.Read("parts/study.json").Replace("\"outline\"", "\"outlinf\""));
        ZipFile.CreateFromDirectory(here.PathOf("parts"), here.PathOf("spoilt"));

        Assert.Contains("damaged", Assert.Throws<InputException>(() => Jobs.Merge(here.PathOf("spoilt"))).Message);
    }

    [Fact]
    public void Control_AParserThatTrustsItsInput_IsCaught() =>
        Assert.NotEmpty(
            Finds(
                seed => new Mutator(seed).Spoil("12 34"),
                bytes => $"{Encoding.UTF8.GetString(bytes).Split(' ').Sum(int.Parse)}"
            )
        );

    private static void ShouldSurvive(Func<int, byte[]> spoil, Func<byte[], string> use, int seeds = Seeds) =>
        Assert.True(Finds(spoil, use, seeds) is var finds && finds.Count == 0, string.Join("\n\n", finds));

    /// <returns>The first file for each place at which the program failed.</returns>
    private static List<string> Finds(Func<int, byte[]> spoil, Func<byte[], string> use, int seeds = Seeds)
    {
        Dictionary<string, string> finds = [];
        foreach (int seed in Repository.Seeds(seeds).TakeWhile(_ => !finds.ContainsKey("a hang")))
        {
            byte[] file = spoil(seed);
            if (FaultOf(() => use(file)) is { } fault)
            {
                finds.TryAdd(
                    fault,
                    $"Seed {seed}: {fault}\n{Diagnostic.Printable(Encoding.UTF8.GetString(file).Replace("\n", "⏎"))}"
                );
            }
        }

        return [.. finds.Values];
    }

    private static string FaultOf(Func<string> job)
    {
        Exception fault = null;
        var thread = new Thread(() => fault = Record.Exception(job)) { IsBackground = true };
        thread.Start();
        return !thread.Join(Patience) ? "a hang"
            : fault is null or InputException ? null
            : $"{fault.GetType().Name} {fault.GetBaseException().StackTrace.Split('\n').FirstOrDefault(frame => frame.Contains("at RailwaySim."))?.Trim()}";
    }
}
