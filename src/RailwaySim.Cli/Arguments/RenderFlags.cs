using System.CommandLine;
using RailwaySim.Viewer;

namespace RailwaySim.Cli.Arguments;

/// <summary>The flags that open the viewer, the same for every command that has one.</summary>
internal sealed class RenderFlags(Command command)
{
    private readonly Option<bool> render = command.Switch("--render", "Watch and steer in the browser; prints the address");
    private readonly Option<string> port = command.Value("--port", "N", "The viewer's port on 127.0.0.1 (any free one)");
    private readonly Option<bool> noBrowser = command.Switch("--no-browser", "Do not open the browser");

    public Option[] All => [render, port, noBrowser];

    public bool IsOn(ParseResult parsed) =>
        !parsed.Has(render) && (parsed.Has(port) || parsed.Has(noBrowser))
            ? throw new UsageException("--port and --no-browser are for the viewer, so they need --render")
            : parsed.Has(render);

    /// <returns>The running server, or null without <c>--render</c>.</returns>
    public IDisposable? Open(ParseResult parsed, Func<IScene> openScene, Action<Action> post)
    {
        if (!IsOn(parsed))
        {
            return null;
        }

        var server = new ViewerServer((int)(parsed.Whole(port, 0, 65_535) ?? 0), openScene, post);
        Terminal.Out.WriteLine($"Viewer: {server.Address}");
        Terminal.Flush();
        if (!parsed.Has(noBrowser) && !Browser.Open(server.Address))
        {
            Terminal.Warn("No browser could be started; open the address yourself");
        }

        return server;
    }
}
