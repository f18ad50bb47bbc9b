using System.Diagnostics;

namespace RailwaySim.Tests.Support;

/// <summary>A real Slurm of one node, which scripts/test-slurm starts on loopback.</summary>
internal sealed class PrivateSlurm : IDisposable
{
    private static readonly string Script = Repository.PathOf("scripts/test-slurm");

    private readonly Process daemons;

    /// <summary>Starts the cluster, and points the commands that run in the workspace at it.</summary>
    public PrivateSlurm(Workspace here)
    {
        NeedsAttribute.ShouldBeDeclared(Need.Slurm);
        daemons = here.StartProgram(Script);
        string answer = daemons.StandardOutput.ReadLine();
        Assert.True(File.Exists(answer), $"Slurm did not start: {answer}");
        here.Environment["SLURM_CONF"] = answer;
    }

    /// <summary>Why this machine cannot run one, or null if it can.</summary>
    public static string WhyNot()
    {
        if (!OperatingSystem.IsLinux())
        {
            return "Slurm runs only on Linux";
        }

        using var here = new Workspace();
        using Process check = here.StartProgram(Script, "--check");
        Finished answer = Workspace.Finish(check);
        return answer.Code == 0 ? null : $"Slurm cannot run here: {answer.Out.Trim()}";
    }

    public void Dispose()
    {
        daemons.StandardInput.Close();
        daemons.WaitForExit();
        daemons.Dispose();
    }
}
