using System.Diagnostics;
using System.Globalization;

namespace RailwaySim.Tests.Support;

/// <summary>A real terminal, in which a shell script runs with the program as $0.</summary>
internal sealed class Tmux : IDisposable
{
    private readonly Workspace here;

    public Tmux(Workspace here, string script, params string[] arguments)
    {
        this.here = here;
        NeedsAttribute.ShouldBeDeclared(Need.Terminal);
        Call(["new-session", "-d", "-x", "100", "-y", "40", "sh", "-c", script, Repository.Program, .. arguments]);
    }

    public Tmux Send(params string[] keys)
    {
        Call(["send-keys", .. keys]);
        return this;
    }

    public Tmux Shows(string text)
    {
        Running.Until(() => Call("capture-pane", "-p").Contains(text), () => $"No '{text}' in:\n{Call("capture-pane", "-p")}");
        return this;
    }

    /// <summary>Kills what the script is running, and lets the script go on.</summary>
    public Tmux KillProgram()
    {
        string child = Workspace
            .Finish(here.StartProgram("pgrep", "-P", Call("display-message", "-p", "#{pane_pid}").Trim()))
            .Out;
        using Process program = Process.GetProcessById(int.Parse(child, CultureInfo.InvariantCulture));
        program.Kill();
        return this;
    }

    public void Dispose() => Call("kill-server");

    private string Call(params string[] arguments) =>
        Workspace.Finish(here.StartProgram("tmux", ["-u", "-S", here.PathOf("tmux"), .. arguments])).Out;
}
