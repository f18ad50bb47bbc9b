using System.Net;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using RailwaySim.Formats.Text;

namespace RailwaySim.Viewer;

/// <summary>
/// Serves the page and its socket on loopback. Other users of the machine, and other pages in the browser, can reach loopback
/// too; so every request needs the token in its path and our own name as its host, and the socket our own origin.
/// </summary>
internal sealed class ViewerServer : IDisposable
{
    private const int MostPages = 32;

    private static readonly (string File, string Type)[] PageFiles =
    [
        ("index.html", "text/html; charset=utf-8"),
        ("page.js", "text/javascript; charset=utf-8"),
        ("page.css", "text/css; charset=utf-8"),
    ];

    private readonly string token = RandomNumberGenerator.GetHexString(32, lowercase: true);
    private readonly Dictionary<string, (byte[] Bytes, string Type)> files = LoadPage();
    private readonly CancellationTokenSource closing = new();
    private readonly Func<IScene> openScene;
    private readonly Action<Action> post;
    private readonly WebApplication app;
    private int pages;

    /// <param name="port">0 for any free one.</param>
    /// <param name="post">Has something done on the thread that owns the railway.</param>
    public ViewerServer(int port, Func<IScene> openScene, Action<Action> post)
    {
        this.openScene = openScene;
        this.post = post;

        // The empty builder reads no settings from files or the environment, so nothing can make it listen elsewhere.
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.Services.AddSingleton<IHostLifetime, LifetimeWithoutSignals>();
        builder.WebHost
            .UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = 0;
            });
        app = builder.Build();
        app.UseWebSockets();
        app.Run(Serve);
        try
        {
            app.Start();
        }
        catch (Exception fault) when (fault is IOException or System.Net.Sockets.SocketException)
        {
            throw new InputException(
                fault is IOException ? $"Port {port} is already in use" : $"Port {port} cannot be used: {fault.Message}",
                hint: "choose another with --port, or leave --port out to get a free one"
            );
        }

        Address = $"{app.Urls.First()}/{token}/";
    }

    public string Address { get; }

    public void Dispose()
    {
        closing.Cancel();
        using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(1));
        app.StopAsync(timeout.Token).GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
        closing.Dispose();
    }

    /// <summary>Read once, by fixed names: no request ever names a file.</summary>
    private static Dictionary<string, (byte[], string)> LoadPage()
    {
        string folder = Path.Join(AppContext.BaseDirectory, "page");
        return PageFiles.All(page => File.Exists(Path.Join(folder, page.File)))
            ? PageFiles.ToDictionary(
                page => page.File == "index.html" ? "" : page.File,
                page => (File.ReadAllBytes(Path.Join(folder, page.File)), page.Type)
            )
            : throw new InputException(
                "This build has no page for the viewer, because that is built with Node.js",
                hint: "install Node.js 20.19 or later (https://nodejs.org), and build the program again"
            );
    }

    private Task Serve(HttpContext context)
    {
        HttpRequest request = context.Request;
        HttpResponse response = context.Response;
        string host = request.Host.Value ?? "";
        string[] path = (request.Path.Value ?? "").Split('/', 3);
        bool isOurHost =
            request.Host.Host is "127.0.0.1" or "localhost" && (request.Host.Port ?? 80) == context.Connection.LocalPort;
        bool isOurOrigin =
            request.Headers.Origin == $"http://{host}"
            || (request.Headers.Origin.Count == 0 && !context.WebSockets.IsWebSocketRequest);
        bool hasToken =
            path.Length > 1
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(path[1]), Encoding.UTF8.GetBytes(token));
        response.Headers.XContentTypeOptions = "nosniff";
        if (!isOurHost || !isOurOrigin || !hasToken)
        {
            response.StatusCode = StatusCodes.Status403Forbidden;
            return response.WriteAsync("Open the address that railway_sim printed.\n");
        }

        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "no-referrer";
        response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
            + $"connect-src ws://{host}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
        if (path is [_, _, "socket"] && context.WebSockets.IsWebSocketRequest)
        {
            return Converse(context);
        }

        if (path.Length == 2)
        {
            response.Redirect($"/{token}/");
            return Task.CompletedTask;
        }

        if (!HttpMethods.IsGet(request.Method) || !files.TryGetValue(path[2], out (byte[] Bytes, string Type) file))
        {
            response.StatusCode = StatusCodes.Status404NotFound;
            return Task.CompletedTask;
        }

        response.ContentType = file.Type;
        response.ContentLength = file.Bytes.Length;
        return response.Body.WriteAsync(file.Bytes).AsTask();
    }

    private async Task Converse(HttpContext context)
    {
        try
        {
            if (Interlocked.Increment(ref pages) > MostPages)
            {
                context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
                return;
            }

            using WebSocket socket = await context.WebSockets.AcceptWebSocketAsync();
            await new Conversation(socket, openScene(), post).Hold(closing.Token);
        }
        catch (Exception fault) when (fault is WebSocketException or OperationCanceledException)
        {
            // The tab was closed, or the program is ending.
        }
        finally
        {
            Interlocked.Decrement(ref pages);
        }
    }

    /// <summary>Leaves Ctrl-C to the command, which has results to write.</summary>
    private sealed class LifetimeWithoutSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
