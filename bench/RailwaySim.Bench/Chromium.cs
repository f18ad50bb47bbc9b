using Microsoft.Playwright;

namespace RailwaySim.Bench;

/// <summary>
/// The system's own Chromium, for the benchmarks and the tests alike. RAILWAYSIM_CHROMIUM names one that is not on the path.
/// </summary>
internal static class Chromium
{
    public static string? Program =>
        Environment.GetEnvironmentVariable("RAILWAYSIM_CHROMIUM")
        ?? (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .SelectMany(folder =>
                (string[])
                    [Path.Join(folder, "chromium"), Path.Join(folder, "chromium-browser"), Path.Join(folder, "google-chrome")]
            )
            .FirstOrDefault(File.Exists);

    // Without a graphics card, WebGL has to be drawn in software.
    public static Task<IBrowser> Launch(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = ["--enable-unsafe-swiftshader"] });
}
