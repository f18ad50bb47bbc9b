using System.Text;
using RailwaySim.Control;
using RailwaySim.Formats.Text.Decoding;

namespace RailwaySim.Cli.Live;

/// <summary>
/// Reads commands from standard input, typed or piped, on a thread of its own, one at a time as the run's loop takes them.
/// </summary>
internal sealed class ConsoleInput : IDisposable
{
    private readonly Completion completion = new();
    private readonly LineEditor? editor;
    private readonly SemaphoreSlim mayRead = new(0);
    private readonly Action<string?> deliver;
    private int edition = -1;

    /// <param name="deliver">Takes each line, and null at the end of input.</param>
    public ConsoleInput(Action<string?> deliver)
    {
        this.deliver = deliver;
        bool isTerminal =
            !Console.IsInputRedirected && !Console.IsOutputRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        editor = isTerminal ? new LineEditor(completion.For) : null;
        new Thread(Read) { IsBackground = true }.Start();
    }

    public bool IsTerminal => editor is not null;

    public void ReadNext(CommandProcessor processor)
    {
        if (IsTerminal && edition != processor.Run.Edition)
        {
            edition = processor.Run.Edition;
            completion.Learn(processor);
        }

        mayRead.Release();
    }

    public void Print(TextWriter to, string lines)
    {
        if (editor is null)
        {
            to.Write(lines);
            Terminal.Flush();
        }
        else
        {
            editor.Print(to, lines);
        }
    }

    // The semaphore stays: the reading thread cannot be woken from the terminal, and ends with the process.
    public void Dispose() => editor?.Close();

    private void Read()
    {
        TextReader? pipe = editor is null ? Terminal.OpenInput() : null;
        string? line;
        do
        {
            mayRead.Wait();
            try
            {
                line = pipe is null ? editor!.ReadLine() : pipe.ReadLine();
            }
            catch (Exception fault) when (fault is IOException or InvalidOperationException)
            {
                line = null;
            }

            // Through UTF-8 and back, half of a letter that the editor has cut becomes a legal one.
            deliver(line is null ? null : TextDecoding.Composed(Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(line))));
        } while (line is not null);
    }
}
