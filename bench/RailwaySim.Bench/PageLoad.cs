using System.Diagnostics;
using System.Globalization;
using Microsoft.Playwright;

namespace RailwaySim.Bench;

/// <summary>What the viewer costs the browser and the socket, at 60 times real time in the middle of the day.</summary>
internal static class PageLoad
{
    private const int Seconds = 10;

    public static async Task Run()
    {
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = Chromium.Program is null
            ? throw new BenchmarkException("This benchmark needs Chromium")
            : await Chromium.Launch(playwright);
        Measurement.PrintHeader("Day", "Trains under way", "Script for each frame drawn", "Map data", "All data");
        foreach (GridDay day in (GridDay[])[new(side: 20, trains: 4000), new(side: 64, trains: 4000), new(side: 20, trains: 400)])
        {
            var start = new ProcessStartInfo(
                Measurement.Launcher,
                [.. GridDay.Arguments, "--render", "--no-browser", "--console"]
            )
            {
                WorkingDirectory = day.Write(),
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            };
            using Process process = Process.Start(start)!;
            try
            {
                await process.StandardInput.WriteAsync("until 12h00\nresume\n");
                await process.StandardOutput.ReadLineAsync();
                await Watch(browser, (await process.StandardOutput.ReadLineAsync())!.Split(' ')[1], day.Title);
            }
            finally
            {
                process.Kill();
            }
        }
    }

    private static async Task Watch(IBrowser browser, string address, string title)
    {
        IPage page = await browser.NewPageAsync(
            new()
            {
                ViewportSize = new() { Width = 1440, Height = 900 },
            }
        );
        (long frames, long all) = (0, 0);
        page.WebSocket += (_, socket) =>
            socket.FrameReceived += (_, message) =>
                (frames, all) = (
                    frames + (message.Text!.Contains("\"newRoutes\"", StringComparison.Ordinal) ? message.Text.Length : 0),
                    all + message.Text.Length
                );
        await page.GotoAsync(address);
        await Task.Delay(4000);
        (frames, all) = (0, 0);
        long began = Stopwatch.GetTimestamp();
        List<double> script = [];
        for (int second = 0; second < Seconds; second++)
        {
            await Task.Delay(1000);
            script.Add(
                double.Parse(
                    (await page.Locator(".frame-rate").GetAttributeAsync("data-script-ms"))!,
                    CultureInfo.InvariantCulture
                )
            );
        }

        double kilo = 1000 * Stopwatch.GetElapsedTime(began).TotalSeconds;
        Measurement.PrintRow(
            title,
            await page.Locator(".figure dd").First.InnerTextAsync(),
            $"{script.Average():F1} ms",
            $"{frames / kilo:F0} kB/s",
            $"{all / kilo:F0} kB/s"
        );
        await page.CloseAsync();
    }
}
