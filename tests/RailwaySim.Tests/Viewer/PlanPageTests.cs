using static Microsoft.Playwright.Assertions;

namespace RailwaySim.Tests.Viewer;

[Needs(Need.Browser)]
public sealed class PlanPageTests(BrowserFixture browser) : IClassFixture<BrowserFixture>, IDisposable
{
    private const string SetRoute = "2dd4bf";

    //   West ---------w1====== Loop ======w2--------- East      on the equator, with west from x = 0 to x = 1 km
    private static readonly Day Files = Day.Case("plans/loop")
        .And(
            """
            # Made up, in the manner of OpenStreetMap
            Shape west 0 0 0 0.008993
            Shape main 0 0.008993 0 0.017986
            Shape loop 0 0.008993 0.001 0.01 0.001 0.017 0 0.017986
            Shape east 0 0.017986 0 0.026979
            """
        );

    private readonly Workspace here = new Workspace().With("net.txt", Files.Network).With("trains.txt", Files.Trains);

    public void Dispose() => here.Dispose();

    [Fact]
    public async Task APlan_IsDrawnAlongItsShapes_AndItsPartsSayWhoHoldsThem()
    {
        await using var run = new Watched(here, "net.txt", "trains.txt", "--console", "--no-results", "--no-random-events");
        run.Process.Type("until 08h02").Await("08h02, paused");
        await run.In(await browser.NewPage());

        await Expect(run.Page.GetByText("© OpenStreetMap contributors")).ToBeVisibleAsync();
        await Expect(run.Panel).ToContainTextAsync("to Easton time");
        Assert.Contains(SetRoute, await run.ColoursAt(0.8, 0));
        Assert.DoesNotContain(SetRoute, await run.ColoursAt(1.25, 0));
        await run.ClickAt(0.8, 0);
        await Expect(run.Panel).ToContainTextAsync("westTrack from 250 to 4900 m of 5000 m, at 72 km/h");
        await Expect(run.Panel).ToContainTextAsync("Occupied or reserved byUp");
        await run.ClickAt(2, 0);
        await Expect(run.Panel).ToContainTextAsync("w2Lies straight (plus); no route has set it yet");

        run.Process.Type("until 08h05");
        await Expect(run.Panel).ToContainTextAsync("Lies to the branch (minus), as set for Down");
        await Expect(run.Page.Locator(".plot .block")).ToHaveCountAsync(0);
        await run.Page.GetByLabel("Blocking times").CheckAsync();
        await Expect(run.Page.Locator(".plot .block").First).ToBeAttachedAsync();
        await run.Find("u1");
        await Expect(run.Panel).ToContainTextAsync("u1At stopSignal at 250 m of west");
        await run.Page.GetByLabel("Timeline").PressAsync("Home");
        await run.Press("Step");
        await run.Find("Down");
        await Expect(run.Panel).ToContainTextAsync("section east@4750");
    }
}
