using System.Net;
using System.Net.NetworkInformation;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json;

namespace RailwaySim.Tests.Viewer;

[Needs(Need.Page)]
public sealed class ServerTests : IDisposable
{
    private static readonly string[] Valley =
    [
        Repository.PathOf("examples/valley.network.txt"),
        Repository.PathOf("examples/valley.trains.txt"),
        "--seed=1",
        "--no-results",
    ];

    private readonly Workspace here = new();
    private readonly HttpClient http = new(new HttpClientHandler { UseProxy = false });

    private static CancellationToken Cancel => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        http.Dispose();
        here.Dispose();
    }

    [Fact]
    public async Task ARequest_NeedsTheToken_OurHostAndOurOrigin_AndNamesNoFile()
    {
        here.Environment["ASPNETCORE_URLS"] = "http://127.0.0.2:0";
        await using var run = new Watched(here, [.. Valley, "--console"]);
        var address = new Uri(run.Address);
        string origin = address.GetLeftPart(UriPartial.Authority);

        Assert.Equal(
            IPAddress.Loopback,
            Assert
                .Single(IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners(), listener =>
                    listener.Port == address.Port
                )
                .Address
        );
        Assert.StartsWith(
            "default-src 'none'; script-src 'self';",
            (await Get(run.Address)).Headers.GetValues("Content-Security-Policy").Single()
        );
        Assert.Equal(HttpStatusCode.Forbidden, (await Get($"{origin}/")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await Get($"{origin}/{new string('0', 32)}/page.js")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await Get(run.Address, "Host", $"elsewhere.example:{address.Port}")).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await Get(run.Address, "Origin", "http://elsewhere.example")).StatusCode);
        Assert.Equal(HttpStatusCode.NotFound, (await Get($"{run.Address}..%2Frailway_sim.dll")).StatusCode);
        await Assert.ThrowsAsync<WebSocketException>(() => Connect(run, "http://elsewhere.example"));
        await Assert.ThrowsAsync<WebSocketException>(() => Connect(run, ""));
    }

    [Fact]
    public async Task TheSocket_RefusesFilesNonsenseAndLongMessages_AndTheRunGoesOn()
    {
        await using var run = new Watched(here, [.. Valley, "--console"]);
        using ClientWebSocket socket = await Connect(run);
        foreach (
            string command in new[]
            {
                "save_state x.json",
                "load_state x.json",
                "quit",
                "add_train X - - - - Harbour Ashford now 0s STOCK=x.yaml",
            }
        )
        {
            Assert.Contains(
                "none that names a file",
                await Ask(socket, JsonSerializer.Serialize(new { ask = "command", text = command }))
            );
        }

        foreach (
            string nonsense in new[]
            {
                "",
                "[]",
                "{\"ask\":7}",
                "{\"ask\":\"train\",\"index\":-1}",
                "{\"ask\":\"rail\",\"index\":1e99}",
                "{\"ask\":\"diagram\",\"span\":1,\"between\":[]}",
            }
        )
        {
            Assert.StartsWith("{\"error\"", await Ask(socket, nonsense));
        }

        await Ask(socket, new string(' ', 64 << 10) + "{}");

        Assert.Equal(WebSocketCloseStatus.MessageTooBig, socket.CloseStatus);
        Assert.Empty(here.Files);
        run.Process.Type("until 07h00").Await("07h00, paused");
    }

    [Fact]
    [Needs(Need.Shell)]
    public async Task ATabThatNeverReads_ChangesNoByte_AndThePageStaysUntilTheEnd()
    {
        here.Run([.. Valley, "--output=plain.csv", "--trace=plain.trace"]).ShouldExit(0);
        await using var run = new Watched(here, [.. Valley, "--speed=0.001", "--output=watched.csv", "--trace=watched.trace"]);
        using ClientWebSocket deaf = await Connect(run);
        using ClientWebSocket socket = await Connect(run);
        for (int question = 0; question < 500; question++)
        {
            await deaf.SendAsync(
                Encoding.UTF8.GetBytes("{\"ask\":\"train\",\"index\":4}"),
                WebSocketMessageType.Text,
                true,
                Cancel
            );
        }

        await Ask(socket, "{\"ask\":\"command\",\"text\":\"speed 20000\"}");
        run.Process.Await("stays open until Ctrl-C");

        Assert.Equal(here.Read("plain.csv") + here.Read("plain.trace"), here.Read("watched.csv") + here.Read("watched.trace"));
        Assert.Contains("\"isOver\":true", await Ask(socket, "{\"ask\":\"frame\"}"));
        Assert.Equal(0, run.Process.Signal("TERM").End());
    }

    [Fact]
    public async Task APortInUse_IsExplained()
    {
        await using var first = new Watched(here, [.. Valley, "--console"]);
        int port = new Uri(first.Address).Port;

        Assert.Contains(
            $"Port {port} is already in use",
            here.Run([.. Valley, "--render", "--no-browser", $"--port={port}"]).ShouldExit(1).Error
        );
    }

    [Fact]
    [Needs(Need.Shell)]
    public void WithoutNode_TheMessageSaysWhatToInstall()
    {
        here.With("scripts/build-page", File.ReadAllText(Repository.PathOf("scripts/build-page")))
            .With("bin/node", "#!/bin/sh\nexit 127\n");
        here.Environment["PATH"] = $"{here.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";

        Assert.Contains(
            "needs Node.js 20.19 or later",
            Workspace.Finish(here.StartProgram("sh", "-c", "chmod +x bin/node; sh scripts/build-page")).ShouldExit(1).Error
        );
    }

    [Fact]
    [Needs(Need.Shell)]
    public void TwoBuildsAtOnce_BuildThePageOnce()
    {
        const string Targets = "src/Viewer/Page.targets";
        const string Build = $"dotnet msbuild {Targets} -t:BuildPage -p:RequirePage=true -nodeReuse:false";
        here.With(Targets, File.ReadAllText(Repository.PathOf("src/RailwaySim.Viewer/Page.targets")))
            .With("src/Viewer/web/index.html", "")
            .With("bin/node", "#!/bin/sh\necho v22.0.0\n")
            .With("bin/npm", "#!/bin/sh\n[ $1 != run ] || { echo built >> ../../../builds; sleep 1; }\n");
        here.Environment["PATH"] = $"{here.PathOf("bin")}:{Environment.GetEnvironmentVariable("PATH")}";

        Workspace.Finish(here.StartProgram("sh", "-c", $"chmod +x bin/*; {Build} & {Build} && wait $!")).ShouldExit(0);

        Assert.Equal("built\n", here.Read("builds"));
    }

    private static async Task<ClientWebSocket> Connect(Watched run, string origin = null)
    {
        var socket = new ClientWebSocket { Options = { Proxy = null } };
        socket.Options.SetRequestHeader("Origin", origin ?? new Uri(run.Address).GetLeftPart(UriPartial.Authority));
        await socket.ConnectAsync(new Uri($"ws{run.Address[4..]}socket"), Cancel);
        return socket;
    }

    private static async Task<string> Ask(ClientWebSocket socket, string question)
    {
        byte[] answer = new byte[1 << 16];
        await socket.SendAsync(Encoding.UTF8.GetBytes(question), WebSocketMessageType.Text, true, Cancel);
        return Encoding.UTF8.GetString(answer, 0, (await socket.ReceiveAsync(answer, Cancel)).Count);
    }

    private async Task<HttpResponseMessage> Get(string address, string header = "Accept", string value = "*/*")
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, address) { Headers = { { header, value } } };
        return await http.SendAsync(request, Cancel);
    }
}
