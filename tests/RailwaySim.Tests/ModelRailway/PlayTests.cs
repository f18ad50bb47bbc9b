using System.Text.Json.Nodes;
using Microsoft.Playwright;
using RailwaySim.Tests.Viewer;
using static Microsoft.Playwright.Assertions;

namespace RailwaySim.Tests.ModelRailway;

public sealed class PlayTests(BrowserFixture browser) : IClassFixture<BrowserFixture>, IDisposable
{
    // The decoupler is at x = 77, the semaphore at 86, and the switch at 113.
    private readonly Workspace here = new Workspace().With(
        "line.txt",
        "gen cars 4 ; str x 3 ; dec ; str ; sem ; str x 2 ; a: str ; str x 3 ; bump\n$a.out ; crvl ; str ; bin\n"
    );

    public void Dispose() => here.Dispose();

    [Fact]
    public void AConsoleRun_IsRecorded_AndReplaysToTheSameBytes()
    {
        Finished run = here.Pipe(
                "until 2s\nswitch 1\nwobble\nuntil 60s\n",
                "layout",
                "line.txt",
                "--console",
                "--duration=90s",
                "--record=r.json",
                "--output=a.json",
                "--positions=a.csv",
                "--diagram=plan.svg"
            )
            .ShouldExit(0);
        here.Run("layout", "--replay=r.json", "--output=b.json", "--positions=b.csv").ShouldExit(0);

        Assert.Contains("Unknown command 'wobble'", run.Error);
        Assert.Equal(
            (1, 1),
            ((int)JsonNode.Parse(here.Read("a.json"))["switches"], (int)JsonNode.Parse(here.Read("a.json"))["trains_removed"])
        );
        Assert.Equal((here.Read("a.json"), here.Read("a.csv")), (here.Read("b.json"), here.Read("b.csv")));
        Assert.Contains("11 × str", here.Read("plan.svg"));
    }

    [Fact]
    public void ARunWithALoadedState_ReplaysToTheSameEnd()
    {
        string played = here.Pipe(
            "until 3s\nsave_state s.json\nuntil 9s\nload_state s.json\nswitch 1\nuntil 12s\nquit\n",
            "layout",
            "line.txt",
            "--console",
            "--record=r.json"
        ).Out;

        Assert.EndsWith(here.Run("layout", "--replay=r.json").ShouldExit(0).Out.Split("track.\n")[1], played);
    }

    [Fact]
    [Needs(Need.Shell)]
    public void ASavedFile_IsLaidAnew_UnlessItHasAFault()
    {
        using Running run = new Running(here.Start("layout", "line.txt", "--hot-reload")).Await("17 pieces");

        here.With("line.txt", "gen ; wobble");
        run.Await("Unknown piece");
        here.With("line.txt", "gen ; str ; bin");

        Assert.Equal(0, run.Await("3 pieces").Signal("INT").End());
    }

    [Fact]
    [Needs(Need.Browser)]
    public async Task SmokeAndSound_AreOffAtFirst_AndEachHasASwitch()
    {
        IPage page = await browser.NewPage();
        await page.AddInitScriptAsync(
            """
            window.beats = 0;
            const start = AudioBufferSourceNode.prototype.start;
            AudioBufferSourceNode.prototype.start = function () { window.beats++; start.call(this); };
            """
        );
        await using Watched table = await new Watched(here, "layout", "line.txt", "--console").In(page);
        await RunUntil(4);
        await Expect(page.GetByLabel("Smoke")).Not.ToBeCheckedAsync();
        await Expect(page.GetByLabel("Sound")).Not.ToBeCheckedAsync();

        await page.GetByLabel("Smoke").CheckAsync();
        await RunUntil(5);
        string[] withSmoke = await table.ColoursAt(97, 0);
        await page.GetByLabel("Smoke").UncheckAsync();
        await table.View();
        Assert.NotEqual(withSmoke, await table.ColoursAt(97, 0));

        Assert.Equal(0, await page.EvaluateAsync<int>("beats"));
        await page.GetByLabel("Sound").CheckAsync();
        table.Process.Type("speed 0.1").Type("resume");
        await page.WaitForFunctionAsync("() => beats > 1");

        async Task RunUntil(int seconds)
        {
            table.Process.Type($"until {seconds}s").Await($"{seconds} s, paused");
            await Expect(table.Clock).ToContainTextAsync($"0:0{seconds}");
            await table.View();
        }
    }

    [Fact]
    [Needs(Need.Browser)]
    public async Task EachControl_Works()
    {
        await using Watched table = await new Watched(here, "layout", "line.txt", "--console", "--speed=10").In(
            await browser.NewPage()
        );
        ILocator status = table.Page.GetByRole(AriaRole.Status);

        await Says(table.ClickAt(86, -2.9), "semaphore is red");
        await Says(table.ClickAt(113, 0), "Switch 1 is set to route 1");
        await table.Press("Resume");
        await Expect(table.Panel).ToContainTextAsync("at a red semaphore");
        Assert.Contains("ff8c00", await table.ColoursAt(84, 0));
        await Says(table.ClickAt(77, 2.5), "now train 2");
        await Says(table.ClickAt(86, -2.9), "semaphore is green");

        await table.ClickAt(83.5, 0);
        await Says(table.Press("Right"), "route 'Right'");
        await Says(table.Page.GetByLabel("Desired speed").FillAsync("20"), "aims for 20");
        await Expect(table.Panel).ToContainTextAsync("at the end of the track");
        await Says(table.Press("Stop"), "stops");
        await Says(table.Press("Reverse"), "is reversed");
        await table.Page.GetByLabel("Coupling speed").FillAsync("6");
        await Says(table.Press("Couple"), "couple at 6 in/s");
        await Expect(table.Panel).ToContainTextAsync("with 1 cab and 4 cars");
        await table.Page.GetByLabel("Show locks").CheckAsync();

        await table.Press("Generator 1");
        await table.Page.GetByLabel("Cars").FillAsync("2-3");
        await Says(table.Page.Keyboard.PressAsync("Enter"), "cars 2-3");
        await Says(table.Press("Switch off"), "is off");

        await table.Open("Text");
        await table.Page.GetByLabel("Layout text").FillAsync("title Short\ngen ; strr");
        await Expect(table.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Line 2: Unknown piece");
        await table.Page.GetByLabel("Layout text").FillAsync("title Short\ngen ; str ; bin");
        await Expect(table.Page).ToHaveTitleAsync("Short · RailwaySim");

        async Task Says(Task act, string text)
        {
            await act;
            await Expect(status).ToContainTextAsync(text);
        }
    }
}
