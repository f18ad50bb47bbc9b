using System.Diagnostics;
using System.Text;

namespace RailwaySim.Tests.Support;

/// <summary>The real command while it runs: it can be typed to, listened to and signalled.</summary>
internal sealed class Running : IDisposable
{
    // Only a failing test waits this long, so it can be ample for a busy machine.
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(4);

    private readonly Process process;
    private readonly StringBuilder said = new();
    private int heard;

    public Running(Process process)
    {
        this.process = process;
        process.OutputDataReceived += Hear;
        process.ErrorDataReceived += Hear;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public string Said
    {
        get
        {
            lock (said)
            {
                return said.ToString();
            }
        }
    }

    public static void Until(Func<bool> holds, Func<string> otherwise)
    {
        var waited = Stopwatch.StartNew();
        while (!holds())
        {
            if (waited.Elapsed > Patience)
            {
                Assert.Fail(otherwise());
            }

            // Asking without a pause would take a core from the command that is waited for.
            Thread.Sleep(10);
        }
    }

    public Running Type(string line)
    {
        process.StandardInput.WriteLine(line);
        process.StandardInput.Flush();
        return this;
    }

    /// <summary>Waits for text that comes after what was last waited for.</summary>
    public Running Await(string text)
    {
        Until(() => Said.IndexOf(text, heard, StringComparison.Ordinal) >= 0, () => $"No '{text}' in:\n{Said}");
        heard = Said.IndexOf(text, heard, StringComparison.Ordinal) + text.Length;
        return this;
    }

    public Running Signal(string name)
    {
        NeedsAttribute.ShouldBeDeclared(Need.Shell);
        using Process kill = Process.Start("sh", ["-c", $"kill -{name} {process.Id}"]);
        kill.WaitForExit();
        return this;
    }

    public int End(bool closeInput = true)
    {
        if (closeInput)
        {
            process.StandardInput.Close();
        }

        Assert.True(process.WaitForExit(Patience), $"It did not end:\n{Said}");
        process.WaitForExit();
        return process.ExitCode;
    }

    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private void Hear(object sender, DataReceivedEventArgs line)
    {
        lock (said)
        {
            said.Append(line.Data).Append('\n');
        }
    }
}
