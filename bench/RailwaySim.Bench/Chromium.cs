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
            .Concat(UsualPlaces)
            .FirstOrDefault(File.Exists);

    // On macOS and Windows a browser is not on the path. Edge is a Chromium too.
    private static string[] UsualPlaces =>
        [
            "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
            Environment.ExpandEnvironmentVariables(@"%ProgramFiles%\Google\Chrome\Application\chrome.exe"),
            Environment.ExpandEnvironmentVariables(@"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe"),
        ];

    // Without a graphics card, WebGL has to be drawn in software.
    public static Task<IBrowser> Launch(IPlaywright playwright) =>
        playwright.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = ["--enable-unsafe-swiftshader"] });
}
